// Writes a record's line straight to bytes. It knows JSON and nothing of values: the record has all there is to say.

import type { Line } from '../../platform/line.js'
import type { DebugRecord } from '../../record/record.js'
import { Row } from '../row.js'
import type { Fields } from '../tags.js'
import {
  CLOSE_BRACE,
  CLOSE_BRACKET,
  COLON,
  COMMA,
  FALS,
  FULL,
  LAST_START,
  LETTER_E,
  MAX_UNIT_BYTES,
  NEWLINE,
  NULL,
  OPEN_BRACE,
  OPEN_BRACKET,
  SHORT_STRING,
  TRUE,
  WORD,
} from './constants.js'
import { bytes, line, view, writeBytes, writeNumber, writeString } from './scalars.js'

export { line }

// biome-ignore lint/suspicious/noShadowRestrictedNames: V8 removes this very call from a for-in loop, but not Object.hasOwn
const { hasOwnProperty } = Object.prototype

/** A key as ready-made bytes, `"key":`, with guesses at the keys that follow. Programs log the same shapes again and again. */
interface Key {
  name: string
  /** Where the bytes are in `store`. The length is 0 if the key is not kept. */
  offset: number
  length: number
  /** The two keys that followed it last. */
  next: Key
  other: Key
  /** Stands before the first key within its value. */
  inner: Key
}

const MAX_KEPT_NAME = 40
const STORE_BYTES = 1 << 16
const store = Buffer.alloc(STORE_BYTES)
const storeView = new DataView(store.buffer, store.byteOffset, STORE_BYTES)
const keys = new Map<string, Key>()
let stored = 0

function createKey(name: string, offset: number, length: number): Key {
  const none = undefined as unknown as Key
  const inner = { name: '', offset: 0, length: 0, next: none, other: none, inner: none }
  const key = { name, offset, length, next: inner, other: inner, inner }
  inner.next = inner.other = inner.inner = inner
  return key
}

/** Stands for every key that is not kept. */
const OTHER = createKey('', 0, 0)
const RECORD = createKey('', 0, 0)
const DIFF = createKey('diff', 0, 0)

/** Keys are kept until the store is full. Data with ever new keys then gets the ordinary treatment of strings. */
function keyFor(name: string): Key {
  const found = keys.get(name)
  if (found) return found
  if (name.length > MAX_KEPT_NAME || stored > STORE_BYTES - MAX_KEPT_NAME * MAX_UNIT_BYTES - 2 * WORD) return OTHER
  const key = createKey(name, stored, store.write(`${JSON.stringify(name)}:`, stored))
  stored += Math.ceil(key.length / WORD) * WORD
  keys.set(name, key)
  return key
}

/** `under` is the key that the value stands under. */
function writeValue(at: number, value: unknown, under: Key): number {
  if (typeof value === 'string') return at + value.length * MAX_UNIT_BYTES > LAST_START ? FULL : writeString(at, value)
  if (typeof value === 'number') return writeNumber(at, value)
  if (typeof value === 'object' && value !== null) {
    if (Array.isArray(value)) return writeItems(at, value, under)
    bytes[at] = OPEN_BRACE
    const end = value instanceof Row ? writeSlots(at + 1, value, under) : writeFields(at + 1, value as Fields, under)
    return close(end, CLOSE_BRACE)
  }
  view.setInt32(at, value === true ? TRUE : value === false ? FALS : NULL, true)
  bytes[at + 4] = LETTER_E
  return at + (value === false ? 5 : 4)
}

/** Each member is followed by a comma, and the closing bracket takes the place of the last one. */
function close(at: number, bracket: number): number {
  if (at > LAST_START) return FULL
  const end = bytes[at - 1] === COMMA ? at : at + 1
  bytes[end - 1] = bracket
  return end
}

function writeItems(start: number, items: readonly unknown[], under: Key): number {
  let at = start
  bytes[at++] = OPEN_BRACKET
  for (let index = 0; index < items.length && at <= LAST_START; index++) {
    at = writeValue(at, items[index], under)
    bytes[at++] = COMMA
  }
  return close(at, CLOSE_BRACKET)
}

/** The key `name`, which follows `previous`. */
function keyAfter(previous: Key, name: string): Key {
  const { next, other } = previous
  if (next.name === name) return next
  if (other.name === name) return other
  previous.other = next
  previous.next = keyFor(name)
  return previous.next
}

function writeKey(start: number, key: Key, name: string): number {
  if (key.length > 0) return writeBytes(start, storeView, key.offset, key.length)
  const at = writeValue(start, name, key)
  bytes[at] = COLON
  return at + 1
}

/** The members of a row, each with a comma behind it. */
function writeSlots(start: number, { slots, length }: Row, under: Key): number {
  let at = start
  let key = under.inner
  for (let slot = 0; slot < length && at <= LAST_START; slot += 2) {
    const name = slots[slot] as string
    const value = slots[slot + 1]
    key = key.next.name === name ? key.next : keyAfter(key, name)
    at = writeKey(at, key, name)
    // V8 does not inline a function that may call its caller, so the commonest values are spelled out.
    if (typeof value === 'string' && value.length <= SHORT_STRING) at = writeString(at, value)
    else at = typeof value === 'number' ? writeNumber(at, value) : writeValue(at, value, key)
    bytes[at++] = COMMA
  }
  return at
}

function writeFields(start: number, fields: Fields, under: Key): number {
  let at = start
  let key = under.inner
  for (const name in fields) {
    if (!hasOwnProperty.call(fields, name)) continue
    const value = fields[name]
    if (value === undefined || at > LAST_START) continue
    key = keyAfter(key, name)
    at = writeValue(writeKey(at, key, name), value, key)
    bytes[at++] = COMMA
  }
  return at
}

function endLine(at: number): boolean {
  if (at > LAST_START) return false
  bytes[at] = NEWLINE
  line.length = at + 1
  return true
}

/** Writes a record to `line`. Returns false if it does not fit. */
export function writeRecord(record: DebugRecord): boolean {
  return endLine(writeValue(0, record, RECORD))
}

/** The same for a call's record, of which `head` is the start up to the value of `diff`, and `fields` are the rest. */
export function writeCall(head: Line, diff: number, fields: Row): boolean {
  if (head.length > LAST_START) return false
  const at = writeNumber(writeBytes(0, head.view, 0, head.length), diff)
  bytes[at] = COMMA
  return endLine(close(writeSlots(at + 1, fields, DIFF), CLOSE_BRACE))
}
