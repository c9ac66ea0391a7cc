import type { Json, JsonObject } from './record.js'
import type { Redactor } from './redactor.js'

/** What bounds a record, and what it must not show. */
export interface Limits {
  depth: number
  instanceDepth: number
  maxBytes: number
  maxBinary: number
  showHidden?: boolean
  /** Which getters run. Default: an object's own. */
  getters?: 'own' | 'all' | 'none'
  /** `false` keeps `toJSON` from being asked. */
  useToJSON?: boolean
  /** Absent when nothing is a secret. */
  redactor?: Redactor
}

/** The most that one UTF-16 unit takes in JSON: an escape such as `\u001b`. */
export const MAX_BYTES_PER_UNIT = 6

const QUOTES = '""'.length
const REMARK_BYTES = '"… 9007199254740991 more characters"'.length + 2

export const SPACE = 0x20
export const QUOTE = 0x22
export const BACKSLASH = 0x5c
/** The first characters that take two and three bytes in UTF-8. */
export const TWO_BYTES = 0x80
export const THREE_BYTES = 0x800

export function isSurrogate(code: number): boolean {
  return code >= 0xd800 && code <= 0xdfff
}

/** The bytes that `text` takes in a line, quotes included. */
export function jsonSize(text: string): number {
  let size = QUOTES
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at)
    if (code < SPACE) size += '\b\t\n\f\r'.includes(text[at]) ? 2 : MAX_BYTES_PER_UNIT
    else if (code < TWO_BYTES) size += code === QUOTE || code === BACKSLASH ? 2 : 1
    else if (!isSurrogate(code)) size += code < THREE_BYTES ? 2 : 3
    else if (text.codePointAt(at) === code) size += MAX_BYTES_PER_UNIT
    else {
      // A whole surrogate pair takes four bytes, where half of one is written as an escape.
      size += 4
      at++
    }
  }
  return size
}

/** The bytes that `json` takes in a line. */
export function sizeOf(json: Json | undefined): number {
  if (typeof json === 'string') return jsonSize(json)
  if (typeof json !== 'object' || !json) return `${json}`.length
  // The opening bracket; each member brings the comma or the bracket that follows it.
  let size = 1
  if (Array.isArray(json)) for (const item of json) size += sizeOf(item) + 1
  else for (const key of Object.keys(json)) size += jsonSize(key) + sizeOf((json as JsonObject)[key]) + ':,'.length
  return Math.max(size, '[]'.length)
}

/** Whether `text` fits in `room` bytes, decided without reading a string that is far too long. */
export function fits(text: string, room: number): boolean {
  return text.length * MAX_BYTES_PER_UNIT + QUOTES <= room || (text.length <= room && jsonSize(text) <= room)
}

/** A start of `text` that fits in `room` bytes and ends on a whole character. */
export function startOf(text: string, room: number): string {
  // Each step takes off at least a tenth, so few are needed.
  const MOST_KEPT = 0.9
  let start = text.slice(0, Math.max(room - QUOTES, 0))
  while (start && !fits(start, room)) start = start.slice(0, start.length * Math.min(room / jsonSize(start), MOST_KEPT))
  return start.replace(/[\ud800-\udbff]$/, '')
}

/** Text for a field that must stay a string: whole, or cut with a remark. `more` characters are missing already. */
export function clip(text: string, room: number, more = 0): string {
  if (!more && fits(text, room)) return text
  const start = startOf(text, room - REMARK_BYTES)
  return `${start}… ${text.length - start.length + more} more characters`
}
