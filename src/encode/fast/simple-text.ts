// The commonest text call has an ASCII format with one `%s` for each string and one `%d` for each ordinary number.
// Writing it straight to bytes spares joining its pieces only to read them again. None of the program's code runs.
import { BACKSLASH, isSurrogate, QUOTE, SPACE, TWO_BYTES } from '../../record/limits.js'
import { isUrlEscape } from '../entry.js'
import { isOrdinary, writeCharacters, writeNumber } from './json-writer.js'
import type { Line } from './line.js'

const PERCENT = 0x25
const LETTER_D = 0x64
const LETTER_S = 0x73
// Beyond this, the runtime's own string routines beat a loop.
const MAX_FORMAT = 200
/** As long as the text of any number, in the units of a string that takes the most room. */
const NUMBER_UNITS = 5

export const NOT_SIMPLE = -1

/** How many UTF-16 units of room the text needs at most. `NOT_SIMPLE` if an argument is of another type. */
export function unitsOf(parts: unknown[]): number {
  let units = 0
  for (let at = 0; at < parts.length; at++) {
    const part = parts[at]
    if (typeof part === 'string') units += part.length
    else if (typeof part === 'number' && at > 0) units += NUMBER_UNITS
    else return NOT_SIMPLE
  }
  return units
}

/** Writes the text as a JSON string, and returns the position behind it, or `NOT_SIMPLE`. */
export function writeSimpleText({ bytes, view }: Line, start: number, parts: unknown[]): number {
  const format = parts[0] as string
  let at = start
  let next = 1
  bytes[at++] = QUOTE
  if (parts.length === 1 && !format.includes('%')) at = writeCharacters(bytes, view, at, format)
  else if (parts.length === 0 || format.length > MAX_FORMAT) return NOT_SIMPLE
  else {
    for (let index = 0; index < format.length; index++) {
      const code = format.charCodeAt(index)
      if (code < SPACE || code >= TWO_BYTES || code === QUOTE || code === BACKSLASH) return NOT_SIMPLE
      if (code !== PERCENT) {
        bytes[at++] = code
        continue
      }
      if (next === parts.length || index + 1 === format.length) return NOT_SIMPLE
      const letter = format.charCodeAt(index + 1)
      const part = parts[next++]
      if (letter === LETTER_S && typeof part === 'string' && !endsInSurrogate(part))
        at = writeCharacters(bytes, view, at, part)
      else if (letter === LETTER_D && typeof part === 'number' && isOrdinary(part) && !isUrlEscape(format, index))
        at = writeNumber(bytes, at, part)
      else return NOT_SIMPLE
      index++
    }
  }
  bytes[at++] = QUOTE
  return next === parts.length ? at : NOT_SIMPLE
}

/** The next piece might hold the other half. */
function endsInSurrogate(text: string): boolean {
  return text !== '' && isSurrogate(text.charCodeAt(text.length - 1))
}
