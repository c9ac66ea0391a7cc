// The list of records: which ones are open, where the reader is, and what the mouse and the keys do.
import { Cursor, itemsOf, setTabStops } from './cursor.js'
import { onKeys } from './dom.js'
import type { Entry, Log } from './log.js'
import type { Request } from './request.js'
import type { Rows } from './row.js'
import { Scroller } from './scroller.js'
import { searchPattern } from './search.js'
import { ITEM, isOpen, openPartsOf, restoreParts, setOpen } from './tree.js'
import type { Place } from './view.js'

// Keeps the address short. The rows that were opened last are the ones that it holds.
const MAX_OPEN_IN_ADDRESS = 50
// A click on text closes its item only after this long, since it may be the first half of a double click.
const DOUBLE_CLICK_MS = 400

/** What the list shows. */
export interface Contents {
  entries: Entry[]
  search: string
  request: Request | undefined
}

export class List {
  readonly root: HTMLElement
  private readonly scroller = new Scroller((entry) => this.createRow(entry))
  private readonly cursor = new Cursor(this.scroller)
  private readonly entryOfRow = new WeakMap<Element, Entry>()
  private open: Place['open'] = new Map()
  private search = ''
  private request: Request | undefined
  private closeTimer: number | undefined
  /** The item that a click closed last, which a slow double click opens again. */
  private closedByClick: Element | undefined

  /** `moved` is called when the place changes. */
  constructor(
    private readonly log: Log,
    private readonly rows: Rows,
    private readonly moved: () => void,
  ) {
    const { cursor } = this
    this.root = Object.assign(this.scroller.root, { role: 'tree', ariaLabel: 'Records', tabIndex: 0 })
    this.root.addEventListener('scroll', moved)
    this.root.addEventListener('mousedown', () => clearTimeout(this.closeTimer))
    // A button may change the view, so its row must be current by then.
    this.root.addEventListener('click', (event) => this.click(event), { capture: true })
    this.root.addEventListener('click', () => this.settle())
    const keys: Record<string, () => void> = {
      ArrowDown: () => cursor.step(1),
      ArrowUp: () => cursor.step(-1),
      ArrowRight: () => (cursor.item?.ariaExpanded === 'false' ? this.toggle() : cursor.step(1)),
      ArrowLeft: () => (cursor.item && isOpen(cursor.item) ? this.toggle() : cursor.goToParent()),
      PageDown: () => cursor.page(1),
      PageUp: () => cursor.page(-1),
      Home: () => cursor.goToEnd(-1),
      End: () => cursor.goToEnd(1),
      Enter: () => this.toggle(),
      ' ': () => this.toggle(),
    }
    onKeys(this.root, keys, () => this.settle())
  }

  get current(): Entry | undefined {
    return this.cursor.entry
  }

  get place(): Place {
    const { scroller, cursor } = this
    const place = scroller.placeAt(0)
    const top = this.root.scrollTop > 0 ? scroller.entries[place] : undefined
    return {
      top: top?.index ?? 0,
      scrolled: top ? Math.round(-scroller.offsetOf(place)) : 0,
      current: cursor.entry?.index,
      item: cursor.itemPlace,
      open: new Map([...this.open].slice(-MAX_OPEN_IN_ADDRESS)),
    }
  }

  /** Shows other entries, at a place that the address held. */
  showAt(contents: Contents, place: Place): void {
    const { scroller } = this
    this.setContents(contents)
    this.open = place.open
    scroller.forgetRows()
    scroller.show(contents.entries)
    const current = this.log.entries[place.current ?? -1]
    this.cursor.set(this.has(current) ? current : undefined, place.item)
    scroller.scrollTo(scroller.placeOf(place.top), -place.scrolled)
  }

  /**
   * Shows other entries. The current one stays where it is in the window.
   * Without it, the list starts at the top, or with `keepsPlace` stays at the time that it showed.
   */
  show(contents: Contents, keepsPlace: boolean): void {
    const { scroller, cursor, root } = this
    const first = scroller.placeAt(0)
    const inWindow = scroller.entries
      .slice(first, scroller.placeAt(root.clientHeight - 1) + 1)
      .map((entry, at) => ({ entry, offset: scroller.offsetOf(first + at) }))
    const wasScrolled = root.scrollTop > 0
    const isSameRequest = contents.request === this.request
    this.setContents(contents)
    scroller.show(contents.entries)
    cursor.set(this.has(cursor.entry) ? cursor.entry : undefined, cursor.itemPlace)
    let anchor = inWindow.find(({ entry }) => entry === cursor.entry && (isSameRequest || !contents.request))
    if (keepsPlace && wasScrolled)
      anchor ??= inWindow.find(({ entry }) => this.has(entry)) ?? { ...inWindow[0], offset: 0 }
    scroller.scrollTo(anchor ? scroller.placeOf(anchor.entry.index) : 0, anchor?.offset)
  }

  has(entry: Entry | undefined): boolean {
    return entry !== undefined && this.scroller.entries[this.scroller.placeOf(entry.index)] === entry
  }

  /** Takes the focus, on the current entry or else the first in the window. */
  enter(): void {
    if (this.cursor.entry) this.cursor.scrollToItem()
    else this.cursor.setAt(0)
    this.settle()
  }

  /** Makes the entry current, or else the next one that is shown. It leaves the focus where it is. */
  goTo(entry: Entry): void {
    const { scroller } = this
    const place = Math.min(scroller.placeOf(entry.index), scroller.entries.length - 1)
    if (place < 0) return
    scroller.scrollTo(place, this.root.clientHeight / 3)
    this.cursor.set(scroller.entries[place])
    this.moved()
  }

  /** Goes to the next error in that direction, and on from the other end. */
  goToError(direction: 1 | -1): void {
    const errors = this.scroller.entries.filter((entry) => entry.failed)
    if (direction < 0) errors.reverse()
    const { current } = this
    const next = errors.find((entry) => !current || (entry.index - current.index) * direction > 0) ?? errors[0]
    if (next) this.goTo(next)
    this.root.focus()
  }

  private setContents({ search, request }: Contents): void {
    if (search !== this.search) {
      // Each open row opens anew, down to what is found in it.
      for (const index of this.open.keys()) this.open.set(index, [])
      this.cursor.itemPlace = 0
    }
    if (search !== this.search || request !== this.request) this.scroller.forgetRows()
    this.search = search
    this.request = request
  }

  private createRow(entry: Entry): HTMLElement {
    const setting = { wanted: searchPattern(this.search), request: this.request, columns: this.scroller.columns }
    const parts = this.open.get(entry.index)
    const row = this.rows.create(entry, setting, parts !== undefined)
    if (parts?.length) restoreParts(row, parts)
    this.entryOfRow.set(row, entry)
    setTabStops(row, false)
    if (entry === this.cursor.entry) this.cursor.mark(row)
    return row
  }

  /** Opens or closes the cursor's item. What the search found in it comes into the window. */
  private toggle(): void {
    const { cursor, scroller, root } = this
    const { item } = cursor
    if (!item?.ariaExpanded) return
    // The item is in the window before it closes, so that the rows behind it do not jump past.
    cursor.scrollToItem()
    setOpen(item, !isOpen(item))
    this.noteOpenParts()
    scroller.draw()
    const found = isOpen(item) && item.querySelector('mark')
    if (found && cursor.topOf(found) + found.offsetHeight > root.clientHeight) {
      scroller.scrollBy(cursor.topOf(found) - root.clientHeight / 2)
    }
  }

  private noteOpenParts(): void {
    const { entry, itemPlace } = this.cursor
    if (!entry) return
    const row = this.scroller.rowOf(entry)
    this.open.delete(entry.index)
    if (isOpen(row)) this.open.set(entry.index, openPartsOf(row))
    // The row may have new buttons.
    this.cursor.set(entry, itemPlace)
  }

  private click({ target, detail, clientY }: MouseEvent): void {
    if (!(target instanceof Element)) return
    const item = target.closest(ITEM)
    const row = target.closest('.row')
    if (!item || !row) return
    this.cursor.set(this.entryOfRow.get(row), itemsOf(row).indexOf(item))
    const { closedByClick } = this
    this.closedByClick = undefined
    if (detail > 1) {
      if (item === closedByClick) this.toggle()
      return
    }
    if (getSelection()?.isCollapsed === false || target.closest('button, .details')) return
    const close = (): void => {
      if (this.cursor.item !== item || !isOpen(item)) return
      this.toggle()
      this.closedByClick = item
      this.moved()
    }
    const isOnFirstLine = clientY - item.getBoundingClientRect().top < this.scroller.rowHeight
    if (!isOpen(item)) this.toggle()
    else if (isOnFirstLine) this.closeTimer = setTimeout(close, target.closest('.line > *') ? DOUBLE_CLICK_MS : 0)
  }

  /** Follows each key and click. */
  private settle(): void {
    this.noteOpenParts()
    this.scroller.draw()
    this.root.focus()
    this.moved()
  }
}
