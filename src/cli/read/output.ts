import type { DebugRecord } from '../../record/record.js'

/** Receives what is found in one input, in order. */
export interface Output {
  /** The longest line or JSON value that may be kept in memory, in characters. */
  readonly limit: number
  record(record: DebugRecord, json: string, label: string): void
  /** A line that is not a record. */
  text(line: string): void
  /** Something longer than `limit` was dropped. */
  tooLong(): void
}

/** Each piece of text that is held counts this much more against the limit, so that endless empty ones reach it too. */
export const PIECE_OVERHEAD = 16
