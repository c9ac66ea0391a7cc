// Decides what kind of thing an object is, and what there is to show of it.
import { isIndex } from '../../record/keys.js'
import { className, classOf } from '../classes.js'
import { brandOf, INSPECT_CUSTOM, isEnumerable, isNative, isObject, reallyHas, storedIn } from '../probe.js'
import type { Member, Reader } from '../reader.js'
import type { Fields } from '../tags.js'
import { readBuiltIn } from './built-ins.js'
import { readHostObject } from './web.js'
import { xmlText } from './xml.js'

/** A class with a name this short has probably lost its real one to a minifier. */
const MINIFIED_NAME = 2
/** Listing an array's keys makes a string of every index, so that is only done for a longer one if it has others. */
const MAX_LISTED_ARRAY = 1000

/** The rule for any object. Plain data, which most are, leaves it first. */
export function readObject(value: object, reader: Reader): Member {
  const target = reader.unwrapped(value)
  if (target !== value) return reader.object(target)
  const prototype = Object.getPrototypeOf(value)
  if (Array.isArray(value)) return readArray(value, reader, prototype)
  if (prototype !== Object.prototype || typeof value !== 'object') return readInstance(value, reader, prototype)
  const symbols = Object.getOwnPropertySymbols(value)
  if (symbols.length === 0 && !mayHaveToJson(value) && !(INSPECT_CUSTOM in prototype))
    return reader.tag(reader.ownFields(value, 'Object', symbols), 'Object', 'fields')
  const brand = symbols.includes(Symbol.iterator) ? brandOf(value, reader.limits.getters !== 'none') : 'Object'
  return readOwn(value, reader, prototype, 'Object', brand)
}

function mayHaveToJson(value: object): boolean {
  try {
    return 'toJSON' in value
  } catch {
    return true
  }
}

/** An object's own fields, whatever they are named. */
export function readFields(value: object, reader: Reader): Member {
  return reader.tag(reader.ownFields(value, 'Object', Object.getOwnPropertySymbols(value)), 'Object', 'fields')
}

function readInstance(value: object, reader: Reader, prototype: object | null): Member {
  const { platform } = reader
  const mayRunGetters = reader.limits.getters !== 'none'
  let { name, base } = classOf(value, prototype, mayRunGetters)
  const brand = base && name.length > MINIFIED_NAME ? base : brandOf(value, mayRunGetters)
  if (name.length <= MINIFIED_NAME && brand !== 'Object') name = brand
  try {
    const known =
      (base ? undefined : platform.special?.(value, reader, name, brand)) ??
      readBuiltIn(value, reader, name, base ?? brand)
    if (known !== undefined) return known
    const xml = mayRunGetters && name !== 'Object' && reallyHas(value, 'nodeType') && xmlText(value, reader)
    if (typeof xml === 'string') return reader.tag(reader.put({ $js: 'xml' }, 'text', xml), name)
  } catch {
    // A Proxy is in the way, or it only claims to be of that kind. What it has of its own can then still be shown.
    const target = platform.targetOf?.(value)
    if (target) return reader.object(target)
  }
  return readOwn(value, reader, prototype, name, brand)
}

/** An object of no built-in kind: as it asks to be shown, or else by its fields. */
function readOwn(value: object, reader: Reader, prototype: object | null, name: string, brand: string): Member {
  const toJSON = reader.limits.useToJSON !== false && reader.method(value, 'toJSON')
  // A `toJSON` that is inherited belongs to a class, even if that has no name.
  const isOfClass = toJSON && name === 'Object' && prototype !== Object.prototype && !Object.hasOwn(value, 'toJSON')
  const shown = toJSON
    ? readToJson(value, toJSON, reader, isOfClass ? '(anonymous)' : name)
    : reader.platform.custom?.(value, reader, name)
  if (shown !== undefined) return shown
  const hosted = brand === 'Object' ? undefined : readHostObject(value, reader, name)
  if (hosted !== undefined) return hosted
  // These two are written as plain data, so their kind has to ride beside them.
  const kind = prototype ? brand === 'Arguments' && brand : `${brand}: null prototype`
  if (!kind && name === 'Object') return readFields(value, reader)
  const tag = kind ? { $js: 'standIn', name: `[${kind}]` } : reader.instance(name)
  tag[kind ? 'value' : 'fields'] = reader.ownFields(value, name, Object.getOwnPropertySymbols(value))
  return reader.tag(tag, name, 'fields')
}

/** Text that an object gave for itself. With `isNamed`, it need not begin with the name a second time. */
export function textTag(text: string, reader: Reader, name: string, isNamed?: boolean): Fields {
  const rest = text.slice(name.length)
  const isRepeated = isNamed && text.startsWith(name) && /^ ?[<{([]/.test(rest)
  return reader.put({ $js: 'text' }, 'text', isRepeated ? rest.trimStart() : text)
}

/** Returns undefined if `toJSON` returns the object itself. */
function readToJson(value: object, toJSON: (key: string) => unknown, reader: Reader, name: string): Member | undefined {
  let result: unknown
  let written: Member | undefined
  try {
    result = reader.outcomes.once(value, toJSON, () => reader.unwrapped(toJSON.call(value, '')))
  } catch (error) {
    written = reader.thrown(error)
  }
  if (result === value) return undefined
  if (result != null) {
    const isAnonymous = name === 'Object' || (isObject(result) && className(result) === name)
    return readReplacement(result, reader, name, !isAnonymous, countUnshown(value, result))
  }
  // The record keeps what `toJSON` gave, and readers see what the class has to say about it.
  written ??= reader.take(result)
  let shown: Member | undefined
  try {
    shown = reader.platform.custom?.(value, reader, name, true) ?? readToString(value, reader, name)
  } catch (error) {
    shown = reader.thrown(error)
  }
  if (shown === undefined) return name === 'Object' ? written : reader.tag({ $js: 'standIn', name, value: written })
  const tag = reader.putLater({ $js: 'standIn', name }, 'value', () => shown)
  tag.written = written
  return reader.tag(tag, name, 'values', (shown as { size?: number } | null)?.size ? 1 : 0)
}

/** The public fields that the result of `toJSON` lacks. A string, a number or a list stands for all of the object. */
function countUnshown(value: object, result: unknown): number {
  if (!isObject(result) || Array.isArray(result)) return 0
  const isUnshown = (key: string): boolean =>
    key[0] !== '_' && key[0] !== '$' && !reallyHas(result, key) && typeof storedIn(value, key) !== 'function'
  return Object.keys(value).filter(isUnshown).length
}

function readToString(value: object, reader: Reader, name: string): Member | undefined {
  const method = reader.method(value, 'toString')
  const text = method && !isNative(method) && reader.outcomes.once(value, method, () => method.call(value))
  return typeof text === 'string' ? reader.tag(textTag(text, reader, name, true), name) : undefined
}

/** What an object asked to be shown as. `isNamed` keeps its class in front of that. */
export function readReplacement(result: unknown, reader: Reader, name: string, isNamed?: boolean, unshown = 0): Member {
  const tag: Fields = { $js: 'standIn', name: isNamed ? name : '' }
  if (!isObject(result)) return isNamed ? reader.tag(reader.put(tag, 'value', result), name) : reader.take(result)
  // As in JSON.stringify, `toJSON` is not asked twice: a copy of the object often carries it along.
  // Nor does it need a second name if it has no prototype.
  const isCopy =
    className(result, reader.limits.getters !== 'none') === 'Object' &&
    !Array.isArray(result) &&
    (reallyHas(result, 'toJSON') || (isNamed && !Object.getPrototypeOf(result)))
  if (unshown) tag.unshown = unshown
  reader.putLater(tag, 'value', () => reader.object(result, isCopy ? readFields : undefined))
  return reader.tag(tag, name, 'values', 1)
}

function readArray(array: unknown[], reader: Reader, prototype: object | null): Member {
  const isBuiltIn = prototype === Array.prototype || !prototype
  const name = isBuiltIn ? 'Array' : className(array, reader.limits.getters !== 'none')
  const size = array.length
  const keys =
    size <= MAX_LISTED_ARRAY || reader.platform.hasNamedKeys?.(array)
      ? reader.keys(array)
      : Object.getOwnPropertySymbols(array).filter((key) => isEnumerable(array, key))
  // Indices come first, so the last key tells whether there are others.
  const hasOthers = keys.length > 0 && keys[keys.length - 1] !== `${size - 1}`
  const named = hasOthers ? keys.filter((key) => !isIndex(String(key))) : undefined
  const items = reader.elements(array, size)
  if (name === 'Array' && !named?.length) return reader.tag(items, name, 'items', size)
  const tag = reader.withFields({ $js: 'array', name, size, items }, array, named ?? [])
  return reader.tag(tag, name, 'items', size + (named?.length ?? 0))
}
