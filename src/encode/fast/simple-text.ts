import { isUrlEscape } from '../entry.js'
import type { JsonWriter } from './json-writer.js'

// Beyond this, the runtime's own string routines beat a loop.
const MAX_FORMAT = 200

/**
 * Writes the JSON string of the commonest text call straight to bytes, which spares joining its pieces only to read them
 * again: an ASCII format with one `%s` for each string and one `%d` for each ordinary number. For any other call it
 * returns false, and the caller takes back what was written. No code of the program's runs either way.
 */
export function writeSimpleText(writer: JsonWriter, format: string, parts: unknown[]): boolean {
  const size = format.length
  if (size > MAX_FORMAT) return false
  let next = 1
  writer.reserve(size)
  writer.byte(34)
  for (let at = 0; at < size; at++) {
    const code = format.charCodeAt(at)
    if (code < 32 || code > 126 || code === 34 || code === 92) return false
    if (code !== 37) {
      writer.byte(code)
      continue
    }
    const letter = format[at + 1]
    const part = parts[next++]
    if (letter === 's' && typeof part === 'string' && !endsInHalfPair(part)) writeUnquoted(writer, part)
    else if (letter === 'd' && isOrdinary(part) && !isUrlEscape(format, at)) writer.number(part)
    else return false
    writer.reserve(size)
    at++
  }
  writer.byte(34)
  return next === parts.length
}

function isOrdinary(value: unknown): value is number {
  return Number.isFinite(value) && !Object.is(value, -0)
}

/** The next piece might hold the other half. */
function endsInHalfPair(text: string): boolean {
  return text !== '' && text.charCodeAt(text.length - 1) >> 10 === 0xd800 >> 10
}

function writeUnquoted(writer: JsonWriter, text: string): void {
  // The opening quote lands on the byte before, which is then put back.
  const before = --writer.length
  const kept = writer.bytes[before]
  writer.string(text)
  writer.bytes[before] = kept
  writer.length--
}
