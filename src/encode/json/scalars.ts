// Writes numbers and strings as UTF-8, byte for byte as `JSON.stringify` would. Each function takes the position and
// returns the next, which keeps it in a register. None checks for room.
import { allocateLine, type Line } from '../../platform/line.js'
import { isSurrogate, THREE_BYTES } from '../../record/limits.js'
import {
  BACKSLASH,
  CAPACITY,
  EACH_BYTE,
  FIRST_BEYOND_ASCII,
  LETTER_N,
  MAX_ESCAPE_GROWTH,
  MAX_SHORT_DECIMAL,
  MINUS,
  NEWLINE,
  POINT,
  QUOTE,
  SHORT_STRING,
  SPACE,
  TOP_BITS,
  WORD,
  ZERO,
} from './constants.js'

/** The one line that is written to. As constants, its memory and length need not be looked up for each byte. */
export const line: Line = allocateLine(CAPACITY)
export const bytes: Buffer = line.bytes
export const view: DataView = line.view

// V8 has many sorts of string. Once it has seen five here, it would look the method up again for each character.
const { charCodeAt } = String.prototype

const HALF_PAIR = /\p{Surrogate}/u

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
    for (let index = 0; index < text.length; index++) bytes[at++] = charCodeAt.call(text, index)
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

/** A short string of plain ASCII, which most are, goes four characters a step. */
export function writeString(start: number, text: string): number {
  const size = text.length
  if (size > SHORT_STRING) return writeLong(start, text)
  const at = start + 1
  let index = 0
  for (; index + 4 <= size; index += 4) {
    const a = charCodeAt.call(text, index)
    const b = charCodeAt.call(text, index + 1)
    const c = charCodeAt.call(text, index + 2)
    const d = charCodeAt.call(text, index + 3)
    if ((a | b | c | d) >= FIRST_BEYOND_ASCII || (ESCAPED[a] | ESCAPED[b] | ESCAPED[c] | ESCAPED[d]) !== 0) break
    view.setInt32(at + index, a | (b << 8) | (c << 16) | (d << 24), true)
  }
  for (; index < size; index++) {
    const code = charCodeAt.call(text, index)
    if (code >= FIRST_BEYOND_ASCII || ESCAPED[code] !== 0) return writeAwkward(start, at + index, text, index)
    bytes[at + index] = code
  }
  bytes[start] = bytes[at + size] = QUOTE
  return at + size + 1
}

/** The rest of a short string, from its first character that takes more than one byte. */
function writeAwkward(start: number, from: number, text: string, firstIndex: number): number {
  let at = from
  for (let index = firstIndex; index < text.length; index++) {
    const code = charCodeAt.call(text, index)
    if (code < FIRST_BEYOND_ASCII ? ESCAPED[code] !== 0 : isSurrogate(code)) return writeLong(start, text)
    // UTF-8 puts six bits in each byte after the first, whose top bits say how many there are.
    if (code >= THREE_BYTES) bytes[at++] = 0xe0 | (code >> 12)
    if (code >= FIRST_BEYOND_ASCII) bytes[at++] = (code >= THREE_BYTES ? 0x80 : 0xc0) | ((code >> 6) & 0x3f)
    bytes[at++] = code >= FIRST_BEYOND_ASCII ? 0x80 | (code & 0x3f) : code
  }
  bytes[start] = bytes[at] = QUOTE
  return at + 1
}

/**
 * Has the runtime write the UTF-8 further on in the line, and moves it into place four bytes a step, with the escapes.
 * That takes a quarter of the time that reading a long string's characters does.
 */
function writeLong(start: number, text: string): number {
  let from = start + 1 + text.length * MAX_ESCAPE_GROWTH
  const end = from + bytes.write(text, from)
  // UTF-8 cannot hold half of a surrogate pair, and JSON spells it out.
  if (end - from !== text.length && HALF_PAIR.test(text)) return start + bytes.write(JSON.stringify(text), start)
  let at = start
  bytes[at++] = QUOTE
  while (from < end) {
    if (from + 4 <= end) {
      const word = view.getInt32(from, true)
      // Subtracting borrows into a byte's top bit if the byte is below a space, or is zero after the exclusive or.
      const quotes = word ^ (QUOTE * EACH_BYTE)
      const slashes = word ^ (BACKSLASH * EACH_BYTE)
      const borrowed = (word - SPACE * EACH_BYTE) | (quotes - EACH_BYTE) | (slashes - EACH_BYTE)
      if ((borrowed & ~word & TOP_BITS) === 0) {
        view.setInt32(at, word, true)
        at += 4
        from += 4
        continue
      }
    }
    const code = bytes[from++]
    if (code >= FIRST_BEYOND_ASCII || ESCAPED[code] === 0) bytes[at++] = code
    else if (code >= SPACE || code === NEWLINE) {
      bytes[at++] = BACKSLASH
      bytes[at++] = code === NEWLINE ? LETTER_N : code
    } else return start + bytes.write(JSON.stringify(text), start)
  }
  bytes[at] = QUOTE
  return at + 1
}
