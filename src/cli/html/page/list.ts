// The list of records: which one is current, which are open, and what the mouse and the keys do to them.
import { onKeys } from './dom.js'
import type { Entry, Log } from './log.js'
import type { Rows } from './row.js'
import { Scroller } from './scroller.js'
import { ITEM, isOpen, setOpen } from './tree.js'
import type { Place } from './view.js'

// Keeps the address short. The rows that were opened last are the ones that it holds.
const MAX_OPEN_IN_ADDRESS = 50

export class List {
  readonly root: HTMLElement
  current: Entry | undefined
  private readonly scroller = new Scroller((entry) => this.createRow(entry))
  private readonly entryOfRow = new WeakMap<Element, Entry>()
  private open = new Set<number>()
  private wanted = ''
  /** The item that the keys act on: the current row, or a line of its tree. */
  private cursor: Element | undefined
  private lastId = 0

  /** `moved` is called when the place changes. */
  constructor(
    private readonly log: Log,
    private readonly rows: Rows,
    private readonly moved: () => void,
  ) {
    const { scroller } = this
    this.root = Object.assign(scroller.root, { role: 'tree', ariaLabel: 'Records', tabIndex: 0 })
    this.root.addEventListener('scroll', moved)
    // A button may change the view, so its row must be current by then.
    this.root.addEventListener('click', (event) => this.click(event.target as Element), { capture: true })
    this.root.addEventListener('click', () => this.afterClick())
    const page = (direction: number): void =>
      this.goTo(scroller.placeAt(scroller.offsetOf(this.currentPlace()) + direction * this.root.clientHeight))
    const toggle = (): void => this.cursor && this.setOpen(this.cursor, !isOpen(this.cursor))
    onKeys(this.root, {
      ArrowDown: () => this.step(1),
      ArrowUp: () => this.step(-1),
      ArrowRight: () => (this.cursor?.ariaExpanded === 'false' ? toggle() : this.step(1)),
      ArrowLeft: () => (this.cursor && isOpen(this.cursor) ? toggle() : this.goToParent()),
      PageDown: () => page(1),
      PageUp: () => page(-1),
      Home: () => this.goTo(0),
      End: () => this.goTo(scroller.entries.length - 1),
      Enter: toggle,
      ' ': toggle,
    })
  }

  get place(): Place {
    const top = this.scroller.entries[this.scroller.placeAt(0)]
    return {
      top: this.root.scrollTop > 0 && top ? top.index : 0,
      current: this.current?.index,
      open: [...this.open].slice(-MAX_OPEN_IN_ADDRESS),
    }
  }

  /** Shows other entries, at `place`. Without one, the current entry stays where it is if it is among them. */
  show(entries: Entry[], search: string, place?: Place): void {
    const { scroller } = this
    const offset = scroller.offsetOf(this.currentPlace())
    const isInWindow = offset >= 0 && offset < this.root.clientHeight
    if (place) {
      this.open = new Set(place.open)
      this.current = this.log.entries[place.current ?? -1]
    }
    if (place || search.toLowerCase() !== this.wanted) scroller.forgetRows()
    this.wanted = search.toLowerCase()
    scroller.show(entries)
    if (entries[this.currentPlace()] !== this.current) this.current = undefined
    this.setCursor(this.current && scroller.rowOf(this.current))
    if (place) scroller.scrollTo(scroller.placeOf(place.top))
    else if (this.current && isInWindow) scroller.scrollTo(this.currentPlace(), offset)
    else scroller.scrollTo(0)
  }

  /** Takes the focus, on the current entry or else the first in the window. */
  enter(): void {
    this.goTo(this.currentPlace())
  }

  /** Makes the entry current, or else the next one that is shown. */
  reveal(entry: Entry): void {
    const place = Math.min(this.scroller.placeOf(entry.index), this.scroller.entries.length - 1)
    if (place < 0) return
    this.scroller.scrollTo(place, this.root.clientHeight / 3)
    this.goTo(place)
    this.root.focus()
  }

  /** Goes to the next error in that direction, and on from the other end. */
  goToError(direction: 1 | -1): void {
    const errors = this.scroller.entries.filter((entry) => entry.failed)
    if (direction < 0) errors.reverse()
    const { current } = this
    const next = errors.find((entry) => !current || (entry.index - current.index) * direction > 0) ?? errors[0]
    if (next) this.reveal(next)
  }

  private createRow(entry: Entry): HTMLElement {
    const row = this.rows.create(entry, this.wanted, this.open.has(entry.index))
    this.entryOfRow.set(row, entry)
    setTabStops(row, false)
    if (entry === this.current) this.setCursor(row)
    return row
  }

  private currentPlace(): number {
    return this.current ? this.scroller.placeOf(this.current.index) : this.scroller.placeAt(0)
  }

  private setCursor(item: Element | undefined): void {
    this.cursor?.classList.remove('current')
    setTabStops(this.cursor?.closest('.row'), false)
    this.cursor = item
    if (!item) return
    const row = item.closest('.row') as Element
    item.classList.add('current')
    // The focus stays on the list, and this tells a screen reader where it is.
    item.id ||= `item-${++this.lastId}`
    this.root.setAttribute('aria-activedescendant', item.id)
    setTabStops(row, true)
    this.current = this.entryOfRow.get(row)
  }

  private moveCursor(item: Element): void {
    this.setCursor(item)
    if (!item.isConnected) this.scroller.scrollTo(this.currentPlace(), this.root.clientHeight / 3)
    // An open item may be higher than the window, so its first line must do.
    const head = isOpen(item) ? item.querySelector('.line') : item
    head?.scrollIntoView({ block: 'nearest' })
    this.scroller.draw()
    this.root.focus()
    this.moved()
  }

  private goTo(place: number): void {
    const entry = this.scroller.entries[place]
    if (entry) this.moveCursor(this.scroller.rowOf(entry))
  }

  private goToParent(): void {
    const parent = this.cursor?.parentElement?.closest(ITEM)
    if (parent) this.moveCursor(parent)
  }

  /** Moves one line up or down, through the trees that are open. */
  private step(direction: 1 | -1): void {
    const { scroller } = this
    const place = this.currentPlace()
    const itemsAt = (place: number): Element[] => {
      const row = scroller.entries[place] && scroller.rowOf(scroller.entries[place])
      return row ? [row, ...row.querySelectorAll(ITEM)] : []
    }
    const items = itemsAt(place)
    const next = this.cursor
      ? (items[items.indexOf(this.cursor) + direction] ?? itemsAt(place + direction).at(direction > 0 ? 0 : -1))
      : items[0]
    if (next) this.moveCursor(next)
  }

  private setOpen(item: Element, open: boolean): void {
    setOpen(item, open)
    const entry = this.entryOfRow.get(item)
    if (entry) this.open[open ? 'add' : 'delete'](entry.index)
    this.scroller.draw()
    this.moved()
  }

  private click(target: Element): void {
    const item = target.closest(ITEM)
    if (!item) return
    this.setCursor(item)
    const isSelectingText = getSelection()?.isCollapsed === false
    if (!isSelectingText && !target.closest('button, .details')) this.setOpen(item, !isOpen(item))
  }

  private afterClick(): void {
    this.scroller.draw()
    this.root.focus()
    this.moved()
  }
}

/** Tab reaches the buttons of the current row alone: with those of all rows, it would never leave the list. */
function setTabStops(row: Element | null | undefined, reachable: boolean): void {
  for (const button of row?.querySelectorAll('button') ?? []) button.tabIndex = reachable ? 0 : -1
}
