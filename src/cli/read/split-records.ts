// Joins a record that a tool has split without marking the parts, as journald and syslog daemons do.
// The sign is a record that stops short, followed by text from the same source that completes it.
import { BROKEN, JsonScanner, parseJson, UNFINISHED } from './json-scanner.js'
import { type Output, PIECE_OVERHEAD } from './output.js'
import { afterSamePrefix } from './prefix.js'
import { RECORD_START } from './signs.js'
import { toRecord } from './to-record.js'

const MAX_UNFINISHED = 16
/** Tools split at a fixed number of bytes. A character that is cut in two changes the count by a few. */
const SIZE_TOLERANCE = 12

/** Where a line came from. */
export interface Origin {
  /** Goes before what is shown of the line. */
  label: string
  /** Tells apart the streams that share an input. Empty for a line that stood in no envelope. */
  source: string
  /** Set if further parts need not be as long as the first, since a part is known from a line in another way. */
  anySize?: boolean
}

interface Unfinished {
  origin: Origin
  /** What stood before the first part, and so stands before each. */
  prefix: string
  label: string
  scanner: JsonScanner
  /** The lines as they came, to be shown if they do not add up to a record. Empty once they are over the limit. */
  lines: string[]
  size: number
  partBytes: number
}

export class SplitRecords {
  private unfinished: Unfinished[] = []

  /** `onOtherLine` gets the lines that were held in vain. */
  constructor(
    private readonly output: Output,
    private readonly onOtherLine: (line: string, origin: Origin) => void,
  ) {}

  get isWaiting(): boolean {
    return this.unfinished.length > 0
  }

  /** Holds the line if what follows its prefix is an unfinished record. */
  start(line: string, prefix: string, label: string, origin: Origin): boolean {
    const part = line.slice(prefix.length)
    const scanner = new JsonScanner()
    if (!RECORD_START.startsWith(part.slice(0, RECORD_START.length)) || scanner.scan(part) !== UNFINISHED) return false
    if (this.unfinished.length === MAX_UNFINISHED) this.giveUp(this.unfinished[0])
    const partBytes = Buffer.byteLength(part)
    this.unfinished.push({ origin, prefix, label, scanner, lines: [line], size: line.length, partBytes })
    return true
  }

  /** Takes the line if it is the next part of a record. */
  take(line: string, { source }: Origin): boolean {
    // The longest prefix goes first, since every line has the empty one.
    const [held] = this.unfinished
      .filter(({ origin, prefix }) => origin.source === source && afterSamePrefix(line, prefix) !== undefined)
      .sort((a, b) => b.prefix.length - a.prefix.length)
    if (!held) return false
    const part = line.slice(held.prefix.length)
    const end = /^\{"level":\d+,"time":/.test(part) ? BROKEN : held.scanner.scan(part)
    const isFullPart = held.origin.anySize || Math.abs(Buffer.byteLength(part) - held.partBytes) <= SIZE_TOLERANCE
    if (end === UNFINISHED && isFullPart) {
      this.hold(held, line)
      return true
    }
    if (end > 0 && part.slice(end).trim() === '' && this.complete(held, line)) return true
    this.giveUp(held)
    return false
  }

  end(): void {
    while (this.isWaiting) this.giveUp(this.unfinished[0])
  }

  private hold(held: Unfinished, line: string): void {
    if (held.lines.length === 0) return
    held.lines.push(line)
    held.size += line.length + PIECE_OVERHEAD
    if (this.unfinished.reduce((sum, { size }) => sum + size, 0) <= this.output.limit) return
    Object.assign(held, { lines: [], size: 0 })
    this.output.tooLong()
  }

  private complete(held: Unfinished, lastLine: string): boolean {
    this.hold(held, lastLine)
    if (held.lines.length > 0) {
      const text = held.lines.map((line) => line.slice(held.prefix.length)).join('')
      const json = parseJson(text)
      const record = toRecord(json)
      if (!record) {
        held.lines.pop()
        return false
      }
      this.output.record(record, text, held.label)
    }
    this.forget(held)
    return true
  }

  private giveUp(held: Unfinished): void {
    this.forget(held)
    for (const line of held.lines) this.onOtherLine(line, held.origin)
  }

  private forget(held: Unfinished): void {
    this.unfinished = this.unfinished.filter((other) => other !== held)
  }
}
