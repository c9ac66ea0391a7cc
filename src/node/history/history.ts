import { builtin } from '../../platform/builtin.js'
import { type Line, lineIn } from '../../platform/line.js'
import type { DebugRecord, JsonObject } from '../../record/record.js'
import { replaceOversize } from './oversize.js'
import { type Cursor, NEWLINE, RecentLines } from './recent-lines.js'

// Every line starts with `{`, so that byte is free to say whether the transports have the record.
const UNSENT = '{'.charCodeAt(0)
const SENT = '*'.charCodeAt(0)

/** What a dump is to send. */
export interface Unsent {
  /** One line of JSON each, oldest first. */
  lines: Buffer[]
  /** Records that were overwritten before anyone sent them, since the last dump that took everything. */
  overwritten: number
}

/** Text that the line of every record with these context fields holds. Looking for it spares parsing all the others. */
function clueTo(fields: JsonObject): string {
  const simple = Object.entries(fields).find(([, value]) => typeof value !== 'object')
  return simple ? JSON.stringify(Object.fromEntries([simple])).slice(1, -1) : '"context":'
}

function hasFields(line: Buffer, fields: JsonObject): boolean {
  const { context }: DebugRecord = JSON.parse(line.toString())
  return Object.entries(fields).every(([key, value]) => builtin('util').isDeepStrictEqual(context?.[key], value))
}

/** The latest records, and which of them the transports have had. */
export class History {
  ring: RecentLines
  /** What lies before this place has been cleared. */
  start: Cursor
  /** The records that are neither sent nor reported as overwritten. */
  private unsent = 0

  /** Throws if there is no memory for it. */
  constructor(size: number) {
    this.ring = RecentLines.allocate(size)
    this.start = this.ring.end()
  }

  get hasUnsent(): boolean {
    return this.unsent > 0
  }

  /** A record that is `shown` is kept for viewers, and is never dumped. */
  add(line: Line, shown: boolean): void {
    const { ring } = this
    const position = ring.push(line.length <= ring.maxLine ? line : this.shorten(line))
    if (shown) ring.mark(position, SENT)
    else this.unsent++
  }

  clear(): void {
    this.start = this.ring.end()
    this.unsent = 0
  }

  /** Moves the records into a ring of another size. Throws if there is no memory for it, and then changes nothing. */
  resize(size: number): void {
    const { bytes } = this.ring.read(this.start, this.ring.end())
    const ring = RecentLines.allocate(size)
    this.ring = ring
    this.start = ring.end()
    for (let from = 0, to = 0; from < bytes.length; from = to) {
      to = bytes.indexOf(NEWLINE, from) + 1
      if (to - from <= ring.maxLine) ring.push(lineIn(bytes.subarray(from, to)))
    }
  }

  /** Returns the records that are not yet sent, and counts them as sent. `fields` are in the form that records have. */
  takeUnsent(fields?: JsonObject): Unsent {
    const { ring } = this
    const { bytes, position } = ring.read(this.start, ring.end())
    const clue = fields && Buffer.from(clueTo(fields))
    const lines: Buffer[] = []
    let overwritten = this.unsent
    let clueAt = clue ? bytes.indexOf(clue) : -1
    for (let from = 0, to = 0; from < bytes.length; from = to) {
      to = bytes.indexOf(NEWLINE, from) + 1
      const hasClue = clueAt >= 0 && clueAt < to
      if (clue && hasClue) clueAt = bytes.indexOf(clue, to)
      if (bytes[from] !== UNSENT) continue
      overwritten--
      if (fields && !(hasClue && hasFields(bytes.subarray(from, to), fields))) continue
      ring.mark(position + from, SENT)
      lines.push(bytes.subarray(from, to))
    }
    this.unsent = fields ? this.unsent - lines.length : 0
    return { lines, overwritten }
  }

  private shorten(line: Line): Line {
    const { maxLine, capacity } = this.ring
    return replaceOversize(line, maxLine, `the history of ${capacity} bytes: raise DEBUG_HISTORY_SIZE`)
  }
}
