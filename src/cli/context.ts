// `-A`, `-B` and `-C`: the records around a match, and the other lines that lie between them.
import type { Item } from './item.js'

/** How many records are shown before and after each match. */
export interface Context {
  before: number
  after: number
}

/** Other lines are not counted, so this bounds how many of them wait for a match that may follow. */
const MAX_OTHER_LINES = 10_000

export class ContextWindow {
  /** The items since the last one shown, as far as a match would show them, from `first` on. */
  private waiting: { item: Item; counts: boolean }[] = []
  private first = 0
  private waitingCount = 0
  private afterLeft = 0
  private hasShown = false
  private hasSkipped = false
  private hasRecords = false

  constructor(private readonly context: Context) {}

  /** What can be shown now that `item` has come. */
  add(item: Item, isMatch: boolean): Item[] {
    // In text without records, lines are counted, or a single match would show all of it.
    this.hasRecords ||= item.record !== undefined
    const counts = item.record !== undefined || !this.hasRecords
    if (isMatch) return this.showMatch(item)
    if (this.afterLeft === 0) {
      this.keep(item, counts)
      return []
    }
    if (counts) this.afterLeft--
    return [{ ...item, isContext: true }]
  }

  private showMatch(match: Item): Item[] {
    const shown: Item[] = [...this.waiting.slice(this.first).map(({ item }) => ({ ...item, isContext: true })), match]
    if (this.hasShown && this.hasSkipped) shown[0] = { ...shown[0], startsGroup: true }
    this.waiting = []
    this.first = 0
    this.waitingCount = 0
    this.afterLeft = this.context.after
    this.hasShown = true
    this.hasSkipped = false
    return shown
  }

  private keep(item: Item, counts: boolean): void {
    const { waiting, context } = this
    waiting.push({ item, counts })
    if (counts) this.waitingCount++
    const isTooFar = (): boolean =>
      this.waitingCount > context.before ||
      (this.waitingCount === context.before && waiting[this.first]?.counts === false) ||
      waiting.length - this.first - this.waitingCount > MAX_OTHER_LINES
    while (isTooFar()) {
      if (waiting[this.first++].counts) this.waitingCount--
      this.hasSkipped = true
    }
    // Dropping from the front in one go keeps a large `-B` from costing its size for each record.
    if (this.first > waiting.length / 2) {
      this.waiting = waiting.slice(this.first)
      this.first = 0
    }
  }
}
