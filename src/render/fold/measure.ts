import type { Json, JsonObject } from '../../record/record.js'
import { isList } from '../shape.js'

/** What has an estimated length of this many times the room is not worth drawing whole. A table saves less. */
export const HOPELESS = 4
/** Listing fewer keys is cheaper than remembering them. */
const MANY_KEYS = 100
/** The brackets of a container, the quotes of a string, or what follows a key or an item. */
const PUNCTUATION = 2
/** Deeper levels are not counted: a file can nest deeper than the stack. */
const MAX_LEVEL = 1000

/** Estimates the lengths of values. One instance serves one record, whose values it is asked about many times. */
export class Measure {
  private keyLists: Map<JsonObject, string[]> | undefined

  keysOf(object: JsonObject): string[] {
    const keys = this.keyLists?.get(object) ?? Object.keys(object)
    if (keys.length > MANY_KEYS) {
      this.keyLists ??= new Map()
      this.keyLists.set(object, keys)
    }
    return keys
  }

  /** What a container at `level` adds to the length. */
  protected indentationAt(_level: number): number {
    return 0
  }

  /** About the length of `value` on one line. Counting stops soon after `limit`, so a huge value costs no more. */
  lengthOf(value: Json | undefined, limit: number, level = 0): number {
    if (typeof value === 'string') return value.length + PUNCTUATION
    if (typeof value !== 'object' || value === null) return `${value}`.length
    let length = PUNCTUATION + this.indentationAt(level)
    if (level > MAX_LEVEL) return length
    if (isList(value)) {
      length += value.length * PUNCTUATION
      for (let at = 0; at < value.length && length <= limit; at++) {
        length += this.lengthOf(value[at], limit - length, level + 1)
      }
      return length
    }
    // The keys of a tag are not shown.
    const isTag = value.$js !== undefined
    for (const key of this.keysOf(value)) {
      if (!isTag) length += key.length + 2 * PUNCTUATION
      if (length > limit) break
      if (key !== '$js') length += this.lengthOf(value[key], limit - length, level + 1)
    }
    return length
  }
}
