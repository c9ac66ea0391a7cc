// Questions about an object that stay safe when it is a Proxy that answers every key, or throws at unknown ones.
import { clip } from '../record/limits.js'

/** An object whose members are not known beforehand. */
export type Loose = Record<PropertyKey, unknown>

export const INSPECT_CUSTOM = Symbol.for('nodejs.util.inspect.custom')

const MAX_NAME_BYTES = 400
// A Proxy can make up an endless chain of prototypes.
export const MAX_PROTOTYPES = 100
// How many members of what a call returned are searched for promises.
const MAX_SEARCHED_MEMBERS = 100

export function isObject(value: unknown): value is object {
  return typeof value === 'object' ? value !== null : typeof value === 'function'
}

/** A name or a short remark, which stays a string however long it is. */
export function word(text: string): string {
  return clip(text, MAX_NAME_BYTES)
}

const lookUpGetter = (Object.prototype as { __lookupGetter__(key: PropertyKey): object | undefined }).__lookupGetter__

/** The getter, own or inherited, that reading `key` would run. */
export function getterOf(holder: object, key: PropertyKey): object | undefined {
  return lookUpGetter.call(holder, key)
}

/** An own member, if it can be had without running a getter. */
export function storedIn(holder: unknown, key: PropertyKey): unknown {
  try {
    return isObject(holder) ? Object.getOwnPropertyDescriptor(holder, key)?.value : undefined
  } catch {
    // A Proxy threw. The encoder says so where it shows that value.
    return undefined
  }
}

export function isEnumerable(object: object, key: PropertyKey): boolean {
  try {
    return Object.prototype.propertyIsEnumerable.call(object, key)
  } catch {
    // A Proxy threw, as it will again when the member is read.
    return true
  }
}

/** The built-in kind that an object claims to be. Unlike `instanceof`, this holds across realms. */
export function brandOf(value: object, mayRunGetters = true): string {
  try {
    const getter = !mayRunGetters && getterOf(value, Symbol.toStringTag)
    if (getter && !isNative(getter)) return 'Object'
    const claimed = (value as Loose)[Symbol.toStringTag]
    if (typeof claimed === 'string') return word(claimed)
    if (claimed === undefined) {
      const text = Object.prototype.toString.call(value)
      return text === '[object Object]' ? 'Object' : text.slice('[object '.length, -1)
    }
    handleRejection(claimed)
  } catch {
    // A Proxy that throws at unknown keys is of no built-in kind.
  }
  return 'Object'
}

/** Whether the object or one of its prototypes really has `key`, and does not just claim to have every key. */
export function reallyHas(value: object, key: PropertyKey): boolean {
  try {
    if (!(key in value)) return false
  } catch {
    // A Proxy that throws at this question may still answer the next.
  }
  try {
    let at: object | null = value
    for (let step = 0; at && step < MAX_PROTOTYPES; step++, at = Object.getPrototypeOf(at)) {
      if (Object.hasOwn(at, key)) return !Object.hasOwn(at, 'no such key')
    }
  } catch {
    // A Proxy that throws at the question does not have it.
  }
  return false
}

/** Whether a function is the runtime's own, as the `toString` of every plain object is. */
export function isNative(method: object): boolean {
  return Function.prototype.toString.call(method).includes('[native code]')
}

function handleRejection(promise: unknown): void {
  try {
    Promise.prototype.then.call(promise, undefined, () => {})
  } catch {
    // It is no native promise, so the runtime does not report it.
  }
}

/** Whether this is an array, or an object of no class, from any realm. */
function isPlainData(value: object): boolean {
  const prototype = Object.getPrototypeOf(value)
  return Array.isArray(value) || !prototype || !Object.getPrototypeOf(prototype)
}

/** The promises in `value` and in the plain data at its top. No getter runs. */
function promisesIn(value: unknown, left: number): unknown[] {
  const promises: unknown[] = []
  const found = [value]
  try {
    for (const item of found) {
      if (!isObject(item)) continue
      if (item instanceof Promise || (reallyHas(item, 'then') && brandOf(item, false) === 'Promise'))
        promises.push(item)
      else if (left > 0 && (item === value || isPlainData(item))) {
        const keys = Array.isArray(item) ? item.keys() : Reflect.ownKeys(item)
        for (const key of keys) {
          if (left-- <= 0) break
          found.push(Object.getOwnPropertyDescriptor(item, key)?.value)
        }
      }
    }
  } catch {
    // A Proxy threw. The promises that were found until then are all that can be reached.
  }
  return promises
}

/**
 * Passes on what logging got from the program's code, after handling the rejections of the promises in it: nobody else
 * has them, so they would end the program. A promise that `owner` keeps is the program's, and is left as it is.
 */
export function silence<Result>(result: Result, owner?: unknown, members = MAX_SEARCHED_MEMBERS): Result {
  if (!isObject(result)) return result
  const made = promisesIn(result, members)
  const kept = made.length ? promisesIn(owner, MAX_SEARCHED_MEMBERS) : made
  for (const promise of made) if (!kept.includes(promise)) handleRejection(promise)
  return result
}
