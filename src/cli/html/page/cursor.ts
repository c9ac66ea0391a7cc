// The item of the list that the keys act on, and how they move it. A record can be taller than the window, so a key
// scrolls where the next item is far away, and goes on from what is in the window where the cursor is not.
import type { Entry } from './log.js'
import type { Scroller } from './scroller.js'
import { ITEM } from './tree.js'

const LINE_PX = 22
// An item that is no further than this beyond the window is scrolled to in one step.
const REACH_PX = 3 * LINE_PX

/** A row, and the lines of its tree. */
export const itemsOf = (row: Element): Element[] => [row, ...row.querySelectorAll(ITEM)]

/** Tab reaches the buttons of the current row alone: with those of all rows, it would never leave the list. */
export function setTabStops(row: Element | undefined, reachable: boolean): void {
  for (const button of row?.querySelectorAll('button') ?? []) button.tabIndex = reachable ? 0 : -1
}

export class Cursor {
  entry: Entry | undefined
  /** The place of the item among those of the entry's row. Rows are made anew, so this is what lasts. */
  itemPlace = 0
  private marked: Element | undefined
  private lastId = 0

  constructor(private readonly scroller: Scroller) {}

  get item(): Element | undefined {
    const items = this.entry ? itemsOf(this.scroller.rowOf(this.entry)) : []
    return items[this.itemPlace] ?? items[0]
  }

  set(entry: Entry | undefined, itemPlace = 0): void {
    this.entry = entry
    this.itemPlace = itemPlace
    this.mark(entry && this.scroller.rowOf(entry))
  }

  /** Shows the cursor in `row`, which is that of its entry. */
  mark(row: Element | undefined): void {
    const { root } = this.scroller
    this.marked?.classList.remove('current')
    setTabStops(this.marked?.closest('.row') ?? undefined, false)
    this.marked = row && (itemsOf(row)[this.itemPlace] ?? row)
    root.removeAttribute('aria-activedescendant')
    if (!this.marked) return
    this.marked.classList.add('current')
    // The focus stays on the list, and this tells a screen reader where it is.
    this.marked.id ||= `item-${++this.lastId}`
    root.setAttribute('aria-activedescendant', this.marked.id)
    setTabStops(row, true)
  }

  /** Moves one line up or down, through the trees that are open. */
  step(direction: 1 | -1): void {
    const { scroller, entry, item } = this
    const height = scroller.root.clientHeight
    if (!entry || !item || !this.isInWindow()) {
      this.setAt(direction > 0 || !entry ? 0 : height - 1)
      return
    }
    const next = this.neighbour(direction)
    const hasMoreToRead = direction > 0 ? next && this.topOf(next[2]) > height + REACH_PX : this.topOf(item) < -1
    if (!next || hasMoreToRead) {
      scroller.scrollBy(direction * LINE_PX)
      return
    }
    this.set(next[0], next[1])
    if (this.topOf(next[2]) < -REACH_PX) scroller.scrollBy(-LINE_PX)
    else this.scrollToItem()
  }

  /** Scrolls by a window's height, with the cursor at the same height. At an end, the cursor goes there. */
  page(direction: 1 | -1): void {
    const { scroller, item } = this
    const { clientHeight, scrollTop } = scroller.root
    const offset = item && this.isInWindow() ? Math.max(this.topOf(item), 0) : 0
    scroller.scrollBy(direction * Math.max(clientHeight - LINE_PX, LINE_PX))
    if (scroller.root.scrollTop === scrollTop) this.goToEnd(direction)
    else this.setAt(Math.min(offset + LINE_PX / 2, clientHeight - 1))
  }

  goToEnd(direction: 1 | -1): void {
    const { scroller } = this
    const place = direction > 0 ? scroller.entries.length - 1 : 0
    const entry = scroller.entries[place]
    if (!entry) return
    scroller.scrollTo(place)
    if (direction > 0) scroller.scrollBy(scroller.root.scrollHeight)
    this.set(entry, direction > 0 ? itemsOf(scroller.rowOf(entry)).length - 1 : 0)
  }

  goToParent(): void {
    const { entry } = this
    const parent = this.item?.parentElement?.closest(ITEM)
    if (!entry || !parent) return
    this.set(entry, itemsOf(this.scroller.rowOf(entry)).indexOf(parent))
    this.scrollToItem()
  }

  /** Scrolls as little as brings the first line of the item into the window. */
  scrollToItem(): void {
    const { scroller, entry } = this
    if (!entry) return
    if (!this.item?.isConnected) scroller.scrollTo(scroller.placeOf(entry.index), scroller.root.clientHeight / 3)
    const item = this.item as Element
    const top = this.topOf(item)
    // A closed row is shown whole, also where it has two lines.
    const bottom = top + (item.ariaExpanded === 'false' ? item.getBoundingClientRect().height : LINE_PX)
    scroller.scrollBy(Math.min(top, Math.max(bottom - scroller.root.clientHeight, 0)))
  }

  /** Puts the cursor on the item that is this far below the top of the window. */
  setAt(offset: number): void {
    const { scroller } = this
    const entry = scroller.entries[scroller.placeAt(offset)]
    if (!entry) return
    const place = itemsOf(scroller.rowOf(entry)).findLastIndex((item) => this.topOf(item) <= offset)
    this.set(entry, Math.max(place, 0))
  }

  /** Whether any of the lines from the cursor's item up to the next one is in the window. */
  isInWindow(): boolean {
    const { item } = this
    if (!item?.isConnected) return false
    const next = this.neighbour(1)?.[2]
    return this.topOf(item) < this.scroller.root.clientHeight && (!next || this.topOf(next) > 0)
  }

  /** How far an element is below the top of the window. One that is not drawn is far below. */
  topOf(target: Element): number {
    if (!target.isConnected) return Infinity
    return target.getBoundingClientRect().top - this.scroller.root.getBoundingClientRect().top
  }

  private neighbour(direction: 1 | -1): [entry: Entry, itemPlace: number, item: Element] | undefined {
    const { scroller, entry } = this
    if (!entry) return undefined
    const within = itemsOf(scroller.rowOf(entry))[this.itemPlace + direction]
    if (within) return [entry, this.itemPlace + direction, within]
    const next = scroller.entries[scroller.placeOf(entry.index) + direction]
    if (!next) return undefined
    const items = itemsOf(scroller.rowOf(next))
    const place = direction > 0 ? 0 : items.length - 1
    return [next, place, items[place]]
  }
}
