import { escapeKey } from '../../record/keys.js'

/** A key as ready-made bytes, `,"key":`, and a guess at the keys around it. */
export interface Key {
  name: string
  /** Where the bytes are in `keyBytes`. 0 bytes: the key is too long to be kept. */
  offset: number
  length: number
  /** The key that followed it last time. Programs log the same shapes again and again, so this saves the lookup. */
  next: Key | undefined
  /** The key that the object under it began with last time. */
  first: Key | undefined
}

const MAX_NAME = 40
const STORE_BYTES = 1 << 16

const known = new Map<string, Key>()
let store: Buffer | undefined
let used = 0

/** The memory that holds the bytes of all keys, each padded with zeros to a multiple of eight. */
export const keyBytes: DataView = new DataView(new ArrayBuffer(STORE_BYTES))

export function createKey(name: string): Key {
  return { name, offset: 0, length: 0, next: undefined, first: undefined }
}

/** Stands for every key that is not kept. */
const OTHER = createKey('')

/** Keys are kept until the store is full. Data with ever new keys then gets the ordinary treatment of strings. */
export function keyFor(name: string): Key {
  const found = known.get(name)
  if (found) return found
  if (name.length > MAX_NAME || used > STORE_BYTES - MAX_NAME * 8) return OTHER
  store ??= Buffer.from(keyBytes.buffer)
  const key = createKey(name)
  key.offset = used
  key.length = store.write(`,${JSON.stringify(escapeKey(name))}:`, used)
  used += (key.length + 7) & ~7
  known.set(name, key)
  return key
}
