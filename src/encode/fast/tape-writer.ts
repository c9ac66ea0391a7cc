import { escapeKey, isIndex } from '../../record/keys.js'
import { QUOTE } from '../../record/limits.js'
import {
  CLOSE_BRACE,
  CLOSE_BRACKET,
  COLON,
  COMMA,
  ENTRY,
  FALS,
  GAVE_UP,
  LETTER_E,
  OPEN_BRACE,
  OPEN_BRACKET,
  TRUE,
} from './constants.js'
import {
  bytes,
  isOrdinary,
  view,
  writeAscii,
  writeBytes,
  writeCharacters,
  writeDigits,
  writeNumber,
  writeString,
} from './json-writer.js'
import { type Key, keyBytes, keyFor } from './keys.js'
import { CLOSE_ARRAY, CLOSE_OBJECT, leafOf, OPEN_ARRAY, OPEN_OBJECT } from './tape.js'

/**
 * Writes the value in the slots `from` to `to` as JSON, and returns the position behind it.
 * `first` remembers the keys that this place had last time.
 */
export function writeTape(start: number, slots: unknown[], from: number, to: number, first: Key): number {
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
      if (previous.length > 0) at = writeBytes(at, keyBytes, previous.offset, previous.length)
      else if (isInOrder(slots, slot)) at = writeRareKey(at, name)
      else return GAVE_UP
    }
    // Spelled out here, because V8 inlines only so many bytes of calls, and the loops in them need those more.
    if (typeof value === 'string') {
      bytes[at] = QUOTE
      at = writeCharacters(at + 1, value)
      bytes[at++] = QUOTE
    } else if (typeof value === 'number') {
      at = value > 0 && (value | 0) === value ? writeDigits(at, value | 0) : writeOther(at, value)
    } else if (typeof value === 'boolean') {
      view.setInt32(at, value ? TRUE : FALS, true)
      at += 'true'.length
      if (!value) bytes[at++] = LETTER_E
    } else if (value === OPEN_OBJECT || value === OPEN_ARRAY) {
      bytes[at++] = value === OPEN_OBJECT ? OPEN_BRACE : OPEN_BRACKET
      continue
    } else at = writeOther(at, value)
    bytes[at++] = COMMA
  }
  return at - 1
}

function writeOther(at: number, value: unknown): number {
  if (typeof value === 'number' && isOrdinary(value)) return writeNumber(at, value)
  return writeAscii(at, value === null ? 'null' : value === undefined ? UNDEFINED : JSON.stringify(leafOf(value)))
}

const UNDEFINED = JSON.stringify(leafOf(undefined))

function isInOrder(slots: unknown[], slot: number): boolean {
  const name = slots[slot] as string
  const before = slots[slot - ENTRY] as string
  return slots[slot - 1] === OPEN_OBJECT || !isIndex(name) || (isIndex(before) && +before < +name)
}

function writeRareKey(start: number, name: string): number {
  const end = writeString(start, escapeKey(name))
  bytes[end] = COLON
  return end + 1
}
