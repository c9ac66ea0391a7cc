// Writes the plain data on a tape as `show` with a `Layout` would. It fails at any key or string that needs an escape.
import { MIN_GRID_ITEMS } from '../../render/grid.js'
import { DEFAULT_WIDTH, INDENT, inkOf, NO_INK } from '../../render/layout.js'
import { LITERAL, MUTED, PATTERN, STRING } from '../../render/pen.js'
import { CLOSE_BRACE, CLOSE_BRACKET, COLON, COMMA, ENTRY, OPEN_BRACE, OPEN_BRACKET, ZERO } from './constants.js'
import { CLOSE_ARRAY, CLOSE_OBJECT, OPEN_ARRAY, OPEN_OBJECT, type TapedDate } from './tape.js'
import { bytes, type Prepared, prepareText, putAscii, putPrepared, putQuoted } from './text-line-bytes.js'
import { FAILED, LETTER_A, LETTER_Z, MAX_LINE, NINE, SMALL_BIT, SPACE, UNDERSCORE } from './text-line-constants.js'

type Inks = Record<'string' | 'literal' | 'muted' | 'date' | 'none', Prepared>

/** How the values of one line look. */
export interface Look {
  /** Absent without colour. */
  inks: Inks | undefined
  /** What begins a further line. */
  newline: Prepared
}

export function prepareInks(): Inks {
  const [string, literal, muted, date] = [STRING, LITERAL, MUTED, PATTERN].map((color) => prepareText(inkOf(color)))
  return { string, literal, muted, date, none: prepareText(NO_INK) }
}

function inkFor(value: unknown, inks: Inks): Prepared {
  if (typeof value === 'string') return inks.string
  return value == null ? inks.muted : typeof value === 'object' ? inks.date : inks.literal
}

/** The text of a value on a tape that is neither a string nor a container. */
function literalOf(value: unknown): string {
  if (typeof value === 'number') return value === 0 && 1 / value < 0 ? '-0' : value.toString()
  if (typeof value === 'boolean') return value ? 'true' : 'false'
  return value == null ? `${value}` : (((value as TapedDate).json as { value: string | null }).value ?? 'Invalid Date')
}

const opens = (value: unknown): boolean => value === OPEN_OBJECT || value === OPEN_ARRAY

/** Whether the container that opens at `start` takes fewer than `room` columns on one line. */
function fits(slots: unknown[], start: number, room: number): boolean {
  // A container has its two brackets. Each member adds two characters, a comma or a space and a space.
  room -= '{}'.length
  for (let slot = start + ENTRY, depth = 1; room > 0; slot += ENTRY) {
    const key = slots[slot] as string | undefined
    const value = slots[slot + 1]
    if (typeof value === 'string') room -= value.length + "''".length
    else if (typeof value !== 'symbol') room -= literalOf(value).length
    else if (opens(value)) {
      depth++
      room -= '{}'.length
    } else if (--depth === 0) return true
    else continue
    room -= key === undefined ? ', '.length : key.length + ': , '.length
  }
  return false
}

/** Whether the array that opens at `start` has so many items that they may be set in columns. */
function mayBeGrid(slots: unknown[], start: number): boolean {
  let items = 0
  for (let slot = start + ENTRY, depth = 0; depth >= 0 && items < MIN_GRID_ITEMS; slot += ENTRY) {
    const value = slots[slot + 1]
    if (typeof value === 'symbol') depth += opens(value) ? 1 : -1
    if (depth === 0) items++
  }
  return items === MIN_GRID_ITEMS
}

/** A key that needs no quotes, and its colon. The `$js` of a tag is not one. */
function putKey(at: number, key: string): number {
  const into = bytes
  const { length } = key
  if (length === 0) return FAILED
  for (let index = 0; index < length; index++) {
    const code = key.charCodeAt(index)
    const small = code | SMALL_BIT
    const isLetter = (small >= LETTER_A && small <= LETTER_Z) || code === UNDERSCORE
    if (!isLetter && (index === 0 || code < ZERO || code > NINE)) return FAILED
    into[at++] = code
  }
  into[at] = COLON
  into[at + 1] = SPACE
  return at + 2
}

function putLineBreak(at: number, level: number, look: Look): number {
  at = putPrepared(at, look.newline)
  for (let spaces = level * INDENT; spaces > 0; spaces--) bytes[at++] = SPACE
  return at
}

function putLeaf(at: number, value: unknown, { inks }: Look): number {
  if (inks) at = putPrepared(at, inkFor(value, inks))
  at = typeof value === 'string' ? putQuoted(at, value) : putAscii(at, literalOf(value))
  return inks ? putPrepared(at, inks.none) : at
}

/** The value in the slots `from` to `to`. With `oneLine` it is not broken, whatever its length. */
export function putValue(at: number, slots: unknown[], from: number, to: number, oneLine: boolean, look: Look): number {
  /** How many containers are open, and how many of them, from the outside, have a line for each member. */
  let level = 0
  let broken = 0
  let isFirst = true
  for (let slot = from; slot < to && at <= MAX_LINE; slot += ENTRY) {
    const key = slots[slot] as string | undefined
    const value = slots[slot + 1]
    if (typeof value === 'symbol' && (value === CLOSE_OBJECT || value === CLOSE_ARRAY)) {
      if (!isFirst && broken === level) at = putLineBreak(at, level - 1, look)
      else if (!isFirst) bytes[at++] = SPACE
      bytes[at++] = value === CLOSE_OBJECT ? CLOSE_BRACE : CLOSE_BRACKET
      broken = Math.min(broken, --level)
      isFirst = false
      continue
    }
    if (level > 0) {
      if (!isFirst) bytes[at++] = COMMA
      if (broken === level) at = putLineBreak(at, level, look)
      else bytes[at++] = SPACE
      if (key !== undefined) at = putKey(at, key)
    }
    isFirst = typeof value === 'symbol'
    if (!isFirst) {
      at = putLeaf(at, value, look)
      continue
    }
    const column = level * INDENT + (key === undefined ? 0 : key.length + ': '.length)
    if (!oneLine && broken === level && !fits(slots, slot, DEFAULT_WIDTH - column)) {
      if (value === OPEN_ARRAY && mayBeGrid(slots, slot)) return FAILED
      broken++
    }
    level++
    bytes[at++] = value === OPEN_OBJECT ? OPEN_BRACE : OPEN_BRACKET
  }
  return at
}
