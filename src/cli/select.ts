import type { Filter } from '../record/patterns.js'
import { allows } from '../record/patterns.js'
import type { DebugRecord, Json, JsonObject } from '../record/record.js'
import { FLAT, show } from '../render/value.js'
import type { Item } from './item.js'

export interface Selection {
  filter?: Filter
  grep: RegExp[]
  where: { path: string[]; value: string }[]
  since?: number
  until?: number
}

/** What a record says, on one line if it can be, and without its time. */
export function textOf({ namespace, caption, msg, value, context, caller }: DebugRecord): string {
  const parts = [
    namespace,
    caption && `« ${caption} »`,
    msg ?? show(value, FLAT),
    context && show(context, FLAT),
    caller,
  ]
  return parts.filter(Boolean).join(' ')
}

/** Whether `path` leads to `wanted`. It may skip a tag's `fields`, and a key may itself hold dots. */
function holds(json: Json | undefined, path: string[], wanted: string): boolean {
  if (typeof json !== 'object' || json === null) return path.length === 0 && json !== undefined && `${json}` === wanted
  const object = json as JsonObject
  if (path.length === 0) return typeof object.$js === 'string' && object.value === wanted
  for (let taken = 1; taken <= path.length; taken++) {
    const key = path.slice(0, taken).join('.')
    for (const holder of [object, object.$js ? object.fields : undefined] as (JsonObject | undefined)[]) {
      if (holder && Object.hasOwn(holder, key) && holds(holder[key], path.slice(taken), wanted)) return true
    }
  }
  return false
}

/** Makes the test for what is shown. Lines that are not records have no namespace or fields to be selected by. */
export function createSelector({
  filter,
  grep,
  where,
  since = -Infinity,
  until = Infinity,
}: Selection): (item: Item) => boolean {
  const known = new Map<string, boolean>()
  const named = (namespace: string): boolean => {
    if (known.size > 10_000) known.clear()
    if (filter && !known.has(namespace)) known.set(namespace, allows(filter, namespace))
    return known.get(namespace) ?? true
  }
  return ({ text, record, time }) => {
    if (time !== -Infinity && (time < since || time > until)) return false
    if (!record) return grep.every((pattern) => pattern.test(text))
    return (
      named(record.namespace) &&
      where.every(({ path, value }) => holds(record as unknown as JsonObject, path, value)) &&
      grep.every((pattern) => pattern.test(textOf(record)))
    )
  }
}
