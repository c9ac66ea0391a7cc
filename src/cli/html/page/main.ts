// The script of the page that `debugprint --format html` writes. It holds the view, and keeps it in the address.
import { PAYLOAD_TYPE, type PayloadLine } from '../payload.js'
import { button, element, onKeys } from './dom.js'
import { List } from './list.js'
import { createLog } from './log.js'
import { Rows } from './row.js'
import { Timeline } from './timeline.js'
import { Toolbar } from './toolbar.js'
import { EVERYTHING, formatAddress, type Place, parseAddress, rangeWithin, Selector, type View } from './view.js'

// Browsers ignore a page that changes its address very often, as typing and scrolling would.
const ADDRESS_DELAY_MS = 150
// The search is prepared in slices of this length, so that the page answers meanwhile.
const SLICE_MS = 8

const payload = [...document.querySelectorAll(`script[type="${PAYLOAD_TYPE}"]`)]
const log = createLog(payload.flatMap((script): PayloadLine[] => JSON.parse(script.textContent)))
const selector = new Selector(log)
let view = EVERYTHING
let addressTimer: number | undefined

const rows = new Rows(log, {
  selectField: (field) => change({ fields: [...view.fields.filter(([name]) => name !== field[0]), field] }),
  selectTime,
})
const list = new List(log, rows, followList)
const timeline = new Timeline(log, { change, reveal: (entry) => list.reveal(entry) })
const toolbar = new Toolbar(log, change)
const showAll = button('action', '', () => change(EVERYTHING), 'Show all')
const nothing = element(
  'p',
  'notice',
  ...(log.entries.length ? ['No record matches. ', showAll] : ['The log is empty.']),
)

function show(place?: Place): void {
  const entries = selector.select(view)
  nothing.hidden = entries.length > 0
  toolbar.show(view, entries.length)
  timeline.show(view)
  list.show(entries, view.search, place)
  timeline.setCurrent(list.current)
  // The control that had the focus may have gone with the old view.
  if (!document.activeElement?.clientHeight || document.activeElement === document.body) list.root.focus()
}

function writeAddress(method: 'pushState' | 'replaceState'): void {
  clearTimeout(addressTimer)
  history[method](null, '', `#${formatAddress(log, view, list.place)}`)
}

function readAddress(): void {
  clearTimeout(addressTimer)
  const [addressed, place] = parseAddress(log, location.hash.slice(1))
  view = addressed
  show(place)
}

function followList(): void {
  timeline.setCurrent(list.current)
  clearTimeout(addressTimer)
  addressTimer = setTimeout(() => writeAddress('replaceState'), ADDRESS_DELAY_MS)
}

/** Each change is a step that the Back button undoes, but for typing on in the search box. */
function change(changes: Partial<View>): void {
  const isTypingOn = Boolean(view.search && changes.search)
  if (!isTypingOn) writeAddress('replaceState')
  view = { ...view, ...changes }
  show()
  if (isTypingOn) followList()
  else writeAddress('pushState')
}

function selectTime(from: number, to: number): void {
  change({ range: rangeWithin(log, from, to) })
}

function removeFilter(): void {
  if (view.search) change({ search: '' })
  else if (view.range) change({ range: undefined })
  else if (view.fields.length) change({ fields: view.fields.slice(0, -1) })
  else if (view.errorsOnly) change({ errorsOnly: false })
  else if (view.hidden.size) change({ hidden: new Set() })
}

function prepareSearch(): void {
  if (!selector.prepare(performance.now() + SLICE_MS)) setTimeout(prepareSearch)
}

onKeys(toolbar.search, { Enter: () => list.enter(), ArrowDown: () => list.enter() })
onKeys(document.body, {
  '/': () => toolbar.search.select(),
  '?': () => toolbar.help.showModal(),
  e: () => list.goToError(1),
  E: () => list.goToError(-1),
  '[': () => list.current && selectTime(list.current.time, view.range?.to ?? log.to),
  ']': () => list.current && selectTime(view.range?.from ?? log.from, list.current.time),
  '+': () => timeline.zoom(1 / 2),
  '=': () => timeline.zoom(1 / 2),
  '-': () => timeline.zoom(2),
  Escape: removeFilter,
})
addEventListener('popstate', readAddress)

const longestName = log.lanes.reduce((most, { name }) => Math.max(most, name.length), 0)
document.body.style.setProperty('--longest-name', `${longestName}ch`)
timeline.root.hidden = log.entries.length === 0
document.body.replaceChildren(toolbar.root, timeline.root, nothing, list.root)
readAddress()
setTimeout(prepareSearch)
