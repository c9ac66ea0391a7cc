import type { Json } from '../core/record.js'
import { JsonWriter, TOO_LONG } from './json-writer.js'
import type { Limits } from './limits.js'
import { describeInNode, INSPECT_CUSTOM } from './node-kinds.js'
import { escapeKey, MAX_SEARCHED_ARRAY, reasonOf, Walk } from './walk.js'

type Plain = Record<string | symbol, unknown>

// biome-ignore lint/suspicious/noShadowRestrictedNames: V8 removes this very call from a for-in loop, but not Object.hasOwn
const { hasOwnProperty } = Object.prototype

/**
 * The fast way from a value to bytes. It knows plain data only, and hands anything else to a `Walk`,
 * whose result for plain data it must match. It never cuts for size: it throws `TOO_LONG`.
 */
export class ValueWriter extends JsonWriter {
  limits!: Limits
  /** The open objects, up to the current level. */
  private readonly path: (object | undefined)[] = []

  value(value: unknown, level: number): void {
    if (typeof value === 'string') this.string(value)
    else if (typeof value === 'number' && value - value === 0 && (value !== 0 || 1 / value > 0)) this.number(value)
    else if (typeof value === 'boolean') this.ascii(value ? 'true' : 'false')
    else if (value === null) this.ascii('null')
    else if (typeof value !== 'object' || !this.container(value, level)) this.special(value, level)
  }

  /** Lets go of the objects that a throw left open. */
  forget(): void {
    this.path.length = 0
  }

  private container(value: object, level: number): boolean {
    const { path } = this
    if (level > this.limits.depth) return false
    for (let at = 0; at < level; at++) if (path[at] === value) return false
    const start = this.length
    path[level] = value
    try {
      const prototype = Object.getPrototypeOf(value)
      if (prototype === Object.prototype) return this.object(value as Plain, level)
      return prototype === Array.prototype && Array.isArray(value) && this.array(value, level)
    } catch (error) {
      // A proxy threw, and the walk will leave its marker.
      if (error === TOO_LONG) throw error
      this.length = start
      return false
    } finally {
      path[level] = undefined
    }
  }

  private object(object: Plain, level: number): boolean {
    if (object.toJSON !== undefined || object[INSPECT_CUSTOM] !== undefined) return false
    if (Object.getOwnPropertySymbols(object).length > 0) return false
    const { hides } = this.limits
    let separator = 123
    for (const key in object) {
      if (!hasOwnProperty.call(object, key)) continue
      this.byte(separator)
      separator = 44
      this.string(key.charCodeAt(0) === 36 ? escapeKey(key) : key)
      this.byte(58)
      if (hides?.(key)) {
        this.ascii('{"$js":"redacted"}')
        continue
      }
      let member: unknown
      try {
        member = object[key]
      } catch (error) {
        this.json({ $js: 'thrown', text: reasonOf(error) })
        continue
      }
      this.value(member, level + 1)
    }
    this.reserve(0)
    if (separator === 123) this.byte(123)
    this.byte(125)
    return true
  }

  private array(array: unknown[], level: number): boolean {
    const size = array.length
    if (size <= MAX_SEARCHED_ARRAY && Object.keys(array).length !== size) return false
    const start = this.length
    this.byte(91)
    for (let at = 0; at < size; at++) {
      const item = array[at]
      if (item === undefined && !(at in array)) {
        this.length = start
        return false
      }
      this.reserve(0)
      if (at > 0) this.byte(44)
      this.value(item, level + 1)
    }
    this.reserve(0)
    this.byte(93)
    return true
  }

  private special(value: unknown, level: number): void {
    if (value === undefined) {
      this.ascii('{"$js":"undefined"}')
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
