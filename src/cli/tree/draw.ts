// Turns a tree into items, each with the lines that lead to it and its time from the top span's start.
import type { DebugRecord, JsonObject } from '../../record/record.js'
import { withStandIns } from '../../record/stand-ins.js'
import type { Item } from '../item.js'
import { stringifyJson } from '../read/json-scanner.js'
import { isSpanNode, type SpanNode } from './node.js'

/** The width of a time such as `+123ms`, with the margin before it. */
const TIME_COLUMNS = 9
/** Deeper spans are drawn at this level, or a recursion would push its records off the screen. */
const MAX_LEVELS = 20
/** Up to here, times are in milliseconds, which is all that records tell. */
const LONGEST_IN_MS = 9999

function offsetText(ms: number): string {
  const amount = Math.abs(ms) <= LONGEST_IN_MS ? `${Math.round(ms)}ms` : `${(ms / 1000).toFixed(1)}s`
  return ms < 0 ? amount : `+${amount}`
}

/** The fields that the span around it has not shown already. */
function newFields(context: JsonObject = {}, outer: JsonObject = {}): JsonObject | undefined {
  const fields = Object.entries(context).filter(([key, value]) => stringifyJson(value) !== stringifyJson(outer[key]))
  return fields.length > 0 ? Object.fromEntries(fields) : undefined
}

/** One line stands for both records of a span. */
function itemOf({ item, start, hasEnded }: SpanNode, remark: string): Item {
  if (!item.record) return item
  const { msg = '', error } = item.record
  const ending = !hasEnded ? ` (${remark})` : error === undefined ? '' : ' (threw)'
  return {
    ...item,
    time: start,
    record: { ...item.record, time: start, msg: msg.replace(/^◂/, '▸') + ending, error: undefined },
  }
}

/** What the span threw, as its last record. An error that passed through several spans is shown in the innermost. */
function thrownIn({ item, children }: SpanNode): Item[] {
  if (item.record?.error === undefined) return []
  const { error, msg, span, ...record } = withStandIns(item.record)
  const json = stringifyJson(item.record.error)
  const cameFromWithin = children.some((child) => isSpanNode(child) && stringifyJson(child.item.record?.error) === json)
  return cameFromWithin ? [] : [{ ...item, record: { ...record, caption: 'threw', value: error, caller: undefined } }]
}

interface Step {
  child: SpanNode | Item
  /** The record of the span around it. */
  outer: DebugRecord | undefined
  /** The lines that pass it on its left. */
  guides: string
  isLast: boolean
}

/** `remark` stands for the duration of a span that has not ended. */
export function drawTree(root: SpanNode, remark: string): Item[] {
  const items = [itemOf(root, remark)]
  // A loop, since spans can nest deeper than the stack.
  const steps: Step[] = []
  const addChildren = (span: SpanNode, guides: string): void => {
    const children = [...span.children, ...thrownIn(span)]
    for (let at = children.length - 1; at >= 0; at--) {
      steps.push({ child: children[at], outer: span.item.record, guides, isLast: at === children.length - 1 })
    }
  }
  addChildren(root, '')
  for (let step = steps.pop(); step; step = steps.pop()) {
    const { child, outer, guides, isLast } = step
    const item = isSpanNode(child) ? itemOf(child, remark) : child
    const below = guides + (isLast ? '   ' : '│  ')
    const first = `${offsetText(item.time - root.start).padStart(TIME_COLUMNS)} ${guides}${isLast ? '└─ ' : '├─ '}`
    const branch = { first, further: ' '.repeat(TIME_COLUMNS + 1) + below }
    const record = item.record && { ...item.record, context: newFields(item.record.context, outer?.context) }
    items.push({ ...item, record, branch, startsGroup: false })
    if (isSpanNode(child)) addChildren(child, below.length < MAX_LEVELS * '│  '.length ? below : guides)
  }
  return items
}
