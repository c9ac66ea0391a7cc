// Joins the parts of the page. It holds the view, and keeps it in the address.
import { formatAddress, parseAddress } from './address.js'
import { button, element, onKeys } from './dom.js'
import { List } from './list.js'
import type { Entry, Log } from './log.js'
import { MAX_NAME_COLUMNS, Rows } from './row.js'
import { Selector } from './selector.js'
import { Slowest } from './slowest.js'
import { type Bar, tellingEntryOf } from './spans.js'
import { Timeline } from './timeline.js'
import { Toolbar } from './toolbar.js'
import { EVERYTHING, type Place, rangeWithin, type View } from './view.js'
import { Waterfall } from './waterfall.js'

// Browsers ignore a page that changes its address very often, as scrolling would.
const ADDRESS_DELAY_MS = 150
// The search is prepared in slices of this length, so that the page answers meanwhile.
const SLICE_MS = 10
// At first the upper part takes the height that the lanes need, but no more than this share of the window.
const MAX_UPPER_SHARE = 0.42
// Room for ten of the slowest spans.
const MIN_HEIGHT_WITH_SPANS_PX = 255

const NO_LINES = 'There are no records. The log is empty, or the selecting flags left everything out.'
const NO_RECORDS =
  'None of these lines is a record. For times, namespaces and values, write the log with DEBUG_TRANSPORT=ndjson.'

export class App {
  private readonly selector: Selector
  private readonly toolbar: Toolbar
  private readonly timeline: Timeline
  private readonly waterfall: Waterfall
  private readonly slowest: Slowest
  private readonly rows: Rows
  private readonly list: List
  private readonly nothing: HTMLElement
  private view = EVERYTHING
  /** The view whose spans are ranked. It stays while one of their requests is shown. */
  private ranked: View | undefined
  private addressTimer: number | undefined

  constructor(private readonly log: Log) {
    const change = (changes: Partial<View>): void => this.change(changes)
    this.rows = new Rows(log, {
      selectField: (field) => change({ fields: [...this.view.fields.filter(([name]) => name !== field[0]), field] }),
      selectTime: (from, to) => this.selectTime(from, to),
      showRequest: (span) => this.showRequest(span),
    })
    this.selector = new Selector(log)
    this.toolbar = new Toolbar(log, change)
    this.timeline = new Timeline(log, { change, reveal: (entry) => this.reveal(entry) })
    this.waterfall = new Waterfall(
      (span) => this.reveal(tellingEntryOf(span)),
      () => change(this.view.request?.outer ?? EVERYTHING),
    )
    this.slowest = new Slowest((span) => this.showRequest(span))
    this.list = new List(log, this.rows, () => this.followList())
    const showAll = button('action', '', () => change(EVERYTHING), 'Show all')
    this.nothing = element('p', 'notice', ...(log.entries.length ? ['No record matches. ', showAll] : [NO_LINES]))
  }

  start(): void {
    const { log, toolbar, timeline, waterfall, slowest, nothing, list } = this
    const { style } = document.body
    style.setProperty('--longest-name', `${this.rows.nameColumns}ch`)
    style.setProperty('--name-width', `${Math.min(this.rows.nameColumns, MAX_NAME_COLUMNS)}ch`)
    const upper = element('div', 'upper', timeline.root, waterfall.root, log.bars.length > 0 && slowest.root)
    const height = Math.max(timeline.neededHeight, log.bars.length && MIN_HEIGHT_WITH_SPANS_PX)
    upper.style.height = `min(${height}px, ${MAX_UPPER_SHARE * 100}vh)`
    const hasRecords = log.entries.some((entry) => entry.namespace !== undefined)
    // Other lines may begin with a time, and then the timeline has something to show.
    upper.hidden = !hasRecords && log.from === log.to
    const hint = !hasRecords && log.entries.length > 0 && element('p', 'hint', NO_RECORDS)
    document.body.replaceChildren(toolbar.root, element('main', '', hint, upper, nothing, list.root))
    this.bindKeys()
    addEventListener('popstate', () => this.readAddress())
    this.readAddress()
    const prepare = (): unknown => this.selector.prepare(performance.now() + SLICE_MS) || setTimeout(prepare)
    setTimeout(prepare)
  }

  private bindKeys(): void {
    const { log, toolbar, timeline, list } = this
    onKeys(toolbar.search, { Enter: () => list.enter(), ArrowDown: () => list.enter() })
    onKeys(document.body, {
      '/': () => toolbar.startSearch(),
      '?': () => toolbar.help.showModal(),
      s: () => this.slowest.list.focus(),
      e: () => list.goToError(1),
      E: () => list.goToError(-1),
      '[': () => list.current && this.selectTime(list.current.time, this.view.range?.to ?? log.to),
      ']': () => list.current && this.selectTime(this.view.range?.from ?? log.from, list.current.time),
      '+': () => timeline.zoom(1 / 2),
      '=': () => timeline.zoom(1 / 2),
      '-': () => timeline.zoom(2),
      Escape: () => this.removeFilter(),
    })
  }

  /** `place` is where the list goes, or whether it keeps its place. */
  private show(place: Place | boolean): void {
    const { view, list, timeline, selector, slowest } = this
    const request = selector.requestOf(view)
    const contents = { entries: selector.select(view), search: view.search, request }
    this.nothing.hidden = contents.entries.length > 0
    this.toolbar.show(view, contents.entries)
    timeline.root.hidden = request !== undefined
    timeline.show(view)
    this.waterfall.show(request)
    const ranked = view.request?.outer ?? view
    if (ranked !== this.ranked) slowest.show(selector.selectSpans(ranked))
    this.ranked = ranked
    slowest.list.setCurrent(request?.chosen)
    if (typeof place === 'boolean') list.show(contents, place)
    else list.showAt(contents, place)
    this.showCurrent()
    // The control that had the focus may have gone with the old view.
    if (!document.activeElement?.clientHeight || document.activeElement === document.body) list.root.focus()
  }

  /** Each change is a step that the Back button undoes, but for typing on in the search box. */
  private change(changes: Partial<View>): void {
    const isTypingOn = Boolean(this.view.search && changes.search)
    if (!isTypingOn) this.writeAddress('replaceState')
    // After a new question the reader wants its first answer. Any other change leaves the reader where they are.
    const { search, errorsOnly, range, request, fields = [] } = changes
    const asksAnew =
      search || errorsOnly || range || request || fields.some((field) => !this.view.fields.includes(field))
    const leavesRequest = changes === this.view.request?.outer
    this.view = leavesRequest ? (changes as View) : { ...this.view, ...changes }
    this.show(leavesRequest || !asksAnew)
    this.writeAddress(isTypingOn ? 'replaceState' : 'pushState')
  }

  /** The whole request is shown, whatever the filters were. They come back when the reader leaves it. */
  private showRequest(span: Bar): void {
    this.change({ ...EVERYTHING, request: { span, outer: this.view.request?.outer ?? this.view } })
    this.list.goTo(tellingEntryOf(span))
  }

  /** Goes to a record. For a span, either of its records will do, and the filters give way if they hide both. */
  private reveal(entry: Entry): void {
    const { list, view } = this
    const { bar } = entry
    const records = [entry, bar?.first, bar?.last]
    if (bar && !records.some((record) => list.has(record))) {
      const { from, to } = view.range ?? this.log
      const range = rangeWithin(this.log, Math.min(from, bar.from), Math.max(to, bar.last?.time ?? to))
      this.change(view.request ? { ...EVERYTHING, request: view.request } : { range })
    }
    list.goTo(records.find((record) => list.has(record)) ?? entry)
    list.root.focus()
  }

  private selectTime(from: number, to: number): void {
    this.change({ range: rangeWithin(this.log, from, to) })
  }

  private removeFilter(): void {
    const { search, range, fields, errorsOnly, hidden, request } = this.view
    if (search) this.change({ search: '' })
    else if (range) this.change({ range: undefined })
    else if (fields.length) this.change({ fields: fields.slice(0, -1) })
    else if (errorsOnly) this.change({ errorsOnly: false })
    else if (request) this.change(request.outer)
    else if (hidden.size) this.change({ hidden: new Set() })
  }

  private showCurrent(): void {
    const { current } = this.list
    this.timeline.setCurrent(current)
    this.waterfall.list.setCurrent(current?.bar)
  }

  private followList(): void {
    this.showCurrent()
    clearTimeout(this.addressTimer)
    this.addressTimer = setTimeout(() => this.writeAddress('replaceState'), ADDRESS_DELAY_MS)
  }

  private writeAddress(method: 'pushState' | 'replaceState'): void {
    clearTimeout(this.addressTimer)
    const address = formatAddress(this.log, this.view, this.list.place)
    if (address !== location.hash.slice(1)) history[method](null, '', `#${address}`)
  }

  private readAddress(): void {
    clearTimeout(this.addressTimer)
    const [view, place] = parseAddress(this.log, location.hash.slice(1))
    this.view = view
    this.show(place)
  }
}
