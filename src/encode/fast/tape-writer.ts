import { escapeKey } from '../../record/keys.js'
import { MAX_BYTES_PER_UNIT } from '../../record/limits.js'
import { isOrdinary, writeAscii, writeBytes, writeNumber, writeString } from './json-writer.js'
import { isIndex, type Key, keyBytes, keyFor } from './keys.js'
import type { Line } from './line.js'
import { CLOSE_ARRAY, CLOSE_OBJECT, ENTRY, OPEN_ARRAY, OPEN_OBJECT, type Tape } from './tape.js'
import { leafOf } from './tape-encoder.js'

export const COMMA = 0x2c
const COLON = 0x3a
const OPEN_BRACKET = 0x5b
const CLOSE_BRACKET = 0x5d
const OPEN_BRACE = 0x7b
export const CLOSE_BRACE = 0x7d
// Four letters each, as one little-endian number.
const TRUE = 0x65757274
const FALS = 0x736c6166
const LETTER_E = 0x65

/** The most that an entry takes beside its key and its string: the tag of a date. */
const MAX_ENTRY_BYTES = 64

/** The most bytes that the values on `tape` can take. */
export function mostBytesOf(tape: Tape): number {
  return tape.units * MAX_BYTES_PER_UNIT + (tape.length / ENTRY) * MAX_ENTRY_BYTES
}

/** Returned if the keys are not in the order that their copy would have, which only a Proxy can bring about. */
export const OUT_OF_ORDER = -1

/**
 * Writes the value in the slots `from` to `to` as JSON, and returns the position behind it.
 * `first` remembers the keys that this place had last time.
 */
export function writeTape(line: Line, start: number, slots: unknown[], from: number, to: number, first: Key): number {
  const { bytes, view } = line
  let at = start
  let previous = first
  // Each value is followed by a comma, and a closing bracket takes the place of the last one.
  for (let slot = from; slot < to; slot += ENTRY) {
    const name = slots[slot] as string | undefined
    const value = slots[slot + 1]
    if (typeof value === 'symbol' && (value === CLOSE_OBJECT || value === CLOSE_ARRAY)) {
      if (bytes[at - 1] === COMMA) at--
      bytes[at++] = value === CLOSE_OBJECT ? CLOSE_BRACE : CLOSE_BRACKET
      bytes[at++] = COMMA
      continue
    }
    if (name !== undefined) {
      if (previous.next.name !== name) previous.next = keyFor(name)
      previous = previous.next
      if (previous.length > 0) at = writeBytes(view, at, keyBytes, previous.offset, previous.length)
      else if (isInOrder(slots, slot)) at = writeRareKey(line, at, name)
      else return OUT_OF_ORDER
    }
    if (typeof value === 'string') at = writeString(bytes, view, at, value)
    else if (typeof value === 'number' && isOrdinary(value)) at = writeNumber(bytes, at, value)
    else if (typeof value === 'boolean') at = writeBoolean(bytes, view, at, value)
    else if (value === OPEN_OBJECT || value === OPEN_ARRAY) {
      bytes[at++] = value === OPEN_OBJECT ? OPEN_BRACE : OPEN_BRACKET
      continue
    } else at = writeOther(bytes, at, value)
    bytes[at++] = COMMA
  }
  return at - 1
}

function writeBoolean(bytes: Buffer, view: DataView, at: number, value: boolean): number {
  view.setInt32(at, value ? TRUE : FALS, true)
  bytes[at + 'fals'.length] = LETTER_E
  return at + (value ? 'true'.length : 'false'.length)
}

function writeOther(bytes: Buffer, at: number, value: unknown): number {
  return writeAscii(
    bytes,
    at,
    value === null ? 'null' : value === undefined ? UNDEFINED : JSON.stringify(leafOf(value)),
  )
}

const UNDEFINED = JSON.stringify(leafOf(undefined))

function isInOrder(slots: unknown[], slot: number): boolean {
  const name = slots[slot] as string
  const before = slots[slot - ENTRY] as string
  return slots[slot - 1] === OPEN_OBJECT || !isIndex(name) || (isIndex(before) && +before < +name)
}

function writeRareKey({ bytes, view }: Line, start: number, name: string): number {
  const end = writeString(bytes, view, start, escapeKey(name))
  bytes[end] = COLON
  return end + 1
}
