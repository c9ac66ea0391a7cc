import type { DebugRecord } from '../../record/record.js'
import type { Item } from '../item.js'

/** One run of a span, and what happened within it. */
export interface SpanNode {
  /** Its first record, or its last if the first is not in the selection. */
  record: DebugRecord
  /** What is shown for it: its last record, once that has come. */
  item: Item
  start: number
  hasEnded: boolean
  parent: SpanNode | undefined
  tree: Tree
  /** In the order of the log. */
  children: (SpanNode | Item)[]
}

/** A top span, which is held until it and all spans within it have ended. */
export interface Tree {
  root?: SpanNode
  /** The spans that have not ended, by their keys. */
  open: Set<string>
  /** The keys of all its spans. */
  keys: string[]
  items: number
  bytes: number
}

export const isSpanNode = (child: SpanNode | Item): child is SpanNode => 'children' in child
