// What the command writes into the page, and the page's script reads back.
//
// The log travels in parts. A part is gzipped and in base64, so no logged character is ever parsed as HTML. It holds a
// JSON array of headings, a newline, and then the lines that the headings stand for, in UTF-8 and without separators.
// The page draws the timeline from the headings alone, so it opens without having parsed a record.
import type { Span } from '../../record/record.js'

/** The media type of the elements that hold the parts. No browser runs it. */
export const PART_TYPE = 'application/gzip'

/** What the page must know of a line before it reads it. */
export interface Heading {
  /** The bytes of the line: a record's JSON, or any other text. */
  size: number
  /** `null` for a line before the first that has a time. */
  time: number | null
  /** Absent if the line is not a record. */
  namespace?: string
  /** The service, process and thread that a record came from. */
  source?: string
  /** Present if the record was read from another logger's JSON, or from text. */
  foreign?: 'json' | 'text'
  /** Whether the line shows an error. */
  failed?: boolean
  /** Whether the line reports records that were dropped. */
  loss?: boolean
  /** Whether the record comes from a dump of the history. */
  history?: boolean
  span?: Span
  duration?: number
}
