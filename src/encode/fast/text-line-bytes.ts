// The memory that text lines are written into, and the ways to put text there.
// Each function takes the position to write at and returns the next one, which V8 keeps in a register.
import { allocateLine, type Line } from './line.js'

/** Longer lines are left to the runtime's string routines, which beat a loop there. */
export const CAPACITY = 8192
/** The same holds for a long string within a line. */
const MAX_TEXT = 1000

/**
 * The position after something that cannot be written here. A write beyond a buffer's end is ignored and positions
 * only grow, so callers need not test each step: any position above `CAPACITY` means that the line has failed.
 */
export const FAILED: number = CAPACITY + 1

export const NEWLINE = 0x0a
export const SPACE = 0x20
const APOSTROPHE = 0x27
const BACKSLASH = 0x5c
const TILDE = 0x7e
// From the no-break space to the last character of two bytes, none is escaped and each counts as one column.
const FIRST_NON_ASCII = 0xa0
const LAST_TWO_BYTE = 0x7ff
// UTF-8 marks the first and the second of two bytes with these bits. The second holds six bits of the character.
const LEAD_BYTE = 0xc0
const TRAIL_BYTE = 0x80
const TRAIL_BITS = 6
const TRAIL_MASK = 0x3f

const WORD = 4

export const line: Line = allocateLine(CAPACITY)
export const bytes: Buffer = line.bytes
const { view } = line

/** Text that many lines have, as UTF-8 in 32-bit words, which are copied four times as fast as bytes. */
export interface Prepared {
  words: number[]
  length: number
}

export function prepareText(text: string): Prepared {
  const padded = Buffer.from(text + '\0'.repeat(WORD))
  const length = padded.length - WORD
  const words: number[] = []
  for (let at = 0; at < length; at += WORD) words.push(padded.readInt32LE(at))
  return { words, length }
}

export function putPrepared(at: number, { words, length }: Prepared): number {
  // Unlike a buffer, a view throws beyond its end.
  if (at + length + WORD > CAPACITY) return FAILED
  for (let index = 0; index < words.length; index++) view.setInt32(at + index * WORD, words[index], true)
  return at + length
}

/** Our own text, which is known to be ASCII. */
export function putAscii(at: number, text: string): number {
  const into = bytes
  for (let index = 0; index < text.length; index++) into[at + index] = text.charCodeAt(index)
  return at + text.length
}

function putNonAscii(at: number, code: number): number {
  if (code < FIRST_NON_ASCII || code > LAST_TWO_BYTE) return FAILED
  bytes[at] = LEAD_BYTE | (code >> TRAIL_BITS)
  bytes[at + 1] = TRAIL_BYTE | (code & TRAIL_MASK)
  return at + 2
}

/**
 * Copies printable ASCII from `index` on, and returns the index of the first other character. Within `quotes`, those
 * that a literal would escape stop it too. The loop calls nothing, so V8 checks the string and the buffer only once.
 */
function copyAscii(at: number, text: string, index: number, quotes: boolean): number {
  const into = bytes
  for (const { length } = text; index < length; index++) {
    const code = text.charCodeAt(index)
    if (code < SPACE || code > TILDE || (quotes && (code === APOSTROPHE || code === BACKSLASH))) break
    into[at++] = code
  }
  return index
}

/** Logged text that needs no escapes. Its line breaks become `newline`; without that, they need an escape. */
export function putText(at: number, text: string, newline?: Prepared, quotes = false): number {
  if (text.length > MAX_TEXT) return FAILED
  for (let index = 0; at <= CAPACITY; index++) {
    const end = copyAscii(at, text, index, quotes)
    at += end - index
    if (end === text.length) break
    index = end
    const code = text.charCodeAt(end)
    at = code === NEWLINE && newline ? putPrepared(at, newline) : putNonAscii(at, code)
  }
  return at
}

/** A string that needs no escapes, in single quotes. */
export function putQuoted(at: number, text: string): number {
  bytes[at] = APOSTROPHE
  at = putText(at + 1, text, undefined, true)
  bytes[at] = APOSTROPHE
  return at + 1
}
