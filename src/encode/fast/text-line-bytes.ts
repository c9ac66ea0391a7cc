// The memory that text lines are written into, and the ways to put text there.
// Each function takes the position to write at and returns the next one, which V8 keeps in a register.

import { allocateLine, type Line } from '../../platform/line.js'
import { ESCAPE } from '../../render/width.js'
import { FOLLOWER, LEAD_OF_TWO, NEWLINE, SIX_BITS } from './constants.js'
import {
  APOSTROPHE,
  BACKSLASH,
  FAILED,
  FIRST_NON_ASCII,
  FOLLOWER_BITS,
  INT_BYTES,
  LAST_TWO_BYTE,
  LETTER_M,
  MAX_LINE,
  MAX_TEXT,
  SPACE,
  TILDE,
} from './text-line-constants.js'

export const line: Line = allocateLine(MAX_LINE)
export const bytes: Buffer = line.bytes
const { view } = line

/** Text that many lines have, as UTF-8 in 32-bit words, which are copied four times as fast as bytes. */
export interface Prepared {
  words: number[]
  length: number
}

export function prepareText(text: string): Prepared {
  const padded = Buffer.from(text + '\0'.repeat(INT_BYTES))
  const length = padded.length - INT_BYTES
  const words: number[] = []
  for (let at = 0; at < length; at += INT_BYTES) words.push(padded.readInt32LE(at))
  return { words, length }
}

export function putPrepared(at: number, { words, length }: Prepared): number {
  // Unlike a buffer, a view throws beyond its end.
  if (at + length + INT_BYTES > MAX_LINE) return FAILED
  for (let index = 0; index < words.length; index++) view.setInt32(at + index * INT_BYTES, words[index], true)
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
  bytes[at] = LEAD_OF_TWO | (code >> FOLLOWER_BITS)
  bytes[at + 1] = FOLLOWER | (code & SIX_BITS)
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
  for (let index = 0; at <= MAX_LINE; index++) {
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

/** Whether the line up to `end` surely takes fewer than `columns`. No character has more columns than bytes. */
export function isShorter(end: number, columns: number): boolean {
  if (end > MAX_LINE) return false
  let shown = end
  // Colour codes take no room. They are all our own, since logged text that has one is left to the renderer.
  for (let at = 0; at < end && shown >= columns; at++) {
    if (bytes[at] !== ESCAPE) continue
    const start = at
    while (bytes[at] !== LETTER_M) at++
    shown -= at + 1 - start
  }
  return shown < columns
}
