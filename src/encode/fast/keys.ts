import { escapeKey, isIndex } from '../../record/keys.js'
import { MAX_BYTES_PER_UNIT } from '../../record/limits.js'
import { WORD } from './constants.js'

/** A key as ready-made bytes, `"key":`, and a guess at the key that follows. */
export interface Key {
  name: string
  /** Where the bytes are in `keyBytes`. Its length is 0 if the key is not kept. */
  offset: number
  length: number
  /** The key that followed it last time. Programs log the same shapes again and again, so this saves the lookup. */
  next: Key
}

const MAX_NAME = 40
const STORE_BYTES = 1 << 16
const MAX_KEY_BYTES = MAX_NAME * MAX_BYTES_PER_UNIT + 2 * WORD

const known = new Map<string, Key>()
const store = Buffer.alloc(STORE_BYTES)
let used = 0

/** The memory that holds the bytes of all keys, each padded with zeros to a whole `WORD`. */
export const keyBytes: DataView = new DataView(store.buffer, store.byteOffset, STORE_BYTES)

/** A key that is not kept, from which a chain of guesses can start. */
export function createKey(): Key {
  const key = { name: '', offset: 0, length: 0, next: undefined } as unknown as Key
  key.next = key
  return key
}

/** Stands for every key that is not kept. */
const OTHER = createKey()

/** Keys are kept until the store is full. Data with ever new keys then gets the ordinary treatment of strings. */
export function keyFor(name: string): Key {
  const found = known.get(name)
  if (found) return found
  if (name.length > MAX_NAME || used > STORE_BYTES - MAX_KEY_BYTES || isIndex(name)) return OTHER
  const key = createKey()
  key.name = name
  key.offset = used
  key.length = store.write(`${JSON.stringify(escapeKey(name))}:`, used)
  used += Math.ceil(key.length / WORD) * WORD
  known.set(name, key)
  return key
}
