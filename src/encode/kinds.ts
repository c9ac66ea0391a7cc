// Decides what kind of thing an object is, and what there is to show of it.
import { outlineBuiltIn, someFields } from './built-ins.js'
import { type Group, type Member, Outline, tag } from './outline.js'
import { brandOf, className, isNative, isObject, reallyHas } from './probe.js'
import { one, type Reader, symbolKeys } from './reader.js'
import { xmlText } from './xml.js'

/** What only a platform knows about objects. Each function passes with `undefined`. */
export interface PlatformKinds {
  /** Is asked before the built-in kinds and `toJSON`. */
  special?(value: object, reader: Reader, name: string, brand: string): Member | undefined
  /** Is asked after them. */
  custom?(value: object, reader: Reader, name: string): Member | undefined
  /** Whether a long array has more than its elements. */
  hasNamedKeys?(array: unknown[]): boolean
}

/** Listing an array's keys makes a string of every index, so that is only done for a longer one if it has others. */
export const MAX_LISTED_ARRAY = 1000

/** An object's own fields, as a class instance's unless `name` is `Object`. */
export function outlineFields(fields: Group, name: string, size = fields.size): Outline {
  return new Outline(name === 'Object' ? fields : { $js: 'instance', name, fields }, name, size, 'fields')
}

function ownFields(value: object, reader: Reader): Group {
  return reader.fields(value, reader.keys(value))
}

export function outlineObject(value: object, reader: Reader, platform: PlatformKinds): Member {
  const prototype = Object.getPrototypeOf(value)
  const isPlain = prototype === Object.prototype && typeof value === 'object'
  const name = isPlain ? 'Object' : className(value)
  if (Array.isArray(value)) return outlineArray(value, reader, prototype ? name : 'Array', platform)
  const brand = isPlain && !reallyHas(value, Symbol.iterator) ? name : brandOf(value)
  if (!isPlain) {
    try {
      const known = platform.special?.(value, reader, name, brand) ?? outlineBuiltIn(value, reader, name, brand)
      if (known !== undefined) return known
      const xml = name !== 'Object' && reallyHas(value, 'nodeType') && xmlText(value, reader.limits, reader.room)
      if (typeof xml === 'string') return tag({ $js: 'xml', text: reader.part(xml) }, name)
    } catch {
      // It only claims to be of that kind, or a Proxy is in the way. What it has of its own can still be shown.
    }
  }
  const toJSON = reader.method(value, 'toJSON')
  const shown = toJSON ? outlineToJson(value, toJSON, reader, name, platform) : platform.custom?.(value, reader, name)
  if (shown !== undefined) return shown
  const fields = ownFields(value, reader)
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
  const shown = reader.attempt(() => platform.custom?.(value, reader, name) ?? outlineToString(value, reader, name))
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
  return typeof text === 'string' ? tag({ $js: 'text', text: reader.part(text) }, name) : undefined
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
  const named = keys.at(-1) === `${size - 1}` ? [] : keys.filter((key) => !/^(0|[1-9]\d*)$/.test(String(key)))
  const items = reader.elements(array, size)
  const isBare = name === 'Array' && !named.length
  const template = isBare ? items : { $js: 'array', name, size, items, fields: someFields(array, reader, named) }
  return new Outline(template, name, size + named.length, 'items')
}
