import { escapeKey } from '../record/keys.js'
import type { Limits } from '../record/limits.js'
import { reasonOf } from '../record/reason.js'
import type { Json } from '../record/record.js'
import { Group, type Member, Outline, scalarOf, tag } from './outline.js'
import { isObject, type Loose, reallyHas, silence } from './probe.js'
import { hidesMember, maskText } from './redact.js'

/** Outlines an object. It may throw. */
export type Outliner = (value: object, reader: Reader) => Member

/** What a getter or a method of the program's returned or threw. */
export interface Outcome {
  value: unknown
  threw?: boolean
}

/** The outcomes of one record, by object and key. */
export type Outcomes = Map<object, Map<unknown, Outcome>>

export const REDACTED: Json = Object.freeze({ $js: 'redacted' })

// A string up to this long is not worth cutting within a tag.
const SHORT_TEXT = 64

/** Reads the live values of one record. All of the program's code that encoding runs is run from here, and only once. */
export class Reader {
  /** How deep the members lie that are being read, and the bytes that their value may take. Set by the plan. */
  level = 0
  room = 0
  private readonly known = new Map<object, Member>()

  constructor(
    readonly limits: Limits,
    private readonly outline: Outliner,
    readonly outcomes: Outcomes = new Map(),
  ) {}

  /** Never throws: what cannot be read leaves a marker. */
  take(value: unknown): Member {
    if (isObject(value)) return this.object(value)
    const kind = typeof value
    if (kind === 'bigint' || kind === 'symbol') return tag({ $js: kind, value: this.part(String(value)) }, kind)
    return kind === 'string' ? maskedWith(this.limits, value as string) : scalarOf(value)
  }

  /** The one outline of `value`. */
  object(value: object, outline = this.outline): Member {
    let member = this.known.get(value)
    if (member === undefined) {
      member = this.attempt(() => outline(value, this))
      this.known.set(value, member)
    }
    return member
  }

  attempt<Result>(read: () => Result): Result | Json {
    try {
      return read()
    } catch (error) {
      return { $js: 'thrown', text: maskedWith(this.limits, reasonOf(error)) }
    }
  }

  /** Runs code of the program's, unless this record has run it already. Returns or throws as it did. */
  once(owner: object, key: unknown, run: () => unknown): unknown {
    let outcome = this.outcomes.get(owner)?.get(key)
    if (!outcome) {
      try {
        outcome = { value: silence(run(), owner) }
      } catch (value) {
        outcome = { value, threw: true }
      }
      this.remember(owner, key, outcome)
    }
    if (outcome.threw) throw outcome.value
    return outcome.value
  }

  remember(owner: object, key: unknown, outcome: Outcome): void {
    this.outcomes.set(owner, (this.outcomes.get(owner) ?? new Map()).set(key, outcome))
  }

  /** `holder[key]`. `get` stands in for the access if that has happened already. */
  read(holder: object, key: PropertyKey, get = (): unknown => (holder as Loose)[key]): unknown {
    const own = Object.getOwnPropertyDescriptor(holder, key)
    if (!own || own.get || this.outcomes.get(holder)?.has(key)) return this.once(holder, key, get)
    const value = get()
    // They differ behind a Proxy, whose trap may have made a promise.
    return value === own.value ? value : silence(value, holder, 0)
  }

  /** The method under `key`, if the object really has one. */
  method(value: object, key: PropertyKey): ((...args: unknown[]) => unknown) | undefined {
    const method = reallyHas(value, key) && this.read(value, key)
    return typeof method === 'function' ? (method as () => unknown) : undefined
  }

  /** The value under a key, unless it is a secret. A secret's getter does not run. */
  member(holder: object, key: PropertyKey): Member {
    const { hides } = this.limits
    return this.attempt(() =>
      hides && hidesMember(holder, key, hides, (sibling) => this.read(holder, sibling))
        ? REDACTED
        : this.take(this.read(holder, key)),
    )
  }

  /** A single value within a tag. `key` is its step in the path of a `ref`. */
  part(value: unknown, key?: string): Json | Group {
    if (isObject(value)) return one(() => this.take(value), key)
    const member = this.take(value)
    const isLong = member instanceof Outline || (typeof member === 'string' && member.length > SHORT_TEXT)
    return isLong ? one(() => member, key) : member
  }

  /** The keys that an object shows. */
  keys(object: object): PropertyKey[] {
    if (this.limits.showHidden) return Reflect.ownKeys(object)
    const keys: PropertyKey[] = Object.keys(object)
    for (const symbol of symbolKeys(object)) keys.push(symbol)
    return keys
  }

  /** The members under `keys`. `size` is larger if some are left out. Keys that JSON would not list are written `$js:name`. */
  fields(object: object, keys: readonly PropertyKey[], size = keys.length): Group {
    const names: string[] = []
    const next = (index: number): Member | undefined => {
      const key = keys[index]
      if (key === undefined) return undefined
      const name = maskedWith(this.limits, String(key))
      const hidden =
        this.limits.showHidden && this.attempt(() => Object.getOwnPropertyDescriptor(object, key)?.enumerable) === false
      names.push(typeof key === 'symbol' || hidden ? `$js:${name === '…' ? '… ' : name}` : escapeKey(name))
      return this.member(object, key)
    }
    return new Group('fields', size, next, names)
  }

  /** An array's elements. A run of holes costs one step, however long it is. */
  elements(array: readonly unknown[], size: number): Group {
    const indices: number[] = []
    let filled: string[] | undefined
    let nextFilled = 0
    let at = 0
    const read = (index: number): Member => {
      const start = at++
      if (start !== index) indices[index] = start
      if (start in array) return this.member(array, start)
      filled ??= Object.keys(array)
      while (+filled[nextFilled] <= start) nextFilled++
      at = Math.min(Math.ceil(+filled[nextFilled]) || size, size)
      return { $js: 'holes', count: at - start }
    }
    return new Group('items', size, (index) => (at < size ? this.attempt(() => read(index)) : undefined), indices)
  }

  /** Up to `size` items, or with `entries` that many pairs, of which a secret's value is not looked at. */
  list(kind: 'items' | 'entries', items: Iterable<unknown>, size: number): Group {
    const iterator = items[Symbol.iterator]()
    const isPairs = kind === 'entries'
    let pair: unknown[] = []
    const read = (index: number): Member | undefined => {
      if (isPairs && index % 2) {
        const key = typeof pair[0] === 'symbol' ? pair[0].description : pair[0]
        return typeof key === 'string' && this.limits.hides?.(key) ? REDACTED : this.take(pair[1])
      }
      const { done, value } = iterator.next()
      if (done) return undefined
      pair = value as unknown[]
      return this.take(isPairs ? pair[0] : value)
    }
    return new Group(kind, size, (index) =>
      index < (isPairs ? size * 2 : size) ? this.attempt(() => read(index)) : undefined,
    )
  }
}

/** A group of a single member. */
export function one(read: () => Member, key?: string): Group {
  return new Group('one', 1, (index) => (index ? undefined : read()), key ? [key] : [])
}

export function symbolKeys(object: object): symbol[] {
  return Object.getOwnPropertySymbols(object).filter((key) => Object.prototype.propertyIsEnumerable.call(object, key))
}

/** `text` without the secrets in it. It costs nothing while redaction is off. */
export function maskedWith({ hides }: Limits, text: string): string {
  return hides ? maskText(text, hides) : text
}
