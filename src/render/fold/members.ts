// Chooses the members of a container that a fold keeps, and counts the others.
import type { Json, JsonObject } from '../../record/record.js'
import { isGap, isObject, itemsIn } from '../shape.js'
import { START_SHARE } from './text.js'

/** Holds the mark among an object's fields. */
export const GAP_KEY = '$js:…'

export const cut = (amount: number, unit: string): JsonObject => ({ $js: 'cut', more: amount, unit })

/** How many items of the logged list these stand for. */
export function countItems(items: readonly Json[]): number {
  return items.reduce((sum: number, item) => sum + itemsIn(item), 0)
}

/** The fields of the logged object, with those that a limit has cut. */
export function countFields(fields: JsonObject, keys: readonly string[]): number {
  const gap = fields[GAP_KEY]
  return keys.length + (isGap(gap) ? gap.more - 1 : 0)
}

/** How many of `kept` members come from the end. */
export function endLengthOf(kept: number): number {
  return kept < 2 ? 0 : Math.max(Math.floor(kept * (1 - START_SHARE)), 1)
}

/** `kept` items from both ends, and a mark between them. `total` is what `countItems` gives. */
export function endsOfList(items: readonly Json[], kept: number, total: number): readonly Json[] {
  // The mark takes the room of one item.
  if (items.length <= kept + 1) return items
  // A cut that a limit made is no item of the program's, so the item before it is kept too.
  const endLength = !isGap(items.at(-1)) ? endLengthOf(kept) : kept > 2 ? endLengthOf(kept) + 1 : 0
  const [start, end] = [items.slice(0, kept - endLength), items.slice(items.length - endLength)]
  return [...start, cut(total - countItems(start) - countItems(end), 'items'), ...end]
}

/** A method or an empty field. There can be hundreds, as the `onclick: null` of a DOM, so they have one share together. */
export function saysLittle(value: Json | undefined): boolean {
  return (
    value === null || (isObject(value) && (value.$js === 'undefined' || (value.$js === 'function' && !value.fields)))
  )
}
