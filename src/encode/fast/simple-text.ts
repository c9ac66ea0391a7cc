// The commonest text call has an ASCII format with one `%s` for each string and one `%d` for each ordinary number.
// Writing it straight to bytes spares joining its pieces only to read them again. None of the program's code runs.

import { BACKSLASH, isSurrogate, QUOTE, SPACE, TWO_BYTES } from '../../record/limits.js'
import { isUrlEscape } from '../entry.js'
import { GAVE_UP, LETTER_D, LETTER_S, PERCENT } from './constants.js'
import { bytes, isOrdinary, writeCharacters, writeNumber } from './json-writer.js'

// Beyond this, the runtime's own string routines beat a loop.
const MAX_FORMAT = 200
/** As long as the text of any number, in the units of a string that takes the most room. */
const NUMBER_UNITS = 5

/** How many UTF-16 units of room the text needs at most. `GAVE_UP` if an argument is of another type. */
export function unitsOf(parts: unknown[]): number {
  let units = 0
  for (let at = 0; at < parts.length; at++) {
    const part = parts[at]
    if (typeof part === 'string') units += part.length
    else if (typeof part === 'number' && at > 0) units += NUMBER_UNITS
    else return GAVE_UP
  }
  return units
}

/** Writes the text as a JSON string, and returns the position behind it, or `GAVE_UP`. */
export function writeSimpleText(start: number, parts: unknown[]): number {
  const format = parts[0] as string
  let at = start
  let next = 1
  bytes[at++] = QUOTE
  if (parts.length === 1 && !format.includes('%')) at = writeCharacters(at, format)
  else if (parts.length === 0 || format.length > MAX_FORMAT) return GAVE_UP
  else {
    for (let index = 0; index < format.length; index++) {
      const code = format.charCodeAt(index)
      if (code < SPACE || code >= TWO_BYTES || code === QUOTE || code === BACKSLASH) return GAVE_UP
      if (code !== PERCENT) {
        bytes[at++] = code
        continue
      }
      if (next === parts.length || index + 1 === format.length) return GAVE_UP
      const letter = format.charCodeAt(index + 1)
      const part = parts[next++]
      if (letter === LETTER_S && typeof part === 'string' && !endsInSurrogate(part)) at = writeCharacters(at, part)
      else if (letter === LETTER_D && typeof part === 'number' && isOrdinary(part) && !isUrlEscape(format, index))
        at = writeNumber(at, part)
      else return GAVE_UP
      index++
    }
  }
  bytes[at++] = QUOTE
  return next === parts.length ? at : GAVE_UP
}

/** The next piece might hold the other half. */
function endsInSurrogate(text: string): boolean {
  return text !== '' && isSurrogate(text.charCodeAt(text.length - 1))
}
