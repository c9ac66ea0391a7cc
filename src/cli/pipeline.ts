// The way from the items of a log to those that are shown: selection, `--tail`, `--hide` and `--tree`, in this order.
import { IDLE } from './chunks.js'
import type { Flags } from './flags.js'
import { hide } from './hide.js'
import { Hints } from './hints.js'
import type { Item } from './item.js'
import type { Source } from './merge.js'
import { createSelector } from './select.js'
import { Tail } from './tail.js'
import { complain } from './terminal.js'
import { Forest } from './tree/forest.js'

/** What `--tail` has kept is passed on in batches of this size. */
const BATCH = 1000

export class Pipeline {
  private readonly select: (items: Item[]) => Item[]
  private readonly forest: Forest | undefined
  /** These two serve until the input ends, or until `--follow` has caught up with it. */
  private hints: Hints | undefined
  private tail: Tail | undefined
  private readonly hiddenInVain: Set<string[]>
  private hasShownRecords = false

  constructor(private readonly flags: Flags) {
    this.select = createSelector(flags)
    this.hints = new Hints(flags)
    this.tail = flags.tail === undefined ? undefined : new Tail(flags.tail)
    this.forest = flags.tree ? new Forest(complain) : undefined
    this.hiddenInVain = new Set(flags.hide)
  }

  /** What can be shown now that `items` have come. */
  add(items: Item[]): Item[] {
    const selected = this.select(items)
    this.hints?.add(items, selected)
    this.tail?.add(selected)
    return this.tail ? [] : this.arrange(selected)
  }

  /** What is shown of a whole log. */
  async *run(source: Source): AsyncGenerator<Item[]> {
    for await (const items of source) {
      if (items === IDLE) yield* this.catchUp()
      else yield this.add(items)
    }
    yield* this.catchUp()
    if (this.forest) yield this.forest.end()
  }

  private *catchUp(): Generator<Item[]> {
    const { hints, tail } = this
    if (!hints) return
    this.hints = undefined
    this.tail = undefined
    const kept = tail?.end() ?? []
    for (let at = 0; at < kept.length; at += BATCH) yield this.arrange(kept.slice(at, at + BATCH))
    hints.notices.forEach(complain)
    if (this.hasShownRecords)
      for (const path of this.hiddenInVain) complain(`--hide: no record that is shown has a field ${path.join('.')}`)
  }

  private arrange(selected: Item[]): Item[] {
    const items = this.flags.hide.length > 0 ? selected.map((item) => this.hideIn(item)) : selected
    // Spans are matched with their records by context, which `--hide` may have taken out.
    return this.forest ? items.flatMap((item, at) => this.forest?.add(selected[at], item) ?? []) : items
  }

  private hideIn(item: Item): Item {
    this.hasShownRecords ||= item.record !== undefined
    return this.flags.hide.reduce((whole, path) => {
      const left = hide(whole, path)
      if (left !== whole) this.hiddenInVain.delete(path)
      return left
    }, item)
  }
}
