import type { DebugRecord } from '../../record/record.js'

/** Receives what is found in one input, in order. */
export interface Output {
  /** The longest line or JSON value that may be kept in memory, in characters. */
  readonly limit: number
  record(record: DebugRecord, json: string, label: string): void
  /** A line that is not one of our records. `json` is what it holds, if it has been parsed already. */
  text(line: string, json?: unknown): void
  /** The time that a wrapper gives to the line that comes next. */
  time(time: number | undefined): void
  /** Something longer than `limit` was dropped. */
  tooLong(): void
}

/** Each piece of text that is held counts this much more against the limit, so that endless empty ones reach it too. */
export const PIECE_OVERHEAD = 16
