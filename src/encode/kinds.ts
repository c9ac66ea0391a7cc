// Decides what kind of thing an object is, and what there is to show of it.
import { isIndex } from '../record/keys.js'
import { outlineBuiltIn, someFields } from './built-ins.js'
import { type Group, type Member, Outline, tag } from './outline.js'
import { brandOf, className, isNative, isObject, MAX_LISTED_ARRAY, reallyHas } from './probe.js'
import { one, type Reader, symbolKeys } from './reader.js'
import { xmlText } from './xml.js'

/** What only a platform knows about objects. Each function passes with `undefined`. */
export interface PlatformKinds {
  /** Is asked before the built-in kinds and `toJSON`. */
  special?(value: object, reader: Reader, name: string, brand: string): Member | undefined
  /** Is asked after them. With `isNamed`, the class's name will stand in front of the result. */
  custom?(value: object, reader: Reader, name: string, isNamed?: boolean): Member | undefined
  /** The object behind a Proxy. */
  targetOf?(value: object): object | undefined
  /** Whether a long array has more than its elements. */
  hasNamedKeys?(array: unknown[]): boolean
}

/** A class with a name this short has probably lost its real one to a minifier. */
const MINIFIED_NAME = 2
/** An instance with more fields than this shows its `_private` ones last, so that a reader gets to the others. */
const MAX_UNSORTED_FIELDS = 20

/** An object's own fields, as a class instance's unless `name` is `Object`. */
export function outlineFields(fields: Group, name: string, size = fields.size): Outline {
  return new Outline(name === 'Object' ? fields : { $js: 'instance', name, fields }, name, size, 'fields')
}

function ownFields(value: object, reader: Reader, name = 'Object'): Group {
  const keys = reader.keys(value)
  const rank = (key: PropertyKey): number => Number(typeof key !== 'string' || key[0] === '_')
  if (name !== 'Object' && keys.length > MAX_UNSORTED_FIELDS) keys.sort((a, b) => rank(a) - rank(b))
  return reader.fields(value, keys)
}

/** Text that an object gave for itself. With `isNamed`, it need not begin with the name a second time. */
export function outlineText(text: string, reader: Reader, name: string, isNamed?: boolean): Member {
  const rest = text.slice(name.length)
  const isRepeated = isNamed && text.startsWith(name) && /^ ?[<{([]/.test(rest)
  return tag({ $js: 'text', text: reader.part(isRepeated ? rest.trimStart() : text) }, name)
}

export function outlineObject(value: object, reader: Reader, platform: PlatformKinds): Member {
  const prototype = Object.getPrototypeOf(value)
  const isPlain = prototype === Object.prototype && typeof value === 'object'
  let name = isPlain ? 'Object' : className(value)
  if (Array.isArray(value)) return outlineArray(value, reader, prototype ? name : 'Array', platform)
  const brand = isPlain && !reallyHas(value, Symbol.iterator) ? name : brandOf(value)
  if (!isPlain) {
    if (name.length <= MINIFIED_NAME && brand !== 'Object') name = brand
    try {
      const known = platform.special?.(value, reader, name, brand) ?? outlineBuiltIn(value, reader, name, brand)
      if (known !== undefined) return known
      const xml = name !== 'Object' && reallyHas(value, 'nodeType') && xmlText(value, reader.limits, reader.room)
      if (typeof xml === 'string') return tag({ $js: 'xml', text: reader.part(xml) }, name)
    } catch {
      // A Proxy is in the way, or it only claims to be of that kind. What it has of its own can then still be shown.
      const target = platform.targetOf?.(value)
      if (target) return reader.object(target)
    }
  }
  const toJSON = reader.method(value, 'toJSON')
  // A `toJSON` that is inherited belongs to a class, even if that has no name.
  const owner = toJSON && !isPlain && name === 'Object' && !Object.hasOwn(value, 'toJSON') ? '(anonymous)' : name
  const shown = toJSON ? outlineToJson(value, toJSON, reader, owner, platform) : platform.custom?.(value, reader, name)
  if (shown !== undefined) return shown
  const fields = ownFields(value, reader, name)
  // These two are written as plain data, so their kind has to ride beside them.
  const kind = prototype ? brand === 'Arguments' && brand : `${brand}: null prototype`
  return kind
    ? new Outline({ $js: 'standIn', name: `[${kind}]`, value: fields }, name, fields.size, 'fields')
    : outlineFields(fields, name)
}

/** Passes if `toJSON` returns the object itself. */
function outlineToJson(
  value: object,
  toJSON: (key: string) => unknown,
  reader: Reader,
  name: string,
  platform: PlatformKinds,
): Member | undefined {
  let result: unknown
  const thrown = reader.attempt(() => {
    result = reader.once(value, toJSON, () => toJSON.call(value, ''))
  })
  if (result === value) return undefined
  if (result != null) {
    const isAnonymous = name === 'Object' || (isObject(result) && className(result) === name)
    return outlineReplacement(result, reader, name, !isAnonymous)
  }
  // The record keeps what `toJSON` gave, and readers see what the class has to say about it.
  const written = thrown ?? (reader.take(result) as Exclude<Member, Outline>)
  const shown = reader.attempt(
    () => platform.custom?.(value, reader, name, true) ?? outlineToString(value, reader, name),
  )
  if (shown === undefined) return name === 'Object' ? written : { $js: 'standIn', name, value: written }
  return tag(
    { $js: 'standIn', name, value: one(() => shown), written },
    name,
    shown instanceof Outline ? shown.size && 1 : 0,
  )
}

function outlineToString(value: object, reader: Reader, name: string): Member | undefined {
  const method = reader.method(value, 'toString')
  const text = method && !isNative(method) && reader.once(value, method, () => method.call(value))
  return typeof text === 'string' ? outlineText(text, reader, name, true) : undefined
}

/** What an object asked to be shown as. `isNamed` keeps its class in front of that. */
export function outlineReplacement(result: unknown, reader: Reader, name: string, isNamed?: boolean): Member {
  if (!isObject(result)) {
    return isNamed ? tag({ $js: 'standIn', name, value: reader.part(result) }, name) : reader.take(result)
  }
  // As in JSON.stringify, `toJSON` is not asked twice: a copy of the object often carries it along.
  // Nor does it need a second name if it has no prototype.
  const isCopy =
    className(result) === 'Object' &&
    !Array.isArray(result) &&
    (reallyHas(result, 'toJSON') || (isNamed && !Object.getPrototypeOf(result)))
  const value = one(() =>
    isCopy ? reader.object(result, () => outlineFields(ownFields(result, reader), 'Object')) : reader.take(result),
  )
  return new Outline(isNamed ? { $js: 'standIn', name, value } : value, name, 1, 'values')
}

function outlineArray(array: unknown[], reader: Reader, name: string, platform: PlatformKinds): Member {
  const size = array.length
  const isListed = size <= MAX_LISTED_ARRAY || platform.hasNamedKeys?.(array)
  const keys = isListed ? reader.keys(array) : symbolKeys(array)
  // Indices come first, so the last key tells whether there are others.
  const named = keys.at(-1) === `${size - 1}` ? [] : keys.filter((key) => !isIndex(String(key)))
  const items = reader.elements(array, size)
  const isBare = name === 'Array' && !named.length
  const template = isBare ? items : { $js: 'array', name, size, items, fields: someFields(array, reader, named) }
  return new Outline(template, name, size + named.length, 'items')
}
