// The language's own kinds of object.
import { isoDate } from '../../record/iso-date.js'
import { brandOf, isObject, type Loose, reallyHas, word } from '../probe.js'
import { type Member, type Reader, UNREAD } from '../reader.js'
import { MASK } from '../redact/names.js'
import { hidesBytes } from '../secrets.js'
import type { Fields } from '../tags.js'
import { readWebObject } from './web.js'

const ERROR_MEMBERS: readonly PropertyKey[] = ['name', 'message', 'stack', 'cause', 'errors']
/** A SuppressedError holds the two errors under these keys, which are not enumerable. */
const SUPPRESSED_MEMBERS = ['error', 'suppressed']

// The program may replace the methods of dates.
const { getTime } = Date.prototype

/** `kind` is the object's brand, or the built-in class that it extends. Returns undefined for any other kind. */
export function readBuiltIn(value: object, reader: Reader, name: string, kind: string): Member | undefined {
  if (typeof value === 'function') return readFunction(value, reader, kind)
  if (ArrayBuffer.isView(value) || kind === 'ArrayBuffer' || kind === 'SharedArrayBuffer')
    return readBinary(value as Uint8Array, reader, name)
  switch (kind) {
    case 'Object':
      // A library's events, such as those of ws, may claim no brand.
      return name.endsWith('Event') && 'target' in value ? readWebObject(value, reader, name, name) : undefined
    case 'Error':
    case 'DOMException':
      return readError(value, reader, name)
    case 'Date':
    case 'RegExp': {
      const time = kind === 'Date' ? getTime.call(value) : 0
      const tag: Fields =
        kind === 'Date'
          ? { $js: kind, value: Number.isNaN(time) ? null : isoDate(time) }
          : reader.put({ $js: kind }, 'value', RegExp.prototype.toString.call(value))
      if (name !== kind) tag.name = name
      // One question for all keys is the cheaper one, and a date seldom has any.
      const hasKeys = name !== kind || Reflect.ownKeys(value).length > 0
      return reader.tag(hasKeys ? reader.withFields(tag, value) : tag, name)
    }
    case 'Set':
    case 'Map': {
      const owner = reader.limits.getters === 'none' ? globalThis[kind].prototype : value
      const readSize = (): unknown => Reflect.get(owner, 'size', value)
      // A class of the program's may have a getter of its own for it.
      const size = name === kind ? readSize() : reader.outcomes.once(value, 'size', readSize)
      if (typeof size !== 'number') return undefined
      const list = kind === 'Set' ? 'items' : 'entries'
      const tag: Fields = { $js: kind, name, size }
      tag[list] = reader.list(list, value as Iterable<unknown>, size)
      return reader.tag(reader.withFields(tag, value), name, 'items', size)
    }
    case 'Number':
    case 'String':
    case 'Boolean':
    case 'BigInt':
    case 'Symbol': {
      const primitive = (globalThis[kind].prototype as object).valueOf.call(value)
      return reader.tag(reader.put({ $js: 'boxed', name }, 'value', primitive), name)
    }
    case 'Promise':
      return reader.tag({ $js: kind, name })
  }
  // Reading an iterator would use it up.
  if (/^Weak(Map|Set|Ref)$|Iterator$|Generator$/.test(kind)) return reader.tag({ $js: 'opaque', name: kind })
  return readWebObject(value, reader, name, kind)
}

function readFunction(value: object, reader: Reader, brand: string): Member {
  const nameOf = (named: object | null): string => {
    try {
      const name = named && reallyHas(named, 'name') && reader.read(named, 'name')
      return typeof name === 'string' ? word(reader.mask(name)) : ''
    } catch {
      return ''
    }
  }
  const isClass = /^class\b/.test(Function.prototype.toString.call(value))
  const type = isClass ? 'class' : brand === 'Object' ? 'Function' : brand
  const tag: Fields = { $js: 'function', type, name: nameOf(value) }
  const base = isClass && nameOf(Object.getPrototypeOf(value))
  if (base) tag.extends = base
  return reader.tag(reader.withFields(tag, value), 'Function')
}

function readBinary(view: Uint8Array, reader: Reader, name: string): Member {
  const { maxBinary, redactor } = reader.limits
  const { space } = reader
  const isList = view.BYTES_PER_ELEMENT && name !== 'Buffer'
  let most = Math.floor(Math.min(maxBinary, view.byteLength))
  // Two digits for each byte, in at most half of the room.
  if (!isList && most > space.leastRoom / 4) most = Math.floor(Math.min(most, Math.max(space.room / 4, 0)))
  // No view can be made of memory that was transferred away.
  const bytes = most ? new Uint8Array(view.buffer ?? view, view.byteOffset, most) : new Uint8Array()
  if (redactor && hidesBytes(bytes, redactor)) return reader.secret()
  if (isList) {
    const items = reader.list('items', view.subarray(0, most / view.BYTES_PER_ELEMENT), view.length)
    return reader.tag({ $js: 'array', name, size: view.length, items }, name)
  }
  let hex = ''
  for (const byte of bytes) hex += byte.toString(16).padStart(2, '0')
  return reader.tag({ $js: 'binary', name, size: view.byteLength, hex })
}

/** An error's name, message or stack, as text. */
function errorText(error: object, key: string, reader: Reader): string {
  if (reader.limits.redactor?.hides(key) && reader.secret()) return MASK
  try {
    const read = reader.read(error, key)
    if (isObject(read)) return reader.outcomes.once(read, String, () => String(read)) as string
    if (read !== UNREAD) return String(read ?? '')
    // The runtime's own getters are all that a DOMException has.
    return brandOf(error, false) === 'DOMException' ? String((error as Loose)[key]) : `${UNREAD.description}`
  } catch (thrown) {
    return `[threw ${(reader.thrown(thrown) as Fields).text}]`
  }
}

function readError(error: object, reader: Reader, name: string): Member {
  const title = errorText(error, 'name', reader)
  const tag = reader.put({ $js: 'Error' }, 'name', title)
  if (name !== title && name !== 'Error') tag.class = name
  reader.put(tag, 'message', errorText(error, 'message', reader))
  // The stack repeats the message.
  const stack = !reader.limits.redactor?.hides('message') && errorText(error, 'stack', reader)
  if (stack) reader.put(tag, 'stack', stack)
  const others = reader.keys(error).filter((key) => !ERROR_MEMBERS.includes(key))
  if (Object.hasOwn(error, 'suppressed'))
    others.push(...SUPPRESSED_MEMBERS.filter((key) => Object.hasOwn(error, key) && !others.includes(key)))
  reader.withFields(tag, error, others)
  if (reallyHas(error, 'cause')) reader.putLater(tag, 'cause', () => reader.field(error, 'cause'), 'cause')
  if (reallyHas(error, 'errors')) reader.putLater(tag, 'errors', () => reader.field(error, 'errors'), 'errors')
  const text = reader.platform.errorText?.(error, reader)
  if (text) reader.put(tag, 'text', text)
  return reader.tag(tag, name, 'errors', 1)
}
