import type { Json, JsonObject } from '../record/record.js'
import { quote } from './escape.js'

/**
 * Decides how the pieces of a value look and how they are arranged; `show` decides what the pieces are.
 * `level` counts the containers around a piece, and `column` is where on its line the piece starts.
 */
export interface Pen {
  /** What begins a further line. */
  readonly newline: string
  /** Whether the value is wanted on one line, as by `%o`. */
  readonly isOneLine?: boolean
  /** How many characters of colour codes were written so far. They take no room on a line. */
  readonly hidden: number
  paint(color: number, text: string): string
  string(text: string, level: number, column: number): string
  /** Encloses `items`. `open` ends in the opening bracket. `mark` is what `hidden` was before either was made. */
  group(open: string, items: string[], close: string, level: number, column: number, mark: number): string
  /** Is asked first about each array, object and tag. It passes by returning nothing. */
  custom?(value: JsonObject | readonly Json[], level: number, column: number): string | undefined
  /** May colour one line of a stack, or of other text that is shown without quotes. */
  blockLine?(line: string): string
}

// Terminal colour numbers of middle brightness, which read on dark and on light backgrounds.
export const STRING = 28
export const MUTED = 244
export const LITERAL = 130
export const SPECIAL = 31
export const PATTERN = 133

/** One line, no colour. */
export const FLAT: Pen = {
  newline: '\n',
  isOneLine: true,
  hidden: 0,
  paint: (_color, text) => text,
  string: quote,
  group: (open, items, close) => (items.length ? `${open} ${items.join(', ')} ${close}` : open + close),
}
