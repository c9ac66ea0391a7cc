import { escapeKey } from '../record/keys.js'
import { clip, fits, jsonSize, type Limits, startOf } from '../record/limits.js'
import { reasonOf } from '../record/reason.js'
import type { Json, JsonObject } from '../record/record.js'

/** Turns an object of a kind that it knows into JSON, or passes with `undefined`. */
export type Describe = (value: object, walk: Walk) => Json | undefined

type Draft = Record<string, Json | undefined>

// Held back in each open container, so that there is always room to say that it was cut.
const MARKER_BYTES = 72
// Listing an array's keys makes a string of every index, so longer arrays are not searched for named properties.
export const MAX_SEARCHED_ARRAY = 1000
// Looking for symbol keys is a seventh of a small object's cost, so the plain rows of longer arrays are spared it.
export const MAX_SYMBOL_ROWS = 10

/**
 * One pass over live values, which copies them as JSON and counts the bytes that this JSON will take.
 * Every step spends some of `room`, so the work ends with it.
 */
export class Walk {
  /** The objects that are open, outermost first. */
  path: object[] = []
  /** How many of them are class instances. */
  instances = 0

  constructor(
    readonly limits: Limits,
    public room: number,
    private readonly describe: Describe,
  ) {}

  /** Never throws: what cannot be read leaves a marker. */
  take(value: unknown): Json {
    switch (typeof value) {
      case 'string':
        return this.text(value)
      case 'undefined':
        return this.tag('undefined')
      case 'bigint':
      case 'symbol':
        return this.tag(typeof value, { value: this.text(String(value)) })
      case 'number':
        if (Object.is(value, -0)) return this.tag('number', { value: this.text('-0') })
        if (!Number.isFinite(value)) return this.tag('number', { value: this.text(`${value}`) })
        this.room -= `${value}`.length
        return value
      case 'boolean':
        break
      default:
        if (value) return this.object(value)
    }
    this.room -= value === false ? 5 : 4
    return value as Json
  }

  private object(value: object): Json {
    const { path, instances, room } = this
    const level = path.length
    for (let at = 0; at < level; at++) if (path[at] === value) return this.tag('cycle', { up: level - at })
    try {
      path.push(value)
      this.room -= MARKER_BYTES
      const json = this.describe(value, this) as Json
      this.room += MARKER_BYTES
      return json
    } catch (error) {
      this.room = room
      return this.thrown(error)
    } finally {
      while (path.length > level) path.pop()
      this.instances = instances
    }
  }

  /** The value under a key, unless it is a secret. A secret's getter does not run. */
  member(holder: object, key: PropertyKey): Json {
    const name = typeof key === 'symbol' ? key.description : key
    if (typeof name === 'string' && this.limits.hides?.(name)) return this.tag('redacted')
    try {
      return this.take((holder as Record<PropertyKey, unknown>)[key])
    } catch (error) {
      return this.thrown(error)
    }
  }

  thrown(error: unknown): JsonObject {
    return this.tag('thrown', { text: this.word(reasonOf(error)) })
  }

  /** A string. One that does not fit takes half of the room, and leaves the rest to its neighbours. */
  text(text: string): Json {
    const whole = text.length < 16 || fits(text, this.room)
    const start = whole ? text : startOf(text, this.room / 2)
    this.room -= jsonSize(start)
    return whole ? text : this.cut(text.length - start.length, 'characters', { text: start })
  }

  /** A name or a short remark, which stays a string. */
  word(text: string): string {
    const word = clip(text, 400)
    this.room -= jsonSize(word)
    return word
  }

  /** A tag, from members whose strings and containers are already paid for. Undefined members are left out. */
  tag(kind: string, members?: Draft): JsonObject {
    const tag: Draft = { $js: kind }
    this.room -= kind.length + 10
    for (const key of Object.keys(members ?? {})) {
      const member = members?.[key]
      if (member === undefined) continue
      tag[key] = member
      this.room -= key.length + (typeof member === 'number' ? 20 : 4)
    }
    return tag
  }

  /** Marks that `more` of `unit` are missing here. */
  cut(more: number, unit: string, extra?: Record<string, Json>): JsonObject {
    this.room -= MARKER_BYTES
    return { $js: 'cut', ...extra, more, unit }
  }

  /** The marker for the open object if it lies too deep to be shown. An empty one never does. */
  closed(name: string, size: number, unit: string): JsonObject | undefined {
    const deep = this.path.length > this.limits.depth + 1 || this.instances > this.limits.instanceDepth
    return deep && size ? this.cut(size, unit, { name: this.word(name) }) : undefined
  }

  /** As many of `size` items as there is room for. */
  list<Item>(items: Iterable<Item>, size: number, convert: (item: Item) => Json): Json[] {
    const list: Json[] = []
    this.room -= 2
    for (const item of items) {
      if (this.room-- < 0) break
      list.push(convert(item))
    }
    if (list.length < size) list.push(this.cut(size - list.length, 'items'))
    return list
  }

  /** An array's elements. A run of holes costs one step, however long it is. */
  elements(array: readonly unknown[]): Json[] {
    const { length } = array
    // A first `push` would reserve room for seventeen, which a tree of small arrays pays for in garbage collection.
    const list = new Array<Json>(Math.min(length, 16))
    let count = 0
    let filled: string[] | undefined
    let next = 0
    let at = 0
    this.room -= 2
    while (at < length && this.room-- >= 0) {
      if (at in array) list[count++] = this.member(array, at++)
      else {
        filled ??= Object.keys(array)
        while (+filled[next] <= at) next++
        const end = Math.min(Math.ceil(+filled[next]) || length, length)
        list[count++] = this.tag('holes', { count: end - at })
        at = end
      }
    }
    if (at < length) list[count++] = this.cut(length - at, 'items')
    if (count < list.length) list.length = count
    return list
  }

  /** The keys that an object shows. */
  keys(object: object): PropertyKey[] {
    if (this.limits.showHidden) return Reflect.ownKeys(object)
    const keys: PropertyKey[] = Object.keys(object)
    const parent = this.path[this.path.length - 2]
    const row =
      Array.isArray(parent) && parent.length > MAX_SYMBOL_ROWS && Object.getPrototypeOf(object) === Object.prototype
    if (row && keys.length) return keys
    for (const symbol of Object.getOwnPropertySymbols(object)) if (isEnumerable(object, symbol)) keys.push(symbol)
    return keys
  }

  /** The members under `keys`. Keys that JSON would not list are written `$js:name`. */
  fields(object: object, keys: readonly PropertyKey[]): JsonObject {
    const fields: Draft = {}
    let done = 0
    this.room -= 2
    for (const key of keys) {
      const listed = typeof key === 'string' && (!this.limits.showHidden || isEnumerable(object, key))
      let name = listed ? escapeKey(key) : `$js:${String(key)}`
      // Two symbols can have one description.
      while (!listed && (name in fields || name === '$js:…')) name += ' '
      if (!fits(name, this.room)) break
      this.room -= jsonSize(name) + 2
      // Held back, so that one large member does not push out the small ones behind it.
      const held = Math.min((keys.length - done - 1) * 48, 480)
      this.room -= held
      const value = this.member(object, key)
      this.room += held
      if (name === '__proto__') Object.defineProperty(fields, name, { value, enumerable: true })
      else fields[name] = value
      done++
    }
    if (done < keys.length) fields['$js:…'] = this.cut(keys.length - done, 'fields')
    return fields
  }
}

function isEnumerable(object: object, key: PropertyKey): boolean {
  return Object.prototype.propertyIsEnumerable.call(object, key)
}
