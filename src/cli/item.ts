import type { DebugRecord } from '../record/record.js'

/** A record, or any other line of the input. */
export interface Item {
  /** A record's JSON without what was wrapped around it, or the other line. */
  text: string
  record: DebugRecord | undefined
  /** The record's time. Another line has that of the record before it, which keeps it in its place. */
  time: number
  /** What stood before the record and names its source, such as `api-1  | `. */
  label?: string
  /** With `-A`, `-B` or `-C`: this is shown for being near a match, and is none itself. */
  isContext?: boolean
  /** With `-A`, `-B` or `-C`: something was left out between the item before and this one. */
  startsGroup?: boolean
}
