// Writes plain data as `show` with a `Layout` would, straight to bytes. It fails at any tag, key or string that needs more.
import type { Json, JsonObject } from '../../record/record.js'
import { MIN_GRID_ITEMS } from '../../render/grid.js'
import { DEFAULT_WIDTH, INDENT, inkOf, NO_INK } from '../../render/layout.js'
import { LITERAL, MUTED, STRING } from '../../render/pen.js'
import { showInText } from '../../render/pieces.js'
import {
  bytes,
  CAPACITY,
  FAILED,
  type Prepared,
  prepareText,
  putAscii,
  putPrepared,
  putQuoted,
  SPACE,
} from './text-line-bytes.js'

interface Inks {
  string: Prepared
  literal: Prepared
  muted: Prepared
  none: Prepared
}

export function prepareInks(): Inks {
  const [string, literal, muted] = [STRING, LITERAL, MUTED].map((color) => prepareText(inkOf(color)))
  return { string, literal, muted, none: prepareText(NO_INK) }
}

/** How the values of one line look. */
export interface Look {
  /** Absent without colour. */
  inks: Inks | undefined
  /** What begins a further line. */
  newline: Prepared
}

const COMMA = 0x2c
const COLON = 0x3a
const OPEN_BRACKET = 0x5b
const CLOSE_BRACKET = 0x5d
const OPEN_BRACE = 0x7b
const CLOSE_BRACE = 0x7d
const DIGIT_0 = 0x30
const DIGIT_9 = 0x39
const UNDERSCORE = 0x5f
const SMALL_A = 0x61
const SMALL_Z = 0x7a
/** Setting this bit makes an ASCII letter small. */
const SMALL_BIT = 0x20

/** The level of a value that stays on one line, whatever its length. */
export const ONE_LINE = -1

/** Whether a key of a for-in loop is the object's own. A program may have added one to `Object.prototype`. */
function isOwn(object: object, key: string): boolean {
  // biome-ignore lint/suspicious/noPrototypeBuiltins: V8 removes this very call from the loop, but not Object.hasOwn
  return Object.prototype.hasOwnProperty.call(object, key)
}

/** V8 has a quick way to the text of a number, but not where the value could be anything. */
function literalOf(value: number | boolean | null | undefined): string {
  if (typeof value === 'number') return value.toString()
  return value === true ? 'true' : value === false ? 'false' : `${value}`
}

/** What is left of `room` after the value on one line. Counting stops when nothing is. */
function roomAfter(value: Json | undefined, room: number): number {
  if (typeof value === 'string') return room - value.length - "''".length
  if (typeof value !== 'object' || value === null) return room - literalOf(value).length
  // An empty container is its two brackets. Each member adds two characters, a comma or a space and a space.
  room -= 2
  if (Array.isArray(value)) {
    for (let index = 0; index < value.length && room > 0; index++) room = roomAfter(value[index], room - 2)
    return room
  }
  for (const key in value) {
    if (room <= 0) break
    if (isOwn(value, key)) room = roomAfter((value as JsonObject)[key], room - key.length - ': , '.length)
  }
  return room
}

/** A key that needs no quotes, and its colon. The `$js` of a tag is not one. */
function putKey(at: number, key: string): number {
  if (key === '' || key.length > DEFAULT_WIDTH) return FAILED
  for (let index = 0; index < key.length; index++) {
    const code = key.charCodeAt(index)
    const small = code | SMALL_BIT
    const letter = (small >= SMALL_A && small <= SMALL_Z) || code === UNDERSCORE
    if (!letter && (index === 0 || code < DIGIT_0 || code > DIGIT_9)) return FAILED
    bytes[at++] = code
  }
  bytes[at] = COLON
  bytes[at + 1] = SPACE
  return at + 2
}

/** What stands before a member at `level`, or before a closing bracket: a space, or a new line and its indentation. */
function putGap(at: number, level: number, look: Look): number {
  if (level !== ONE_LINE) at = putPrepared(at, look.newline)
  for (let spaces = level === ONE_LINE ? 1 : level * INDENT; spaces > 0; spaces--) bytes[at++] = SPACE
  return at
}

function putList(at: number, list: readonly Json[], level: number, look: Look): number {
  const inner = level === ONE_LINE ? ONE_LINE : level + 1
  // Those may be set in columns.
  if (level !== ONE_LINE && list.length >= MIN_GRID_ITEMS) return FAILED
  bytes[at++] = OPEN_BRACKET
  for (let index = 0; index < list.length; index++) {
    if (at > CAPACITY) return FAILED
    if (index > 0) bytes[at++] = COMMA
    at = putValue(putGap(at, inner, look), list[index], inner, inner * INDENT, look)
  }
  if (list.length > 0) at = putGap(at, level, look)
  bytes[at] = CLOSE_BRACKET
  return at + 1
}

function putObject(at: number, object: JsonObject, level: number, look: Look): number {
  const inner = level === ONE_LINE ? ONE_LINE : level + 1
  let empty = true
  bytes[at++] = OPEN_BRACE
  for (const key in object) {
    if (!isOwn(object, key)) continue
    if (!empty) bytes[at++] = COMMA
    empty = false
    at = putKey(putGap(at, inner, look), key)
    if (at > CAPACITY) return FAILED
    at = putValue(at, object[key], inner, inner * INDENT + key.length + ': '.length, look)
  }
  if (!empty) at = putGap(at, level, look)
  bytes[at] = CLOSE_BRACE
  return at + 1
}

/** A value at `level`, which starts at `column` of its line. */
export function putValue(at: number, value: Json | undefined, level: number, column: number, look: Look): number {
  if (typeof value === 'object' && value !== null) {
    if (level !== ONE_LINE && roomAfter(value, DEFAULT_WIDTH - column) > 0) level = ONE_LINE
    return Array.isArray(value) ? putList(at, value, level, look) : putObject(at, value as JsonObject, level, look)
  }
  const { inks } = look
  if (inks) at = putPrepared(at, typeof value === 'string' ? inks.string : value == null ? inks.muted : inks.literal)
  at = typeof value === 'string' ? putQuoted(at, value) : putAscii(at, literalOf(value))
  return inks ? putPrepared(at, inks.none) : at
}

const IN_TEXT: Look = { inks: undefined, newline: prepareText('\n') }

/** The same text as `showInText` gives, in half the time for plain data. */
export function showInTextQuickly(value: Json, oneLine: boolean): string {
  const end = putValue(0, value, oneLine ? ONE_LINE : 0, 0, IN_TEXT)
  return end > CAPACITY ? showInText(value, oneLine) : bytes.toString('utf8', 0, end)
}
