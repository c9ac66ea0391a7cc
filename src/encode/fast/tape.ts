// Most logged values are plain data. A tape reads such a value once, into a flat list, from which its bytes or its copy
// are then made without running any more of the program's code. It stops at the first thing that is not plain.

import { type Limits, MAX_BYTES_PER_UNIT } from '../../record/limits.js'
import type { Json } from '../../record/record.js'
import { scalarOf } from '../outline.js'
import { hasNamedKeys } from '../peek.js'
import { INSPECT_CUSTOM, type Loose, MAX_LISTED_ARRAY, silence } from '../probe.js'
import { ENTRY, GAVE_UP, MAX_ENTRY_BYTES, MAX_SEARCHED_OBJECTS } from './constants.js'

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

/** What the record holds for a value on a tape that is no container. */
export function leafOf(value: unknown): Json {
  return TapedDate.is(value) ? value.json : scalarOf(value)
}

type Mark = symbol | TapedDate

// biome-ignore lint/suspicious/noShadowRestrictedNames: V8 removes this very call from a for-in loop, but not Object.hasOwn
const { hasOwnProperty } = Object.prototype

/** The values of one record, one after the other. */
export class Tape {
  /** A closing mark has the key of the entry that it closes. */
  readonly slots: unknown[] = [undefined]
  /** The slots that hold whole values. */
  length = 0
  /** The objects and arrays that were opened, in order. */
  readonly objects: object[] = []
  /** The UTF-16 units of all keys and strings. */
  units = 0
  /** Set if reading stopped: the slots that were filled by then. The last may hold any value, or what a getter threw. */
  stoppedAt: number | undefined
  threw = false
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
    if (end === GAVE_UP) return false
    if (this.units > this.maxBytes) this.stoppedAt = end
    else this.length = end
    return this.stoppedAt === undefined
  }

  /** The most bytes that the values can take. */
  get mostBytes(): number {
    return this.units * MAX_BYTES_PER_UNIT + (this.length / ENTRY) * MAX_ENTRY_BYTES
  }

  /** Lets go of the values, so that a tape that has not stopped can be used again. */
  clear(): void {
    const { slots, length, objects } = this
    for (let at = 1; at < length; at += ENTRY) slots[at] = undefined
    // A new array, or one whose length is set to 0, would have to get its memory again at the next call.
    while (objects.length > 0) objects.pop()
    this.length = this.units = 0
    this.seen = undefined
  }

  private stop(at: number): number {
    this.stoppedAt = at
    return GAVE_UP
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
    if (end === GAVE_UP) return GAVE_UP
    slots[end] = slots[at - ENTRY]
    slots[end + 1] = mark === OPEN_OBJECT ? CLOSE_OBJECT : CLOSE_ARRAY
    return end + ENTRY
  }

  private isNew(object: object): boolean {
    const { objects } = this
    if (objects.length >= MAX_SEARCHED_OBJECTS) {
      this.seen ??= new Set(objects)
      if (this.seen.size === this.seen.add(object).size) return false
    } else if (objects.length > 0 && objects.includes(object)) return false
    objects.push(object)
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
          if (at === GAVE_UP) break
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
      for (let index = 0, size = array.length; index < size && at !== GAVE_UP; index++) {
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
  // `getPrototypeOf` would be a call into the runtime, which takes as long as reading four members.
  const maker: unknown = value.constructor
  if (maker === Object) {
    const isSpecial =
      'toJSON' in value || INSPECT_CUSTOM in value || Symbol.toStringTag in value || Array.isArray(value)
    return isSpecial || hasSymbols(value) ? undefined : OPEN_OBJECT
  }
  if (maker === Array && Array.isArray(value)) {
    const size = value.length
    // An item and its comma take two bytes.
    if (size * 2 > maxBytes || hasSymbols(value)) return undefined
    return (size > MAX_LISTED_ARRAY ? hasNamedKeys(value) : Object.keys(value).length !== size) ? undefined : OPEN_ARRAY
  }
  if (maker === Date) return Reflect.ownKeys(value).length === 0 ? new TapedDate(value as Date) : undefined
  // A Proxy may answer every key with a promise.
  silence(maker, value, 0)
  return undefined
}

/** A third of a small object's cost, and no cheaper test exists. Without it, symbol keys would be lost unmarked. */
function hasSymbols(value: object): boolean {
  return Object.getOwnPropertySymbols(value).length > 0
}
