// Writes JSON as UTF-8, byte for byte as `JSON.stringify` would, without building its string. Each function takes the
// position and returns the next, which keeps it in a register. None checks for room: the caller reserves the most needed.

import { allocateLine, type Line } from '../../platform/line.js'
import { BACKSLASH, isSurrogate, QUOTE, SPACE, THREE_BYTES, TWO_BYTES } from '../../record/limits.js'
import {
  FOLLOWER,
  LEAD_OF_THREE,
  LEAD_OF_TWO,
  LETTER_N,
  MAX_SHORT_DECIMAL,
  MINUS,
  NEWLINE,
  POINT,
  SHORT_STRING,
  SIX_BITS,
  WORD,
  ZERO,
} from './constants.js'

/** Room is reserved for the worst case, and memory that is never written costs nothing. */
export const CAPACITY = 4 << 20
/** The one line that is written to. As constants, its memory and length need not be looked up for each byte. */
export const line: Line = allocateLine(CAPACITY)
export const bytes: Buffer = line.bytes
export const view: DataView = line.view

const NEEDS_ESCAPE = /["\\\0-\x1f\ud800-\udfff]/

/** 1 for each ASCII character that JSON escapes. */
const ESCAPED = new Uint8Array(TWO_BYTES).fill(1, 0, SPACE)
ESCAPED[QUOTE] = ESCAPED[BACKSLASH] = 1

/** Ready-made bytes. Their memory must be padded with zeros to a whole `WORD`. */
export function writeBytes(at: number, from: DataView, offset: number, size: number): number {
  // No eight bytes of UTF-8 read as a NaN, the only number whose bits might not survive.
  for (let done = 0; done < size; done += WORD) view.setFloat64(at + done, from.getFloat64(offset + done, true), true)
  return at + size
}

/** `text` in memory that is padded for `writeBytes`. */
export function prepare(text: string): Line {
  const length = Buffer.byteLength(text)
  const prepared = allocateLine(length + WORD)
  prepared.bytes.fill(0).write(text)
  prepared.length = length
  return prepared
}

/** ASCII that needs no escapes. */
export function writeAscii(at: number, text: string): number {
  for (let index = 0; index < text.length; index++) bytes[at + index] = text.charCodeAt(index)
  return at + text.length
}

/** Whether JSON can hold this number: it is finite, and not -0. */
export function isOrdinary(value: number): boolean {
  return value - value === 0 && (value !== 0 || 1 / value > 0)
}

/** An ordinary number. */
export function writeNumber(at: number, value: number): number {
  return value >= 0 && (value | 0) === value ? writeDigits(at, value | 0) : writeDecimal(at, value)
}

function countDigits(whole: number): number {
  if (whole < 1e4) return whole < 100 ? (whole < 10 ? 1 : 2) : whole < 1e3 ? 3 : 4
  return whole < 1e7 ? (whole < 1e5 ? 5 : whole < 1e6 ? 6 : 7) : whole < 1e8 ? 8 : whole < 1e9 ? 9 : 10
}

/** A whole number from 0 to 2^31 - 1. */
export function writeDigits(start: number, whole: number): number {
  const end = start + countDigits(whole)
  for (let rest = whole, at = end - 1; at >= start; at--) {
    const next = (rest / 10) | 0
    bytes[at] = ZERO + rest - next * 10
    rest = next
  }
  return end
}

/** Prices and timings have few decimals, and writing those by hand spares them the general conversion. */
function writeDecimal(start: number, value: number): number {
  const size = Math.abs(value)
  const thousandths = (size * 1000 + 0.5) | 0
  // A decimal this short that reads back as the same number is the shortest one, which is what JSON has.
  if (size > MAX_SHORT_DECIMAL || thousandths / 1000 !== size) return writeAscii(start, `${value}`)
  let at = start
  if (value < 0) bytes[at++] = MINUS
  const whole = (thousandths / 1000) | 0
  at = writeDigits(at, whole)
  let rest = thousandths - whole * 1000
  if (rest > 0) bytes[at++] = POINT
  while (rest > 0) {
    const digit = (rest / 100) | 0
    bytes[at++] = ZERO + digit
    rest = (rest - digit * 100) * 10
  }
  return at
}

export function writeString(start: number, text: string): number {
  bytes[start] = QUOTE
  const end = writeCharacters(start + 1, text)
  bytes[end] = QUOTE
  return end + 1
}

/** A string without its quotes. Plain ASCII goes four characters a step. */
export function writeCharacters(at: number, text: string): number {
  const size = text.length
  if (size > SHORT_STRING) return writeLong(at, text)
  let index = 0
  for (; index + 4 <= size; index += 4) {
    const a = text.charCodeAt(index)
    const b = text.charCodeAt(index + 1)
    const c = text.charCodeAt(index + 2)
    const d = text.charCodeAt(index + 3)
    if ((a | b | c | d) >= TWO_BYTES || (ESCAPED[a] | ESCAPED[b] | ESCAPED[c] | ESCAPED[d]) !== 0) break
    view.setInt32(at + index, a | (b << 8) | (c << 16) | (d << 24), true)
  }
  for (; index < size; index++) {
    const code = text.charCodeAt(index)
    if (code >= TWO_BYTES || ESCAPED[code] !== 0) return writeAwkward(at + index, text, index)
    bytes[at + index] = code
  }
  return at + size
}

/** The rest of a short string, from its first character that takes more than one byte. */
function writeAwkward(start: number, text: string, from: number): number {
  let at = start
  for (let index = from; index < text.length; index++) {
    const code = text.charCodeAt(index)
    if (code === QUOTE || code === BACKSLASH || code === NEWLINE) {
      bytes[at++] = BACKSLASH
      bytes[at++] = code === NEWLINE ? LETTER_N : code
    } else if (code < SPACE || isSurrogate(code)) return writeLong(at, text.slice(index))
    else if (code < TWO_BYTES) bytes[at++] = code
    else {
      if (code < THREE_BYTES) bytes[at++] = LEAD_OF_TWO | (code >> 6)
      else {
        bytes[at++] = LEAD_OF_THREE | (code >> 12)
        bytes[at++] = FOLLOWER | ((code >> 6) & SIX_BITS)
      }
      bytes[at++] = FOLLOWER | (code & SIX_BITS)
    }
  }
  return at
}

function writeLong(at: number, text: string): number {
  return at + bytes.write(NEEDS_ESCAPE.test(text) ? JSON.stringify(text).slice(1, -1) : text, at)
}
