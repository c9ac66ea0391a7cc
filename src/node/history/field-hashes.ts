// Hashes of the fields that a dump can select by. With them it finds a request without reading the other records.
import { type Line, lineIn } from '../../platform/line.js'
import type { JsonObject } from '../../record/record.js'

const QUOTE = 0x22
const COMMA = 0x2c
const BACKSLASH = 0x5c
const UNDERSCORE = 0x5f
const LETTER_I = 0x69
const OPEN_BRACE = 0x7b
const CLOSE_BRACE = 0x7d

const MULTIPLIER = 0x5bd1e995
const WORD_BYTES = 4
const ONES = 0x01010101
const TOP_BITS = ONES << 7
const QUOTES = QUOTE * ONES
const BACKSLASHES = BACKSLASH * ONES

const DIFF_KEY = ',"diff":'
const CONTEXT_KEY = ',"context":'
/** Four characters each, as one little-endian number. The first two make up `DIFF_KEY`. */
const COMMA_DI = 0x6964222c
const FF_COLON = 0x3a226666
const CONT = 0x746e6f63
const TRAC = 0x63617274
const SPAN = 0x6e617073
const CALL = 0x6c6c6163

/** The result of the last call of `hashLine`. */
export let hashes = new Int32Array(16)
let count = 0

function addHash(hash: number): void {
  if (count === hashes.length) {
    const larger = new Int32Array(2 * count)
    larger.set(hashes)
    hashes = larger
  }
  hashes[count++] = hash
}

/**
 * Hashes each piece between the commas and braces of one value or field, such as `"id":7`, so that the order of keys
 * makes no difference. Returns where that value ends.
 */
function hashPieces({ bytes, view, length: end }: Line, from: number): number {
  let hash = 0
  let depth = 0
  for (let at = from; at < end; at++) {
    let byte = bytes[at]
    if (byte === QUOTE) {
      // Four bytes at a time, up to the word that may end the string.
      for (; at + WORD_BYTES < end; at += WORD_BYTES) {
        const word = view.getInt32(at + 1, true)
        const quotes = word ^ QUOTES
        const backslashes = word ^ BACKSLASHES
        // The usual test for a byte that is zero.
        if (((((quotes - ONES) | 0) & ~quotes) | (((backslashes - ONES) | 0) & ~backslashes)) & TOP_BITS) break
        hash = Math.imul(hash ^ word, MULTIPLIER)
        hash ^= hash >>> 15
      }
      for (byte = bytes[++at]; byte !== QUOTE && at < end; byte = bytes[++at]) {
        hash = Math.imul(hash ^ byte, MULTIPLIER)
        if (byte === BACKSLASH) at++
      }
    } else if (byte === COMMA || byte === OPEN_BRACE || byte === CLOSE_BRACE) {
      if (hash !== 0) addHash(hash)
      hash = 0
      if (byte === OPEN_BRACE) depth++
      else if (depth === 0) return at
      else if (byte === CLOSE_BRACE) depth--
    } else hash = Math.imul(hash ^ byte, MULTIPLIER)
  }
  return end
}

/** What stands before `diff`, less the namespace. It is the same in nearly all lines, and each use is checked. */
let headBytes = 0

/** Puts the hashes of a line's context and trace id in `hashes`, and returns how many they are. Reads nothing else. */
export function hashLine(line: Line, namespace: string): number {
  const { bytes, view, length } = line
  let at = headBytes + namespace.length
  if (
    at + DIFF_KEY.length > length ||
    view.getInt32(at, true) !== COMMA_DI ||
    view.getInt32(at + 4, true) !== FF_COLON
  ) {
    at = bytes.indexOf(DIFF_KEY)
    headBytes = Math.max(at - namespace.length, 0)
  }
  at += DIFF_KEY.length
  while (at < length && bytes[at] !== COMMA) at++

  // Only the trace's fields and `caller` stand between `diff` and `context`.
  count = 0
  while (at + CONTEXT_KEY.length < length) {
    const key = view.getInt32(at + 2, true)
    if (key === CONT) hashPieces(line, at + CONTEXT_KEY.length)
    if (key !== TRAC && key !== CALL && !(key === SPAN && bytes[at + ',"span'.length] === UNDERSCORE)) break
    const isTraceId = key === TRAC && bytes[at + ',"trace_'.length] === LETTER_I
    const before = count
    at = hashPieces(line, at + 1)
    if (!isTraceId) count = before
  }
  return count
}

/** The hashes that every line with these fields has. */
export function hashFields(fields: JsonObject): Int32Array {
  count = 0
  hashPieces(lineIn(Buffer.from(JSON.stringify(fields))), 0)
  return hashes.slice(0, count)
}
