import type { Json, JsonObject } from '../../record/record.js'
import { isList, isObject } from '../shape.js'

/** Listing fewer keys is cheaper than remembering them. */
const MANY_KEYS = 100
/** The brackets of a container, the quotes of a string, or what follows a key or an item. */
const PUNCTUATION = 2

/** Estimates the lengths of values. One instance serves one record, whose values it is asked about many times. */
export class Measure {
  private readonly keyLists = new Map<JsonObject, string[]>()

  keysOf(object: JsonObject): string[] {
    const keys = this.keyLists.get(object) ?? Object.keys(object)
    if (keys.length > MANY_KEYS) this.keyLists.set(object, keys)
    return keys
  }

  /** About the length of `value` on one line. Counting stops soon after `limit`, so a huge value costs no more. */
  lengthOf(value: Json | undefined, limit: number): number {
    let length = 0
    // No recursion: a file can nest deeper than the stack.
    const pending = [value]
    while (pending.length > 0 && length <= limit) {
      const next = pending.pop()
      if (isList(next)) {
        length += (next.length + 1) * PUNCTUATION
        if (length <= limit) for (const item of next) pending.push(item)
      } else if (isObject(next)) {
        // The keys of a tag are not shown.
        const isTag = next.$js !== undefined
        length += PUNCTUATION
        for (const key of this.keysOf(next)) {
          if (!isTag) length += key.length + 2 * PUNCTUATION
          if (length > limit) break
          if (key !== '$js') pending.push(next[key])
        }
      } else length += typeof next === 'string' ? next.length + PUNCTUATION : `${next}`.length
    }
    return length
  }
}
