import { escapeKey } from '../../record/keys.js'
import type { Limits } from '../../record/limits.js'
import { reasonOf } from '../../record/reason.js'
import type { Json } from '../../record/record.js'
import { describeInNode, INSPECT_CUSTOM } from '../node-kinds.js'
import { MAX_SEARCHED_ARRAY, MAX_SYMBOL_ROWS, Walk } from '../walk.js'
import { JsonWriter, TOO_LONG } from './json-writer.js'
import { type Key, keyBytes, keyFor } from './keys.js'

type Plain = Record<string | symbol, unknown>

// biome-ignore lint/suspicious/noShadowRestrictedNames: V8 removes this very call from a for-in loop, but not Object.hasOwn
const { hasOwnProperty } = Object.prototype

function isPlainDate(value: unknown): value is Date {
  try {
    return (
      Object.getPrototypeOf(value) === Date.prototype &&
      (value as Date).getTime() > 0 &&
      Reflect.ownKeys(value as Date).length === 0
    )
  } catch {
    return false
  }
}

/**
 * The fast way from a value to bytes. It knows plain data only, and hands anything else to a `Walk`,
 * whose result for plain data it must match. It never cuts for size: it throws `TOO_LONG`.
 */
export class ValueWriter extends JsonWriter {
  limits!: Limits
  /** The open objects, up to the current level. */
  private readonly path: (object | undefined)[] = []

  /** `under` is the key that the value stands under, or that its array does. */
  value(value: unknown, level: number, under: Key): void {
    if (typeof value === 'string') this.string(value)
    else if (typeof value === 'number' && value - value === 0 && !Object.is(value, -0)) this.number(value)
    else if (typeof value === 'boolean') this.boolean(value)
    else this.other(value, level, under)
  }

  /** Lets go of the objects that a throw left open. */
  forget(): void {
    this.path.length = 0
  }

  private other(value: unknown, level: number, under: Key): void {
    if (value === null) this.ascii('null')
    else if (typeof value !== 'object' || !this.container(value, level, under)) this.special(value, level)
  }

  private container(value: object, level: number, under: Key): boolean {
    const { path } = this
    if (level > this.limits.depth) return false
    for (let at = 0; at < level; at++) if (path[at] === value) return false
    const start = this.length
    let written = false
    path[level] = value
    try {
      written = Array.isArray(value) ? this.array(value, level, under) : this.object(value as Plain, level, under)
    } catch (error) {
      // A proxy threw, and the walk will leave its marker.
      if (error === TOO_LONG) throw error
    }
    path[level] = undefined
    if (!written) this.length = start
    return written
  }

  private object(object: Plain, level: number, under: Key): boolean {
    if (object.toJSON !== undefined || object[INSPECT_CUSTOM] !== undefined) return false
    if (Object.getPrototypeOf(object) !== Object.prototype) return false
    const parent = level > 0 ? this.path[level - 1] : undefined
    const row = Array.isArray(parent) && parent.length > MAX_SYMBOL_ROWS
    if (!row && Object.getOwnPropertySymbols(object).length > 0) return false
    const { hides } = this.limits
    const start = this.length
    let previous: Key | undefined
    for (const name in object) {
      if (!hasOwnProperty.call(object, name)) continue
      let key = previous === undefined ? under.first : previous.next
      if (key === undefined || key.name !== name) {
        key = keyFor(name)
        if (previous === undefined) under.first = key
        else previous.next = key
      }
      previous = key
      if (key.length > 0) this.field(key)
      else this.rareKey(name)
      if (hides?.(name)) {
        this.ascii('{"$js":"redacted"}')
        continue
      }
      let member: unknown
      try {
        member = object[name]
      } catch (error) {
        this.json({ $js: 'thrown', text: reasonOf(error) })
        continue
      }
      this.value(member, level + 1, key)
    }
    // A row without other keys must not pass for an empty one.
    if (row && previous === undefined) return false
    this.close(start, 123)
    return true
  }

  /** A key that was kept, behind a comma. */
  field(key: Key): void {
    this.copy(keyBytes, key.offset, key.length)
  }

  private rareKey(name: string): void {
    this.byte(44)
    this.string(escapeKey(name))
    this.byte(58)
  }

  private array(array: unknown[], level: number, under: Key): boolean {
    const size = array.length
    if (Object.getPrototypeOf(array) !== Array.prototype) return false
    if (size <= MAX_SEARCHED_ARRAY && Object.keys(array).length !== size) return false
    const start = this.length
    for (let at = 0; at < size; at++) {
      const item = array[at]
      if (item === undefined && !(at in array)) return false
      this.reserve(0)
      this.byte(44)
      this.value(item, level + 1, under)
    }
    this.close(start, 91)
    return true
  }

  /** Every member was written behind a comma. The first one's becomes the opening bracket. */
  private close(start: number, bracket: number): void {
    this.reserve(0)
    if (this.length === start) this.length++
    this.bytes[start] = bracket
    this.byte(bracket + 2)
  }

  private special(value: unknown, level: number): void {
    if (value === undefined) {
      this.ascii('{"$js":"undefined"}')
      return
    }
    // Real data is full of dates, and each would otherwise need a walk of its own.
    if (isPlainDate(value)) {
      this.ascii('{"$js":"Date","value":')
      this.string(value.toISOString())
      this.byte(125)
      return
    }
    const walk = new Walk(this.limits, this.room - 1024, describeInNode)
    walk.path = this.path.slice(0, level) as object[]
    this.json(walk.take(value))
  }

  json(json: Json): void {
    this.raw(JSON.stringify(json))
  }
}
