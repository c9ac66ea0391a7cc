// The outlines of the language's own kinds of object, and of those that all platforms have.
import { type Group, type Member, Outline, tag } from './outline.js'
import { reallyHas, word } from './probe.js'
import { one, REDACTED, type Reader, symbolKeys } from './reader.js'
import { hidesBytes } from './redact.js'

const ERROR_MEMBERS: readonly PropertyKey[] = ['name', 'message', 'stack', 'cause', 'errors']

/** These keep their state in getters. */
const FETCH_MEMBERS = {
  Request: 'method url headers bodyUsed',
  Response: 'status statusText ok url redirected headers bodyUsed',
}

/** The fields that an object has beside its contents, if any. */
export function someFields(value: object, reader: Reader, keys = reader.keys(value)): Group | undefined {
  return keys.length ? reader.fields(value, keys) : undefined
}

/** The built-in class that an object extends, even if it claims a brand of its own. */
function baseClassOf(value: object): string | undefined {
  if (value instanceof Error) return 'Error'
  if (value instanceof Map) return 'Map'
  if (value instanceof Set) return 'Set'
  if (value instanceof Date) return 'Date'
}

/** Passes with `undefined` if `value` is of no such kind. */
export function outlineBuiltIn(value: object, reader: Reader, name: string, brand: string): Member | undefined {
  if (typeof value === 'function') return outlineFunction(value, reader, brand)
  if (ArrayBuffer.isView(value) || brand === 'ArrayBuffer' || brand === 'SharedArrayBuffer')
    return outlineBinary(value as Uint8Array, reader, name)
  const kind = baseClassOf(value) ?? brand
  switch (kind) {
    case 'Error':
    case 'DOMException':
      return outlineError(value, reader, name)
    case 'Date':
    case 'RegExp': {
      const text = kind === 'Date' ? Date.prototype.toJSON.call(value) : RegExp.prototype.toString.call(value)
      const subclass = name === kind ? undefined : name
      return tag({ $js: kind, value: reader.part(text), name: subclass, fields: someFields(value, reader) }, name)
    }
    case 'Set':
    case 'Map':
    case 'Headers':
    case 'URLSearchParams':
    case 'FormData': {
      const items = value as Iterable<unknown> & { size?: number }
      const isMapOrSet = kind === 'Map' || kind === 'Set'
      // Only they are sure to know their size.
      const size = isMapOrSet ? (items.size as number) : [...items].length
      if (typeof size !== 'number') return undefined
      // The other three keep their machinery in fields.
      const fields = isMapOrSet ? someFields(value, reader) : undefined
      const template =
        kind === 'Set'
          ? { $js: kind, name, size, items: reader.list('items', items, size), fields }
          : { $js: 'Map', name, size, entries: reader.list('entries', items, size), fields }
      return tag(template, name, size, 'items')
    }
    case 'Number':
    case 'String':
    case 'Boolean':
    case 'BigInt':
    case 'Symbol':
      return tag(
        { $js: 'boxed', name, value: reader.part((globalThis[kind].prototype as object).valueOf.call(value)) },
        name,
      )
    case 'URL':
      return tag({ $js: 'instance', name, fields: reader.fields({ href: `${value}` }, ['href']) }, name, 1, 'fields')
    case 'Request':
    case 'Response': {
      const members = FETCH_MEMBERS[kind].split(' ')
      const keys = [...new Set([...members.filter((key) => reallyHas(value, key)), ...Object.keys(value)])]
      // What it keeps under symbol keys is the same again, in the form that its implementation needs.
      const fields = reader.fields(value, keys, keys.length + symbolKeys(value).length)
      return tag({ $js: 'instance', name, fields }, name, keys.length, 'fields')
    }
    case 'Promise':
      return { $js: kind, name }
  }
  // Reading an iterator would use it up.
  if (/^Weak(Map|Set|Ref)$|Iterator$|Generator$/.test(brand)) return { $js: 'opaque', name: brand }
}

function outlineFunction(value: object, reader: Reader, brand: string): Member {
  const nameOf = (named: object | null): string => {
    const name = named && reallyHas(named, 'name') && reader.attempt(() => reader.read(named, 'name'))
    return typeof name === 'string' ? word(name) : ''
  }
  const isClass = /^class\b/.test(Function.prototype.toString.call(value))
  const type = isClass ? 'class' : brand === 'Object' ? 'Function' : brand
  const base = (isClass && nameOf(Object.getPrototypeOf(value))) || undefined
  return tag(
    { $js: 'function', type, name: nameOf(value), extends: base, fields: someFields(value, reader) },
    'Function',
  )
}

function outlineBinary(view: Uint8Array, reader: Reader, name: string): Member {
  const { maxBinary, hides } = reader.limits
  const isList = view.BYTES_PER_ELEMENT && name !== 'Buffer'
  // Two digits for each byte, in at most half of the room.
  const most = Math.floor(Math.min(maxBinary, view.byteLength, isList ? Infinity : Math.max(reader.room / 4, 0)))
  // No view can be made of memory that was transferred away.
  const bytes = most ? new Uint8Array(view.buffer ?? view, view.byteOffset, most) : new Uint8Array()
  if (hides && hidesBytes(bytes, hides)) return REDACTED
  if (isList) {
    const items = reader.list('items', view.subarray(0, most / view.BYTES_PER_ELEMENT), view.length)
    return new Outline({ $js: 'array', name, size: view.length, items }, name, 0, 'values')
  }
  const hex = Array.from(bytes, (byte) => byte.toString(16).padStart(2, '0')).join('')
  return { $js: 'binary', name, size: view.byteLength, hex }
}

function outlineError(error: object, reader: Reader, name: string): Member {
  const { hides } = reader.limits
  const text = (key: string): string => {
    const read = reader.attempt(() => (hides?.(key) ? '[redacted]' : String(reader.read(error, key) ?? '')))
    return typeof read === 'string' ? read : `[threw ${(read as { text: string }).text}]`
  }
  const member = (key: string): Group | undefined =>
    reallyHas(error, key) ? one(() => reader.member(error, key), key) : undefined
  const title = text('name')
  // The stack repeats the message.
  const stack = !hides?.('message') && text('stack')
  const others = reader.keys(error).filter((key) => !ERROR_MEMBERS.includes(key))
  const template = {
    $js: 'Error',
    name: reader.part(title),
    class: name === title || name === 'Error' ? undefined : name,
    message: reader.part(text('message')),
    stack: stack ? reader.part(stack) : undefined,
    fields: someFields(error, reader, others),
    cause: member('cause'),
    errors: member('errors'),
  }
  return tag(template, name, 1, 'errors')
}
