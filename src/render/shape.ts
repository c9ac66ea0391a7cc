// Tests on the values of a record. A file can hold anything, so no member of a tag can be taken on trust.
import type { Json, JsonObject } from '../record/record.js'

export function isList(value: Json | undefined): value is readonly Json[] {
  return Array.isArray(value)
}

/** An object or a tag. */
export function isObject(value: Json | undefined): value is JsonObject {
  return typeof value === 'object' && value !== null && !Array.isArray(value)
}

/** Whether this member of a list or an object is no value, but the mark for members that are left out. */
export function isGap(value: Json | undefined): value is JsonObject & { more: number } {
  return isObject(value) && value.$js === 'cut' && typeof value.more === 'number' && !value.name && !('text' in value)
}

/** How many items of the logged list this one stands for. */
export function itemsIn(item: Json): number {
  if (isGap(item)) return item.more
  return isObject(item) && item.$js === 'holes' && typeof item.count === 'number' ? item.count : 1
}
