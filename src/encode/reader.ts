// What the rules for the kinds of object read the program's values with. There are two readers: the walk copies
// members at once, and the plan's outliner leaves them for later. The rules do not know which one they have.
import type { Limits } from '../record/limits.js'
import { reasonOf } from '../record/reason.js'
import type { Json } from '../record/record.js'
import { classGetters } from './classes.js'
import { ElementGroup, FieldGroup, type Group, ListGroup, SingleGroup } from './groups.js'
import type { Outcomes } from './outcomes.js'
import type { Machinery } from './plan/machinery.js'
import type { Outline } from './plan/outline.js'
import { getterOf, isEnumerable, isNative, isObject, type Loose, reallyHas, silence, storedIn } from './probe.js'
import { hidesElement, hidesField, masked } from './secrets.js'
import { cut, type Fields, redacted, scalarOf } from './tags.js'

/** A finished value or, for the plan, an object that has yet to be opened. */
export type Member = Json | Outline

/** Says what there is to show of an object. It may throw. */
export type Rule = (value: object, reader: Reader) => Member

/** What only a platform knows about objects. Each function that returns undefined leaves the object to the next rule. */
export interface Platform {
  /** Is asked before the built-in kinds and `toJSON`. */
  special?(value: object, reader: Reader, name: string, brand: string): Member | undefined
  /** Is asked after them. With `isNamed`, the class's name will stand in front of the result. */
  custom?(value: object, reader: Reader, name: string, isNamed?: boolean): Member | undefined
  /** The text that an error's `inspect.custom` gives. */
  errorText?(error: object, reader: Reader): string | undefined
  /** The object behind a Proxy. */
  targetOf?(value: object): object | undefined
  /** Whether a long array has more than its elements. */
  hasNamedKeys?(array: unknown[]): boolean
  /** Whether this is one of the runtime's own modules or global objects, or the prototype of one of its classes. */
  isRuntime?(value: object): boolean
  /** Closes the insides of frameworks early, for one plan. A console shows them folded, so pages go without. */
  machinery?(limits: Limits): Machinery | undefined
}

/** The bytes that a value may take. */
export interface Space {
  /** Exact, and slow to work out. Only a value near its limit needs it. */
  readonly room: number
  /** At most `room`, and known at once. */
  readonly leastRoom: number
  /** Whether the value only goes to the byte writer, and so may hold rows. */
  readonly isForLine?: boolean
}

/** What `read` gives for a getter that is not to run. */
export const UNREAD = Symbol('[Getter]')

// A string up to this long is not worth cutting within a tag.
const SHORT_TEXT = 64
/** An instance with more fields than this shows its `_private` ones last, so that a reader gets to the others. */
export const MAX_UNSORTED_FIELDS = 20

export function privateLast(a: PropertyKey, b: PropertyKey): number {
  return Number(typeof a !== 'string' || a[0] === '_') - Number(typeof b !== 'string' || b[0] === '_')
}

/** All of the program's code that encoding runs is run from here, and only once for a record. */
export abstract class Reader {
  /** How deep the members lie that are being read. */
  level = 0

  constructor(
    readonly limits: Limits,
    readonly platform: Platform,
    readonly outcomes: Outcomes,
    public space: Space,
  ) {}

  /** What `rule` makes of `value`. Never throws. */
  abstract object(value: object, rule?: Rule): Member

  /**
   * Ends a rule. The other arguments are what the marker says if the object stays closed. For the unit `fields`, `size`
   * defaults to their number, and else to 0. An object of size 0 is never closed for its depth.
   */
  abstract tag(json: object, name?: string, unit?: string, size?: number): Member

  /** Has the group's members added, now or later. */
  protected abstract fill(group: Group): void

  /** The most UTF-16 units that can be shown of the next string. */
  protected abstract get longestText(): number

  /** Called before another reader reads values for the same record. */
  share(): void {}

  /** Never throws: what cannot be read leaves a marker. */
  take(value: unknown): Member {
    switch (typeof value) {
      case 'string':
        return this.text(value)
      case 'object':
      case 'function':
        return value === null ? null : this.object(value)
      case 'bigint':
      case 'symbol':
        if (value === UNREAD) return { $js: 'text', text: UNREAD.description }
        return this.tag(this.put({ $js: typeof value }, 'value', String(value)), typeof value)
      default:
        // `document.all` is an object that claims to be undefined.
        return scalarOf(value)
    }
  }

  /** A string without its secrets. Of one that is too long to show, only the start is searched. */
  protected text(text: string): Json {
    const { redactor } = this.limits
    if (!redactor || text.length <= this.longestText) return this.mask(text)
    const start = redactor.maskStart(text, this.longestText)
    if (!text.startsWith(start.text)) this.outcomes.secrets++
    return start.more ? cut(start.more, 'characters', { text: start.text }) : start.text
  }

  mask(text: string): string {
    const shown = masked(this.limits, text)
    if (shown !== text) this.outcomes.secrets++
    return shown
  }

  secret(): Json {
    this.outcomes.secrets++
    return redacted()
  }

  thrown(error: unknown): Json {
    return this.tag({ $js: 'thrown', text: this.mask(reasonOf(error)) }) as Json
  }

  /** `holder[key]`, or `UNREAD`. */
  read(holder: object, key: PropertyKey): unknown {
    const getter = getterOf(holder, key)
    // A getter may have replaced itself with its result.
    if (getter || this.outcomes.has(holder, key)) {
      if (getter && !this.mayRun(getter, holder, key)) return UNREAD
      return this.outcomes.once(holder, key, () => (holder as Loose)[key])
    }
    const value = (holder as Loose)[key]
    // They differ behind a Proxy, whose trap may have made a promise.
    return typeof value !== 'object' || value === storedIn(holder, key) ? value : silence(value, holder, 0)
  }

  private mayRun(getter: object, holder: object, key: PropertyKey): boolean {
    // Newer versions of V8 keep a stack behind a getter of their own.
    if (key === 'stack' && isNative(getter)) return true
    if (this.limits.getters === 'none') return false
    // The runtime's modules and globals load code and open streams in theirs.
    return holder !== globalThis && !(Object.hasOwn(holder, key) && this.platform.isRuntime?.(holder))
  }

  /** With `getters: 'none'`, the object behind a Proxy, so that no trap runs. Any other value as it is. */
  unwrapped<Value>(value: Value): Value {
    return ((this.limits.getters === 'none' && isObject(value) && this.platform.targetOf?.(value)) || value) as Value
  }

  /** A member that may tell whether the one beside it is a secret. */
  neighbour(holder: object, key: PropertyKey): unknown {
    return this.read(holder, key)
  }

  /** The method under `key`, if the object really has one. */
  method(value: object, key: PropertyKey): ((...args: unknown[]) => unknown) | undefined {
    const method = reallyHas(value, key) && this.neighbour(value, key)
    return typeof method === 'function' ? (method as () => unknown) : undefined
  }

  /** The value under a key, unless it is a secret. A secret's getter does not run. Never throws. */
  field(holder: object, key: PropertyKey): Member {
    try {
      return hidesField(holder, key, this) ? this.secret() : this.take(this.read(holder, key))
    } catch (error) {
      return this.thrown(error)
    }
  }

  element(array: readonly unknown[], index: number): Member {
    const { redactor } = this.limits
    if (redactor) {
      const previous = index && this.neighbour(array, index - 1)
      if (hidesElement(array, previous, this.unwrapped(storedIn(array, index)), redactor)) return this.secret()
    }
    return this.take(this.read(array, index))
  }

  /** The keys that an object shows. `symbols` are all of its own. */
  keys(object: object, symbols = Object.getOwnPropertySymbols(object)): PropertyKey[] {
    const { showHidden, getters } = this.limits
    const keys: PropertyKey[] = showHidden ? Object.getOwnPropertyNames(object) : Object.keys(object)
    if (getters === 'all') for (const key of classGetters(object, this.platform.isRuntime)) keys.push(key)
    for (const symbol of symbols) if (showHidden || isEnumerable(object, symbol)) keys.push(symbol)
    return keys
  }

  /** The members under `keys`. `size` is larger if some are left out. */
  fields(object: object, keys: readonly PropertyKey[], size = keys.length): Fields {
    const group = new FieldGroup(object, keys, size)
    this.fill(group)
    return group.json
  }

  /** All that an object of the class `name` shows. */
  ownFields(object: object, name: string, symbols: symbol[]): Fields {
    const keys = this.keys(object, symbols)
    if (name !== 'Object' && keys.length > MAX_UNSORTED_FIELDS) keys.sort(privateLast)
    return this.fields(object, keys)
  }

  /** Adds to `tag` the fields that an object has beside its contents, if there are any. */
  withFields(tag: Fields, object: object, keys = this.keys(object)): Fields {
    if (keys.length) tag.fields = this.fields(object, keys)
    return tag
  }

  /** Starts the tag of a class instance, before its fields are read. */
  instance(name: string): Fields {
    return { $js: 'instance', name, fields: undefined }
  }

  /** An instance that shows the members under `keys`, and counts the others up to `size`. */
  view(object: object, name: string, keys: readonly PropertyKey[], size = keys.length): Member {
    const tag = this.instance(name)
    tag.fields = this.fields(object, keys, size)
    return this.tag(tag, name, 'fields', keys.length)
  }

  elements(array: readonly unknown[], size: number): Member[] {
    const group = new ElementGroup(array, size)
    this.fill(group)
    return group.json
  }

  list(kind: 'items' | 'entries', items: Iterable<unknown>, size: number): Member[] {
    const group = new ListGroup(kind, items, size)
    this.fill(group)
    return group.json
  }

  /** Sets a member of `tag` to what `get` reads. `key` is its step in the path of a `ref`. Returns the tag. */
  putLater(tag: Fields, slot: string, get: () => Member, key?: string): Fields {
    this.fill(new SingleGroup(tag, slot, get, key))
    return tag
  }

  /** Sets a member of `tag` to a value of the program's. Returns the tag. */
  put(tag: Fields, slot: string, value: unknown, key?: string): Fields {
    const text = typeof value === 'bigint' || typeof value === 'symbol' ? String(value) : value
    if (typeof text === 'string' ? text.length > SHORT_TEXT : isObject(value))
      return this.putLater(tag, slot, () => this.take(value), key)
    tag[slot] = this.take(value)
    return tag
  }
}
