// `--tree`: gathers each top span's records, and passes them on together once it has ended.
import type { DebugRecord, Span } from '../../record/record.js'
import type { Item } from '../item.js'
import { startOf } from '../summary/spans.js'
import { formatCount } from '../summary/table.js'
import { drawTree } from './draw.js'
import type { SpanNode, Tree } from './node.js'
import { ownerOf } from './owner.js'

/** Beyond any of these, the oldest tree is shown as far as it has come. */
const MAX_ITEMS = 100_000
const MAX_BYTES = 32e6
const MAX_OPEN_SPANS = 2000

const threadOf = ({ hostname, pid, threadId = 0 }: DebugRecord): string => `${hostname} ${pid} ${threadId}`

export class Forest {
  /** Oldest first. */
  private readonly trees = new Set<Tree>()
  /** All spans of those trees, by thread and id. */
  private readonly spans = new Map<string, SpanNode>()
  private readonly openByThread = new Map<string, Set<SpanNode>>()
  private readonly held = { items: 0, bytes: 0, openSpans: 0 }
  private readonly said = new Set<string>()
  private hasSpans = false

  constructor(private readonly notice: (text: string) => void) {}

  /** What can be shown now that `item` has come. `shown` is the same without its hidden fields. */
  add(item: Item, shown: Item = item): Item[] {
    const { record } = item
    if (!record) return [shown]
    const ready: Item[][] = []
    if (record.span && !item.foreign) {
      this.hasSpans = true
      ready.push(...this.addSpanRecord(record, record.span, shown))
    } else {
      if (record.span)
        this.sayOnce('text does not tell how spans are nested: write the log with DEBUG_TRANSPORT=ndjson')
      const owner = ownerOf(item, this.openByThread.get(threadOf(record)) ?? [])
      if (!owner) return [shown]
      owner.children.push(shown)
      this.count(owner.tree, shown)
    }
    const { held } = this
    for (const oldest of this.trees) {
      if (held.items <= MAX_ITEMS && held.bytes <= MAX_BYTES && held.openSpans <= MAX_OPEN_SPANS) break
      const limits = `${formatCount(MAX_ITEMS)} records, ${MAX_BYTES / 1e6} MB or ${formatCount(MAX_OPEN_SPANS)} open spans`
      this.sayOnce(`it holds at most ${limits}, so some trees are shown in parts; narrow the log to see them whole`)
      ready.push(this.finish(oldest, 'goes on'))
    }
    return ready.flat()
  }

  /** The trees that have a span without an end. */
  end(): Item[] {
    if (!this.hasSpans && this.said.size === 0) this.sayOnce('the selection has no spans')
    return [...this.trees].flatMap((tree) => this.finish(tree, 'no end'))
  }

  private addSpanRecord(record: DebugRecord, { id, parent, name }: Span, item: Item): Item[][] {
    const ready: Item[][] = []
    const key = `${threadOf(record)} ${id}`
    let node = this.spans.get(key)
    // A restarted container has the same pid, and counts its ids from the start.
    if (node && (record.duration === undefined || node.hasEnded || node.record.span?.name !== name)) {
      ready.push(this.finish(node.tree, 'no end'))
      node = undefined
    }
    node ??= this.open(key, record, item, this.spans.get(`${threadOf(record)} ${parent}`))
    this.count(node.tree, item)
    if (record.duration === undefined) return ready
    Object.assign(node, { item, hasEnded: true })
    this.close(key, node)
    return node.tree.open.size > 0 ? ready : [...ready, this.finish(node.tree, 'no end')]
  }

  private open(key: string, record: DebugRecord, item: Item, parent: SpanNode | undefined): SpanNode {
    const tree: Tree = parent?.tree ?? { open: new Set(), keys: [], items: 0, bytes: 0 }
    const node: SpanNode = { record, item, start: startOf(record), hasEnded: false, parent, tree, children: [] }
    parent?.children.push(node)
    tree.root ??= node
    tree.open.add(key)
    tree.keys.push(key)
    this.trees.add(tree)
    this.spans.set(key, node)
    this.openByThread.set(threadOf(record), (this.openByThread.get(threadOf(record)) ?? new Set()).add(node))
    this.held.openSpans++
    return node
  }

  private close(key: string, node: SpanNode): void {
    const thread = threadOf(node.record)
    const open = this.openByThread.get(thread)
    open?.delete(node)
    if (open?.size === 0) this.openByThread.delete(thread)
    node.tree.open.delete(key)
    this.held.openSpans--
  }

  private count(tree: Tree, { text }: Item): void {
    for (const tally of [tree, this.held]) {
      tally.items++
      tally.bytes += text.length
    }
  }

  /** `remark` stands for the duration of a span that is still open. */
  private finish(tree: Tree, remark: string): Item[] {
    for (const key of tree.open) this.close(key, this.spans.get(key) as SpanNode)
    for (const key of tree.keys) this.spans.delete(key)
    this.trees.delete(tree)
    this.held.items -= tree.items
    this.held.bytes -= tree.bytes
    return drawTree(tree.root as SpanNode, remark)
  }

  private sayOnce(text: string): void {
    if (!this.said.has(text)) this.notice(`--tree: ${text}`)
    this.said.add(text)
  }
}
