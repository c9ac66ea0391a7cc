// `--tail`: keeps the last records of the selection, and the other lines among and behind them.
import type { Item } from './item.js'

/** Other lines are not counted, so this bounds how many of them are kept. */
const MAX_OTHER_LINES = 10_000

export const otherLinesKept = (count: number): number => Math.max(count, MAX_OTHER_LINES)

export class Tail {
  /** What is kept, from `first` on. */
  private items: Item[] = []
  private first = 0
  private records = 0

  constructor(private readonly count: number) {}

  add(batch: Item[]): void {
    const { items, count } = this
    const isTooMuch = (): boolean =>
      this.records > count ||
      (this.records === count && this.first < items.length && !items[this.first].record) ||
      items.length - this.first - this.records > otherLinesKept(count)
    for (const item of batch) {
      items.push(item)
      if (item.record) this.records++
      while (isTooMuch()) if (items[this.first++].record) this.records--
    }
    // Dropping from the front in one go keeps a large count from costing its size for each record.
    if (this.first > items.length / 2) {
      this.items = items.slice(this.first)
      this.first = 0
    }
  }

  /** In text without records, lines are counted. */
  end(): Item[] {
    const from = this.records > 0 ? this.first : Math.max(this.first, this.items.length - this.count)
    return this.items.slice(from).map((item, at) => (at === 0 ? { ...item, startsGroup: false } : item))
  }
}
