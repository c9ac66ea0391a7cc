import type { DebugRecord, JsonObject } from '../record/record.js'

/** A record, or any other line of the input. */
export interface Item {
  /**
   * For a line of our NDJSON: its JSON, without what was wrapped around it.
   * For all else: the line as it stands, and behind it a text record's further lines.
   */
  text: string
  record: DebugRecord | undefined
  /**
   * Set if `record` was read from a line that is not our NDJSON, so that `text` is not its JSON.
   * Such a record always has `msg`. Where the line does not tell, `pid` is 0 and `hostname` is empty.
   *
   * - `json` is a line of pino, bunyan or the like. It has the line's `level`, its name or `UNNAMED` as `namespace`,
   *   its `err` as an Error tag in `error`, and its other fields as `context`.
   * - `text` is a line of the plain format or of npm debug. It may have `caption`, `context` and `caller`,
   *   and a span's line has `span` and `duration`. Text has no span ids, so `span.id` is 0.
   */
  foreign?: 'json' | 'text'
  /** The members of a line that is a JSON object, and not one of ours. */
  fields?: JsonObject
  /** A line that tells no time has that of the line before it, which keeps it in its place. The first has -Infinity. */
  time: number
  /** What stood before the record and names its source, such as `api-1  | `. A foreign record has it in `text` too. */
  label?: string
  /** With `-A`, `-B` or `-C`: this is shown for being near a match, and is none itself. */
  isContext?: boolean
  /** With `-A`, `-B` or `-C`: something was left out between the item before and this one. */
  startsGroup?: boolean
  /** With `--tree`, below a top span: what leads the record's first line, and each further one. */
  branch?: { first: string; further: string }
}

/** The namespace of a JSON line that names no logger. */
export const UNNAMED = '(unnamed)'
