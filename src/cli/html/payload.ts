// What the command writes into the page, and the page's script reads back.
import type { DebugRecord } from '../../record/record.js'

/** The media type of the elements that hold the log. Each has a JSON array of lines, and no browser runs it. */
export const PAYLOAD_TYPE = 'application/json'

/** One line of the log. It has either `record` or `text`. */
export interface PayloadLine {
  record?: DebugRecord
  /** A line that is not a record. */
  text?: string
  /** Where `text` belongs among the records; `null` before the first one. */
  time?: number | null
  /** The service that a prefix on the line named. */
  service?: string
  /** Whether the line shows an error. */
  failed?: boolean
}
