// Joins the parts of the page. It holds the view, and keeps it in the address.
import { button, element, onKeys } from './dom.js'
import { List } from './list.js'
import type { Log } from './log.js'
import { Rows } from './row.js'
import { Timeline } from './timeline.js'
import { Toolbar } from './toolbar.js'
import { EVERYTHING, formatAddress, type Place, parseAddress, rangeWithin, Selector, type View } from './view.js'

// Browsers ignore a page that changes its address very often, as scrolling would.
const ADDRESS_DELAY_MS = 150
// The search is prepared in slices of this length, so that the page answers meanwhile.
const SLICE_MS = 10

export class App {
  private readonly selector: Selector
  private readonly toolbar: Toolbar
  private readonly timeline: Timeline
  private readonly list: List
  private readonly nothing: HTMLElement
  private view = EVERYTHING
  private addressTimer: number | undefined

  constructor(private readonly log: Log) {
    const change = (changes: Partial<View>): void => this.change(changes)
    const rows = new Rows(log, {
      selectField: (field) => change({ fields: [...this.view.fields.filter(([name]) => name !== field[0]), field] }),
      selectTime: (from, to) => this.selectTime(from, to),
    })
    this.selector = new Selector(log)
    this.toolbar = new Toolbar(log, change)
    this.timeline = new Timeline(log, { change, reveal: (entry) => this.list.reveal(entry) })
    this.list = new List(log, rows, () => this.followList())
    const showAll = button('action', '', () => change(EVERYTHING), 'Show all')
    const notice = log.entries.length ? ['No record matches. ', showAll] : ['There are no records.']
    this.nothing = element('p', 'notice', ...notice)
  }

  start(): void {
    const { log, toolbar, timeline, nothing, list } = this
    const longestName = log.lanes.reduce((most, { name }) => Math.max(most, name.length), 0)
    document.body.style.setProperty('--longest-name', `${longestName}ch`)
    timeline.root.hidden = log.entries.length === 0
    document.body.replaceChildren(toolbar.root, timeline.root, nothing, list.root)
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

  private show(place?: Place): void {
    const { view, list, timeline } = this
    const entries = this.selector.select(view)
    this.nothing.hidden = entries.length > 0
    this.toolbar.show(view, entries.length)
    timeline.show(view)
    list.show(entries, view.search, place)
    timeline.setCurrent(list.current)
    // The control that had the focus may have gone with the old view.
    if (!document.activeElement?.clientHeight || document.activeElement === document.body) list.root.focus()
  }

  /** Each change is a step that the Back button undoes, but for typing on in the search box. */
  private change(changes: Partial<View>): void {
    const isTypingOn = Boolean(this.view.search && changes.search)
    if (!isTypingOn) this.writeAddress('replaceState')
    this.view = { ...this.view, ...changes }
    this.show()
    this.writeAddress(isTypingOn ? 'replaceState' : 'pushState')
  }

  private selectTime(from: number, to: number): void {
    this.change({ range: rangeWithin(this.log, from, to) })
  }

  private removeFilter(): void {
    const { search, range, fields, errorsOnly, hidden } = this.view
    if (search) this.change({ search: '' })
    else if (range) this.change({ range: undefined })
    else if (fields.length) this.change({ fields: fields.slice(0, -1) })
    else if (errorsOnly) this.change({ errorsOnly: false })
    else if (hidden.size) this.change({ hidden: new Set() })
  }

  private followList(): void {
    this.timeline.setCurrent(this.list.current)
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
