// Which members of a value are secrets. Secrets within a string are the subject of redact/text.ts.
import { isObject } from './probe.js'
import {
  type Hides,
  isSecretName,
  isValueAttribute,
  isValueField,
  NAME_FIELDS,
  namesSecretElement,
} from './redact/names.js'
import { maskText } from './redact/text.js'

export { createRedactor } from './redact/names.js'
export { maskText }

/** An item that names the next one wherever it stands: a command's `--flag`, or the head of a part of a multipart form. */
const NAMES_NEXT_ITEM = /^--[\w-]+$|; name="([^"]*)"\r\n\r\n$/
/** A longer list is not taken for an element's attributes, which keeps the search within it short. */
const MAX_ATTRIBUTES = 100

/** Whether `holder[key]` is a secret: by its key, or by a name that stands beside it, which `read` gives. */
export function hidesMember(
  holder: object,
  key: PropertyKey,
  hides: Hides,
  read = (at: PropertyKey): unknown => Reflect.get(holder, at),
): boolean {
  if (typeof key === 'symbol') return hides(key.description ?? '')
  if (typeof key === 'number') {
    if (isSecretAttribute(holder as unknown[], key, hides)) return true
    const previous = key && read(key - 1)
    if (typeof previous !== 'string') return false
    const naming = NAMES_NEXT_ITEM.exec(previous)
    if (naming) return hides(naming[1] ?? previous)
    // Names and values take turns, in a pair as in a flat list of raw headers.
    return key % 2 === 1 && (holder as unknown[]).length % 2 === 0 && isSecretName(previous, hides)
  }
  const namesSecret = (field: string): boolean => Object.hasOwn(holder, field) && isSecretName(read(field), hides)
  return (
    hides(key) ||
    (isValueField(key) && NAME_FIELDS.some(namesSecret)) ||
    // `url.parse` and the options of HTTP clients keep a URL's `user:password` under this key.
    (key === 'auth' && hides('password') && isLogin(read(key)))
  )
}

/** Parsers keep an element's attributes as a list of `{ name, value }`, in which one names the secret of another. */
function isSecretAttribute(list: unknown[], index: number, hides: Hides): boolean {
  if (list.length > MAX_ATTRIBUTES) return false
  const part = (at: number, key: string): unknown => storedIn(storedIn(list, at), key)
  const name = part(index, 'name')
  if (typeof name !== 'string' || !isValueAttribute(name)) return false
  for (let at = 0; at < list.length; at++)
    if (namesSecretElement(part(at, 'name'), part(at, 'value'), hides)) return true
  return false
}

/** A member, if it can be had without running a getter. */
function storedIn(holder: unknown, key: PropertyKey): unknown {
  try {
    return isObject(holder) ? Object.getOwnPropertyDescriptor(holder, key)?.value : undefined
  } catch {
    // A Proxy threw. The encoder says so where it shows that value.
    return undefined
  }
}

function isLogin(data: unknown): boolean {
  return typeof data === 'string' && data.includes(':')
}

/** Whether these bytes, read as text, hold a secret. Showing them in hex would not hide it. */
export function hidesBytes(bytes: Uint8Array, hides: Hides): boolean {
  // A copy, because browsers refuse to decode shared memory.
  const text = new TextDecoder().decode(new Uint8Array(bytes))
  return maskText(text, hides) !== text
}
