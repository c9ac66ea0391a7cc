// Which members of a value are secrets. Secrets within a string are the subject of redact/text.ts.
import { type Hides, isNameField, isSecretName } from './redact/names.js'
import { maskText } from './redact/text.js'

export { createRedactor } from './redact/names.js'
export { maskText }

/** Whether `holder[key]` is a secret: by its key, or by a name that stands beside it, which `read` gives. */
export function hidesMember(
  holder: object,
  key: PropertyKey,
  hides: Hides,
  read = (at: PropertyKey): unknown => Reflect.get(holder, at),
): boolean {
  if (typeof key === 'number') {
    // Names and values take turns, in a pair as in a flat list of raw headers.
    return key % 2 === 1 && (holder as unknown[]).length % 2 === 0 && isSecretName(read(key - 1), hides)
  }
  return (
    hides(typeof key === 'symbol' ? (key.description ?? '') : key) ||
    (key === 'value' && Object.keys(holder).some((field) => isNameField(field) && isSecretName(read(field), hides))) ||
    // `url.parse` and the options of HTTP clients keep a URL's `user:password` under this key.
    (key === 'auth' && hides('password') && isLogin(read(key)))
  )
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
