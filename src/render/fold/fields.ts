import type { Json, JsonObject } from '../../record/record.js'
import { isObject } from '../shape.js'

/** An object with more keys is data, where one key is as good as another, and too long to search at each attempt. */
const MAX_SEARCHED = 2000

/** Methods and empty slots, such as the hundreds of `onclick: null` in a DOM. */
function saysLittle(value: Json | undefined): boolean {
  return value === null || (isObject(value) && (value.$js === 'undefined' || value.$js === 'function'))
}

/** The keys to choose `count` from, in their order: those that hold data, and as many others as are then missing. */
export function mostTelling(fields: JsonObject, keys: string[], count: number): string[] {
  if (keys.length > MAX_SEARCHED) return keys
  const own = keys.filter((key) => key !== '$js:…')
  let missing = count - own.filter((key) => !saysLittle(fields[key])).length
  return own.filter((key) => !saysLittle(fields[key]) || missing-- > 0)
}
