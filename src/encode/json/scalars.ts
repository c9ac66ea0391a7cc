// Writes numbers and strings as UTF-8, byte for byte as `JSON.stringify` would. Each function takes the position and
// returns the next, which keeps it in a register. None checks for room.
import { allocateLine, type Line } from '../../platform/line.js'
import {
  BACKSLASH,
  CAPACITY,
  FIRST_BEYOND_ASCII,
  LETTER_N,
  MAX_SHORT_DECIMAL,
  MINUS,
  NEWLINE,
  POINT,
  QUOTE,
  SPACE,
  WORD,
  ZERO,
} from './constants.js'

/** The one line that is written to. As constants, its memory and length need not be looked up for each byte. */
export const line: Line = allocateLine(CAPACITY)
export const bytes: Buffer = line.bytes
export const view: DataView = line.view

/** 1 for each ASCII character that JSON escapes. */
const ESCAPED = new Uint8Array(FIRST_BEYOND_ASCII).fill(1, 0, SPACE)
ESCAPED[QUOTE] = ESCAPED[BACKSLASH] = 1

/** Ready-made bytes. Their memory must be padded to a whole `WORD`. */
export function writeBytes(at: number, from: DataView, offset: number, size: number): number {
  // No eight bytes of UTF-8 read as a NaN, the only number whose bits might not survive.
  for (let done = 0; done < size; done += WORD) view.setFloat64(at + done, from.getFloat64(offset + done, true), true)
  return at + size
}

export function writeNumber(at: number, value: number): number {
  return value >= 0 && (value | 0) === value ? writeDigits(at, value | 0) : writeDecimal(at, value)
}

function countDigits(whole: number): number {
  if (whole < 1e4) return whole < 100 ? (whole < 10 ? 1 : 2) : whole < 1e3 ? 3 : 4
  return whole < 1e7 ? (whole < 1e5 ? 5 : whole < 1e6 ? 6 : 7) : whole < 1e8 ? 8 : whole < 1e9 ? 9 : 10
}

/** A whole number from 0 to 2^31 - 1. */
function writeDigits(start: number, whole: number): number {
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
  let at = start
  // A decimal this short that reads back as the same number is the shortest one, which is what JSON has.
  if (!(size <= MAX_SHORT_DECIMAL) || thousandths / 1000 !== size) {
    const text = value - value === 0 ? `${value}` : 'null'
    for (let index = 0; index < text.length; index++) bytes[at++] = text.charCodeAt(index)
    return at
  }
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

/** Plain ASCII goes four characters a step. */
export function writeString(start: number, text: string): number {
  const size = text.length
  let at = start
  let index = 0
  bytes[at++] = QUOTE
  while (index < size) {
    if (index + 4 <= size) {
      const a = text.charCodeAt(index)
      const b = text.charCodeAt(index + 1)
      const c = text.charCodeAt(index + 2)
      const d = text.charCodeAt(index + 3)
      if ((a | b | c | d) < FIRST_BEYOND_ASCII && (ESCAPED[a] | ESCAPED[b] | ESCAPED[c] | ESCAPED[d]) === 0) {
        view.setInt32(at, a | (b << 8) | (c << 16) | (d << 24), true)
        at += 4
        index += 4
        continue
      }
    }
    const code = text.charCodeAt(index++)
    if (code < FIRST_BEYOND_ASCII && ESCAPED[code] === 0) bytes[at++] = code
    else {
      at = writeAwkward(at, code)
      if (at < 0) return start + bytes.write(JSON.stringify(text), start)
    }
  }
  bytes[at] = QUOTE
  return at + 1
}

/** A character that takes more than one byte. Returns -1 for those that are too rare to have code here. */
function writeAwkward(at: number, code: number): number {
  if (code === QUOTE || code === BACKSLASH || code === NEWLINE) {
    bytes[at] = BACKSLASH
    bytes[at + 1] = code === NEWLINE ? LETTER_N : code
    return at + 2
  }
  if (code < SPACE || (code >= 0xd800 && code <= 0xdfff)) return -1
  // UTF-8 puts six bits in each byte after the first, whose top bits say how many there are.
  const size = code < 0x800 ? 2 : 3
  bytes[at] = size === 2 ? 0xc0 | (code >> 6) : 0xe0 | (code >> 12)
  bytes[at + 1] = 0x80 | ((code >> 6) & 0x3f)
  bytes[at + size - 1] = 0x80 | (code & 0x3f)
  return at + size
}
