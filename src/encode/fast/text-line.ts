// The commonest records in the plain and the pretty format, straight to bytes. Joining a line from strings and then
// encoding it takes about three times as long. It reads the record and not the live values, so limits, redaction and
// getters have been dealt with. render/line.ts defines the formats, and a property test holds this file to it.
import type { DebugRecord } from '../../record/record.js'
import { showDiff } from '../../render/duration.js'
import { createFramer, createStamper, type Frame, MARGIN, RESET, timeStyleOf } from '../../render/frame.js'
import type { RenderOptions } from '../../render/options.js'
import { piecesOf } from '../../render/pieces.js'
import type { Line } from './line.js'
import {
  bytes,
  CAPACITY,
  line,
  NEWLINE,
  prepareText,
  putAscii,
  putPrepared,
  putText,
  SPACE,
} from './text-line-bytes.js'
import { type Look, ONE_LINE, prepareInks, putValue } from './text-line-value.js'

const NOTHING = prepareText('')

/** Writes the lines of one logger for one destination that is no terminal. */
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

  /** `options` must have neither a `width`, nor `lines`, nor `colorWholeLine`. */
  constructor(format: 'pretty' | 'plain', options: RenderOptions) {
    const time = timeStyleOf(format, options)
    this.frameOf = createFramer(format === 'pretty', options)
    this.stampOf = createStamper(time)
    this.margin = format === 'pretty' ? MARGIN : ''
    this.showsDiff = time.endsWith('diff')
    this.look = { inks: options.useColors ? prepareInks() : undefined, newline: NOTHING }
  }

  /** The record's line, which holds until the next call of any writer. Nothing, if the record needs the general way. */
  write(record: DebugRecord): Line | undefined {
    if (record.standIns || record.span || record.history || record.caller !== undefined) return undefined
    if (record.time !== this.time || record.namespace !== this.namespace) this.prepareHead(record)
    let at = putPrepared(0, this.head)
    if (record.caption !== undefined) at = this.putCaption(at, record.caption)
    at =
      record.msg === undefined ? putValue(at, record.value, 0, 0, this.look) : this.putMessage(at, record, record.msg)
    if (record.context !== undefined) at = this.putContext(at, record)
    if (this.showsDiff) at = this.putDiff(at, record.diff)
    bytes[at++] = NEWLINE
    line.length = at
    return at > CAPACITY ? undefined : line
  }

  private prepareHead({ time, namespace }: DebugRecord): void {
    const frame = this.frameOf(namespace)
    if (namespace !== this.namespace) this.look.newline = prepareText(frame.newline)
    this.head = prepareText(`${this.margin}${this.stampOf(time)}${frame.name} `)
    this.time = time
    this.namespace = namespace
    this.ink = frame.ink
  }

  private putCaption(at: number, caption: string): number {
    at = putText(putAscii(at, this.ink), '« ')
    at = putText(putText(at, caption), ' »')
    if (this.ink) at = putAscii(at, RESET)
    bytes[at] = SPACE
    return at + 1
  }

  private putMessage(at: number, record: DebugRecord, msg: string): number {
    const { look } = this
    if (!look.inks || !record.args) return putText(at, msg, look.newline)
    for (const piece of piecesOf(record)) {
      if (at > CAPACITY) break
      if (typeof piece === 'string') at = putText(at, piece, look.newline)
      else at = putValue(at, piece.value, piece.oneLine ? ONE_LINE : 0, 0, look)
    }
    return at
  }

  private putContext(at: number, { context }: DebugRecord): number {
    const { inks, newline } = this.look
    bytes[at++] = SPACE
    if (inks) at = putPrepared(at, inks.muted)
    at = putValue(at, context, ONE_LINE, 0, { inks: undefined, newline })
    return inks ? putAscii(at, RESET) : at
  }

  private putDiff(at: number, diff: number): number {
    bytes[at++] = SPACE
    at = putAscii(putAscii(at, this.ink), showDiff(diff))
    return this.ink ? putAscii(at, RESET) : at
  }
}
