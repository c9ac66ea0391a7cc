// Most logged values are plain data. A tape reads such a value once, into a flat list, from which its bytes or its copy
// are then made without running any more of the program's code. It stops at the first thing that is not plain.
import type { Limits } from '../../record/limits.js'
import type { Json } from '../../record/record.js'
import { MAX_LISTED_ARRAY } from '../kinds.js'
import { hasNamedKeys, INSPECT_CUSTOM } from '../peek.js'
import type { Loose } from '../probe.js'

/** These marks stand on the tape for the start and the end of a container. */
export const OPEN_OBJECT = Symbol('{')
export const CLOSE_OBJECT = Symbol('}')
export const OPEN_ARRAY = Symbol('[')
export const CLOSE_ARRAY = Symbol(']')

/** A date as it was when it was read. */
export class TapedDate {
  readonly #text: string | null

  constructor(readonly date: Date) {
    this.#text = Date.prototype.toJSON.call(date)
  }

  get json(): Json {
    return { $js: 'Date', value: this.#text }
  }

  /** Unlike `instanceof`, this asks nothing of a Proxy. */
  static is(value: unknown): value is TapedDate {
    return typeof value === 'object' && value !== null && #text in value
  }
}

type Mark = symbol | TapedDate

/** The slots that one entry takes: a key, which is undefined in an array, and a value or a mark. */
export const ENTRY = 2

const STOPPED = -1
// Up to here, searching the list of objects is quicker than keeping a Set of them.
const MAX_SEARCHED_OBJECTS = 64

// biome-ignore lint/suspicious/noShadowRestrictedNames: V8 removes this very call from a for-in loop, but not Object.hasOwn
const { hasOwnProperty } = Object.prototype

/** The values of one record, one after the other. */
export class Tape {
  /** A closing mark has the key of the entry that it closes. */
  readonly slots: unknown[] = [undefined]
  /** The slots that hold whole values. */
  length = 0
  /** The objects and arrays that were opened, in order. */
  readonly objects: (object | undefined)[] = [undefined]
  /** The UTF-16 units of all keys and strings. */
  units = 0
  /** Set if reading stopped: the slots that were filled by then. The last may hold any value, or what a getter threw. */
  stoppedAt: number | undefined
  threw = false
  private objectCount = 0
  private seen: Set<unknown> | undefined
  private maxBytes = 0

  /** Adds a value, and says whether it was plain data within `depth`. Never throws. */
  add(value: unknown, limits: Limits, depth: number): boolean {
    const { slots, length } = this
    // What these two options show has its rules in the general encoder alone.
    if (limits.hides !== undefined || limits.showHidden) this.stoppedAt ??= length
    if (this.stoppedAt !== undefined) return false
    this.maxBytes = limits.maxBytes
    slots[length] = undefined
    slots[length + 1] = value
    const end = this.follow(value, length + ENTRY, depth)
    if (end === STOPPED) return false
    if (this.units > this.maxBytes) this.stoppedAt = end
    else this.length = end
    return this.stoppedAt === undefined
  }

  /** Lets go of the values, so that a tape that has not stopped can be used again. */
  clear(): void {
    const { slots, objects, length, objectCount } = this
    for (let at = 1; at < length; at += ENTRY) slots[at] = undefined
    for (let at = 0; at < objectCount; at++) objects[at] = undefined
    this.length = this.objectCount = this.units = 0
    this.seen = undefined
  }

  private stop(at: number): number {
    this.stoppedAt = at
    return STOPPED
  }

  /** Deals with the value of the entry that ends at `at`. Like the methods below, returns where the next one goes. */
  private follow(value: unknown, at: number, depth: number): number {
    if (typeof value === 'string') this.units += value.length
    else if (typeof value === 'object') return value === null ? at : this.container(value, at, depth)
    else if (typeof value !== 'number' && typeof value !== 'boolean' && value !== undefined) return this.stop(at)
    return at
  }

  private container(value: object, at: number, depth: number): number {
    // Each entry takes at least a byte.
    if (depth < 0 || this.units + at / ENTRY > this.maxBytes) return this.stop(at)
    let mark: Mark | undefined
    try {
      mark = markFor(value, this.maxBytes)
    } catch {
      // A Proxy threw. The general encoder will say so.
    }
    // A second reading would run its getters again, and the paths through shared objects can be countless.
    if (mark === undefined || (typeof mark === 'symbol' && !this.isNew(value))) return this.stop(at)
    const { slots } = this
    slots[at - 1] = mark
    if (typeof mark !== 'symbol') return at
    const end =
      mark === OPEN_OBJECT ? this.fields(value as Loose, at, depth - 1) : this.items(value as unknown[], at, depth - 1)
    if (end === STOPPED) return STOPPED
    slots[end] = slots[at - ENTRY]
    slots[end + 1] = mark === OPEN_OBJECT ? CLOSE_OBJECT : CLOSE_ARRAY
    return end + ENTRY
  }

  private isNew(object: object): boolean {
    const { objects, objectCount } = this
    if (objectCount < MAX_SEARCHED_OBJECTS) {
      for (let at = 0; at < objectCount; at++) if (objects[at] === object) return false
    } else {
      this.seen ??= new Set(objects.slice(0, objectCount))
      if (this.seen.size === this.seen.add(object).size) return false
    }
    objects[this.objectCount++] = object
    return true
  }

  private fields(object: Loose, start: number, depth: number): number {
    const { slots } = this
    let at = start
    let units = 0
    let isReading = false
    try {
      for (const key in object) {
        if (!hasOwnProperty.call(object, key)) continue
        slots[at] = key
        isReading = true
        const value = object[key]
        isReading = false
        slots[at + 1] = value
        at += ENTRY
        units += key.length
        // The commonest values are dealt with here, which spares them a call.
        if (typeof value === 'string') units += value.length
        else if (typeof value !== 'number' && typeof value !== 'boolean') {
          at = this.follow(value, at, depth)
          if (at === STOPPED) break
        }
      }
    } catch (error) {
      return isReading ? this.stopWith(error, at) : this.stop(at)
    }
    this.units += units
    return at
  }

  private items(array: unknown[], start: number, depth: number): number {
    const { slots } = this
    let at = start
    let isReading = false
    try {
      for (let index = 0, size = array.length; index < size && at !== STOPPED; index++) {
        slots[at] = undefined
        isReading = true
        const value = array[index]
        isReading = false
        if (value === undefined && !(index in array)) return this.stop(at)
        slots[at + 1] = value
        at = typeof value === 'number' ? at + ENTRY : this.follow(value, at + ENTRY, depth)
      }
    } catch (error) {
      return isReading ? this.stopWith(error, at) : this.stop(at)
    }
    return at
  }

  private stopWith(error: unknown, at: number): number {
    this.slots[at + 1] = error
    this.threw = true
    return this.stop(at + ENTRY)
  }
}

/** The mark of a plain object, array or date: one that the general encoder would show without a class or further keys. */
function markFor(value: object, maxBytes: number): Mark | undefined {
  const prototype = Object.getPrototypeOf(value)
  if (Array.isArray(value)) {
    const size = value.length
    // An item and its comma take two bytes.
    if (prototype !== Array.prototype || size * 2 > maxBytes) return undefined
    const hasOthers = size > MAX_LISTED_ARRAY ? hasNamedKeys(value) : Object.keys(value).length !== size
    return hasOthers || Object.getOwnPropertySymbols(value).length > 0 ? undefined : OPEN_ARRAY
  }
  if (prototype === Object.prototype) {
    const hasOthers = 'toJSON' in value || INSPECT_CUSTOM in value || Object.getOwnPropertySymbols(value).length > 0
    return hasOthers ? undefined : OPEN_OBJECT
  }
  return prototype === Date.prototype && Reflect.ownKeys(value).length === 0 ? new TapedDate(value as Date) : undefined
}
