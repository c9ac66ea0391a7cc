// A scrolling list of any length, of which only the rows near the window have elements.
import { element } from './dom.js'
import type { Entry } from './log.js'
import { isOpen } from './tree.js'

// Rows this far beyond the window are drawn too, since the browser scrolls before it tells the page.
const MARGIN_PX = 400

/** The first place in `0 … length` at which `isReached` holds. It must hold at all later places too. */
export function firstPlace(length: number, isReached: (place: number) => boolean): number {
  let [low, high] = [0, length]
  while (low < high) {
    const middle = (low + high) >>> 1
    if (isReached(middle)) high = middle
    else low = middle + 1
  }
  return low
}

export class Scroller {
  readonly root: HTMLElement
  entries: Entry[] = []
  private readonly sheet = element('div', 'sheet')
  private readonly window = element('div', '')
  /** Has the height of a closed row, which depends on the width of the page, and the width of a character. */
  private readonly ruler = element('div', 'ruler')
  /** The rows that are drawn, and those that are open, which keeps their trees as the reader left them. */
  private readonly rows = new Map<Entry, HTMLElement>()
  private readonly openHeights = new Map<Entry, number>()
  /** Where each row starts, and at last where the list ends. */
  private tops = new Float64Array(1)
  /** That of a closed row. */
  rowHeight = 0
  private drawnColumns = 0

  constructor(private readonly createRow: (entry: Entry) => HTMLElement) {
    this.sheet.append(this.window)
    this.root = element('div', 'list', this.ruler, this.sheet)
    this.root.addEventListener('scroll', () => this.draw())
    const observer = new ResizeObserver(() => {
      // A row is made for a width.
      if (this.columns !== this.drawnColumns) this.rows.clear()
      this.draw()
    })
    for (const watched of [this.root, this.ruler]) observer.observe(watched)
  }

  /** How many characters fit across the list. */
  get columns(): number {
    return Math.floor(this.root.clientWidth / this.ruler.getBoundingClientRect().width)
  }

  show(entries: Entry[]): void {
    this.entries = entries
    this.layOut()
  }

  /** Has every row made anew when it is next drawn. */
  forgetRows(): void {
    this.rows.clear()
    this.openHeights.clear()
  }

  rowOf(entry: Entry): HTMLElement {
    const row = this.rows.get(entry) ?? this.createRow(entry)
    this.rows.set(entry, row)
    return row
  }

  /** The place of the entry with this index, or of the next one that is shown. */
  placeOf(index: number): number {
    return firstPlace(this.entries.length, (place) => this.entries[place].index >= index)
  }

  /** The place of the row that is this far below the top of the window. */
  placeAt(offset: number): number {
    return firstPlace(this.entries.length - 1, (place) => this.tops[place + 1] > this.root.scrollTop + offset)
  }

  /** How far a row is below the top of the window. */
  offsetOf(place: number): number {
    return this.tops[place] - this.root.scrollTop
  }

  scrollTo(place: number, offset = 0): void {
    // An open row has its height only once it is drawn, and until then the list may be too short to scroll that far.
    for (const rowOffset of [0, offset]) {
      this.root.scrollTop = this.tops[place] - rowOffset
      this.draw()
    }
  }

  scrollBy(pixels: number): void {
    this.root.scrollTop += pixels
    this.draw()
  }

  draw(): void {
    const { root, entries } = this
    this.drawnColumns = this.columns
    const first = this.placeAt(-MARGIN_PX)
    const near = entries.slice(first, this.placeAt(root.clientHeight + MARGIN_PX) + 1)
    this.replaceRows(near.map((entry) => this.rowOf(entry)))
    for (const [entry, row] of this.rows) if (!row.isConnected && !isOpen(row)) this.rows.delete(entry)
    this.window.style.top = `${this.tops[first]}px`
    // Rows above the window may have changed their height, which must not move what the reader sees.
    const top = this.placeAt(0)
    const offset = this.offsetOf(top)
    if (!this.measure(near)) return
    this.layOut()
    root.scrollTop = this.tops[top] - offset
    this.draw()
  }

  /** Rows that stay are not touched, so they keep the focus and the selected text. */
  private replaceRows(rows: HTMLElement[]): void {
    const wanted = new Set<Element>(rows)
    for (const row of [...this.window.children]) if (!wanted.has(row)) row.remove()
    let next = this.window.firstElementChild
    for (const row of rows) {
      if (row === next) next = row.nextElementSibling
      else this.window.insertBefore(row, next)
    }
  }

  /** Returns whether any height has changed. */
  private measure(entries: Entry[]): boolean {
    let changed = this.ruler.offsetHeight !== this.rowHeight
    for (const entry of entries) {
      const row = this.rowOf(entry)
      const height = isOpen(row) ? row.offsetHeight : undefined
      changed ||= height !== this.openHeights.get(entry)
      if (height === undefined) this.openHeights.delete(entry)
      else this.openHeights.set(entry, height)
    }
    return changed
  }

  private layOut(): void {
    const { entries } = this
    this.rowHeight = this.ruler.offsetHeight
    const tops = new Float64Array(entries.length + 1)
    entries.forEach((entry, place) => {
      tops[place + 1] = tops[place] + (this.openHeights.get(entry) ?? this.rowHeight)
    })
    this.tops = tops
    this.sheet.style.height = `${tops[entries.length]}px`
  }
}
