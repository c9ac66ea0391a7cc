// Questions about an object that stay safe when it is a Proxy that answers every key, or throws at unknown ones.
import { clip } from '../record/limits.js'

/** An object whose members are not known beforehand. */
export type Loose = Record<PropertyKey, unknown>

export const INSPECT_CUSTOM = Symbol.for('nodejs.util.inspect.custom')

/** Listing an array's keys makes a string of every index, so that is only done for a longer one if it has others. */
export const MAX_LISTED_ARRAY = 1000

const MAX_NAME_BYTES = 400
// A Proxy can make up an endless chain of prototypes.
const MAX_PROTOTYPES = 100
// How many members of what a call returned are searched for promises.
const MAX_SEARCHED_MEMBERS = 100

export function isObject(value: unknown): value is object {
  return Object(value) === value
}

/** A name or a short remark, which stays a string however long it is. */
export function word(text: string): string {
  return clip(text, MAX_NAME_BYTES)
}

/** The name of an object's class; `Object` for plain data of any realm. */
export function className(value: object): string {
  let name = Object.getPrototypeOf(value)?.constructor?.name
  // Some classes have a bare object for a prototype, and put `constructor` on each instance.
  const own = name === 'Object' && Object.getOwnPropertyDescriptor(value, 'constructor')?.value
  if (typeof own === 'function' && own.prototype === Object.getPrototypeOf(value)) name = own.name
  return typeof name === 'string' ? word(name || baseClassName(value)) : 'Object'
}

/** A class that a factory or a mixin made often has no name. It goes by the nearest class above it that has one. */
function baseClassName(value: object): string {
  let at = Object.getPrototypeOf(value)
  for (let step = 0; at && step < MAX_PROTOTYPES; step++, at = Object.getPrototypeOf(at)) {
    const name = at.constructor?.name
    if (name && typeof name === 'string' && name !== 'Object') return name
  }
  return '(anonymous)'
}

/** The built-in kind that an object claims to be. Unlike `instanceof`, this holds across realms. */
export function brandOf(value: object): string {
  try {
    const claimed = (value as Loose)[Symbol.toStringTag]
    if (claimed === undefined) return Object.prototype.toString.call(value).slice('[object '.length, -1)
    if (typeof claimed === 'string') return word(claimed)
    handleRejection(claimed)
  } catch {
    // A Proxy that throws at unknown keys is of no built-in kind.
  }
  return 'Object'
}

/** Whether the object or one of its prototypes really has `key`, and does not just claim to have every key. */
export function reallyHas(value: object, key: PropertyKey): boolean {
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

/** The promises in `value` and in the plain data at its top. No getter runs. */
function promisesIn(value: unknown, left: number): unknown[] {
  const promises: unknown[] = []
  const found = [value]
  try {
    for (const item of found) {
      if (!isObject(item)) continue
      if (item instanceof Promise || (reallyHas(item, 'then') && brandOf(item) === 'Promise')) promises.push(item)
      else if (left > 0 && (item === value || /^(Object|Array)$/.test(className(item)))) {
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
