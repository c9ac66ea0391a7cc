// The commonest lines of the plain and the pretty format, straight to bytes, which is several times as fast as joining
// a line from strings and then encoding it. render/line.ts defines the formats; property tests hold these files to it.

import type { Line } from '../../platform/line.js'
import type { Limits } from '../../record/limits.js'
import type { DebugRecord } from '../../record/record.js'
import { showDiff } from '../../render/duration.js'
import {
  createFramer,
  createStamper,
  DIFF_COLUMNS,
  type Frame,
  MARGIN,
  RESET,
  timeStyleOf,
} from '../../render/frame.js'
import type { RenderOptions } from '../../render/options.js'
import { piecesOf } from '../../render/pieces.js'
import { ENTRY, NEWLINE } from './constants.js'
import { Tape } from './tape.js'
import { bytes, isShorter, line, prepareText, putAscii, putPrepared, putText } from './text-line-bytes.js'
import { MAX_LINE, SPACE } from './text-line-constants.js'
import { type Look, prepareInks, putValue } from './text-line-value.js'

/** Text, or a value that may be live or from a record. */
export type Part = string | { value: unknown; oneLine?: boolean }

/** What a line shows beside its parts. A record and a call both have these. */
interface Fields {
  time: number
  diff: number
  caption?: string
  context?: object
}

/** A record has been cut and masked already. These only stop the reading of one that is too large for this writer. */
const RECORD_LIMITS: Limits = { depth: 64, instanceDepth: 0, maxBytes: MAX_LINE, maxBinary: 0 }
/** Each entry takes at least a byte. */
const MAX_SLOTS = MAX_LINE * ENTRY

const NOTHING = prepareText('')

/** Absent while it is in use: a getter that logs needs a second one. */
let spareTape: Tape | undefined

export function takeTape(): Tape {
  const tape = spareTape ?? new Tape()
  spareTape = undefined
  return tape
}

/** Only for a tape that has not stopped. */
export function returnTape(tape: Tape): void {
  tape.clear()
  spareTape = tape
}

/**
 * Writes the lines of one logger for one destination, with values wrapped at 80 columns. For a terminal it only writes
 * records that take one row. A line holds until the next call of any writer. Where a method returns nothing, the
 * renderer has to make the line.
 */
export class TextLineWriter {
  private readonly frameOf: (namespace: string) => Frame
  private readonly stampOf: (time: number) => string
  private readonly margin: string
  private readonly showsDiff: boolean
  private readonly look: Look
  /** All that comes before the caption, for `time` and `namespace`. A burst shares its millisecond. */
  private head = NOTHING
  private time = Number.NaN
  private namespace: string | undefined
  private ink = ''
  private beforeCaption = NOTHING
  private afterCaption = NOTHING

  /** `options` must have neither a `width`, nor `lines`, nor `colorWholeLine`. `terminal` is for the pretty format. */
  constructor(
    format: 'pretty' | 'plain',
    options: RenderOptions,
    private readonly terminal?: { columns?: number },
  ) {
    const time = timeStyleOf(format, options)
    this.frameOf = createFramer(format === 'pretty', options)
    this.stampOf = createStamper(time)
    this.margin = format === 'pretty' ? MARGIN : ''
    this.showsDiff = time.endsWith('diff')
    this.look = { inks: options.useColors ? prepareInks() : undefined, newline: NOTHING }
  }

  writeRecord(record: DebugRecord): Line | undefined {
    if (record.standIns || record.span || record.history || record.caller !== undefined) return undefined
    const { msg, value, args } = record
    const parts = msg === undefined ? [{ value }] : args && this.look.inks ? piecesOf(record) : [msg]
    const tape = takeTape()
    const written = this.write(record.namespace, record, parts, tape, RECORD_LIMITS)
    if (tape.stoppedAt === undefined) returnTape(tape)
    return written
  }

  /** Reads the context and then the values onto `tape`, in the order that `snapshot` has, and writes the line. */
  write(namespace: string, fields: Fields, parts: readonly Part[], tape: Tape, limits: Limits): Line | undefined {
    const { time, caption, context } = fields
    // All of the program's code runs here, before the shared memory is touched.
    if (context !== undefined && !tape.add(context, limits, limits.depth)) return undefined
    const contextEnd = tape.length
    const ends = new Array<number>(parts.length)
    for (let index = 0; index < parts.length; index++) {
      const part = parts[index]
      if (typeof part !== 'string' && !tape.add(part.value, limits, limits.depth)) return undefined
      ends[index] = tape.length
    }
    if (tape.length > MAX_SLOTS || tape.units > MAX_LINE) return undefined

    if (time !== this.time || namespace !== this.namespace) this.prepareHead(namespace, time)
    const { look, terminal } = this
    let at = putPrepared(0, this.head)
    if (caption !== undefined)
      at = putPrepared(putText(putPrepared(at, this.beforeCaption), caption), this.afterCaption)
    for (let index = 0; index < parts.length; index++) {
      const part = parts[index]
      const from = index ? ends[index - 1] : contextEnd
      if (typeof part === 'string') at = putText(at, part, terminal ? undefined : look.newline)
      else at = putValue(at, tape.slots, from, ends[index], part.oneLine === true || terminal !== undefined, look)
    }
    if (context !== undefined) at = this.putContext(at, tape.slots, contextEnd)
    if (this.showsDiff) at = this.putDiff(at, fields.diff)
    if (terminal && !isShorter(at, (terminal.columns ?? 0) - DIFF_COLUMNS)) return undefined
    bytes[at++] = NEWLINE
    line.length = at
    return at > MAX_LINE ? undefined : line
  }

  private prepareHead(namespace: string, time: number): void {
    const { name, ink, newline } = this.frameOf(namespace)
    this.head = prepareText(`${this.margin}${this.stampOf(time)}${name} `)
    this.time = time
    if (namespace === this.namespace) return
    this.namespace = namespace
    this.ink = ink
    this.look.newline = prepareText(newline)
    this.beforeCaption = prepareText(`${ink}« `)
    this.afterCaption = prepareText(` »${ink && RESET} `)
  }

  private putContext(at: number, slots: unknown[], end: number): number {
    const { inks, newline } = this.look
    bytes[at++] = SPACE
    if (inks) at = putPrepared(at, inks.muted)
    at = putValue(at, slots, 0, end, true, { inks: undefined, newline })
    return inks ? putAscii(at, RESET) : at
  }

  private putDiff(at: number, diff: number): number {
    bytes[at++] = SPACE
    at = putAscii(putAscii(at, this.ink), showDiff(diff))
    return this.ink ? putAscii(at, RESET) : at
  }
}
