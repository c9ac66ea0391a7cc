// Only a span's own two records name it. Any other record is placed by its thread and its context.
import type { Json, JsonObject } from '../../record/record.js'
import type { Item } from '../item.js'
import { stringifyJson } from '../read/json-scanner.js'
import type { SpanNode } from './node.js'

const NOT_WITHIN = -1

function isSame(a: Json | undefined, b: Json | undefined): boolean {
  return a === b || (typeof a === 'object' && typeof b === 'object' && stringifyJson(a) === stringifyJson(b))
}

/**
 * How many fields of a span's context the record has too. One of ours has them all, if it was logged within the span.
 * Another logger's line has those that the program gave it, so it must have some, and contradict none.
 */
function sharedFields(span: JsonObject = {}, { record, fields }: Item): number {
  const context = fields ?? record?.context ?? {}
  let shared = 0
  let size = 0
  for (const key in span) {
    size++
    if (isSame(span[key], context[key])) shared++
    else if (!fields || key in context) return NOT_WITHIN
  }
  return size > 0 && shared === 0 ? NOT_WITHIN : shared
}

function lineageOf(span: SpanNode): SpanNode[] {
  const lineage: SpanNode[] = []
  for (let outer: SpanNode | undefined = span; outer; outer = outer.parent) lineage.push(outer)
  return lineage
}

/**
 * The span that the item was logged in, among those that are `open` in its thread: the innermost whose context fits best.
 * If several such spans run side by side, it is the one around them all. Nothing if there is none.
 */
export function ownerOf(item: Item, open: Iterable<SpanNode>): SpanNode | undefined {
  let best: SpanNode[] = []
  let most = 0
  for (const span of open) {
    const shared = sharedFields(span.record.context, item)
    if (shared > most) [best, most] = [[], shared]
    if (shared === most) best.push(span)
  }
  if (best.length <= 1) return best[0]
  if (best.some(({ tree }) => tree !== best[0].tree)) return undefined
  // A span comes after those around it, so the last one is an innermost.
  const lineage = lineageOf(best[best.length - 1])
  const places = new Map(lineage.map((span, at) => [span, at]))
  let around = 0
  for (const span of best) {
    if (places.has(span)) continue
    around = Math.max(around, places.get(lineageOf(span).find((outer) => places.has(outer)) as SpanNode) ?? 0)
  }
  return lineage[around]
}
