// Cuts UTF-8 into lines. Here a string has one character for each byte: decoding waits until a line is wanted,
// and until its parts are joined, since a container runtime may split a line within a character.
import { isUtf8 } from 'node:buffer'
import { LARGE_VALUE } from './list-reader.js'
import type { Output } from './output.js'
import { hasManyRecords } from './signs.js'

const BYTE_ORDER_MARK = '\xef\xbb\xbf'
/** A file that was truncated while a program wrote to it has zeros in place of its old content. */
const HOLE = /\0{16}\0*/g
const NEWLINE = '\n'.charCodeAt(0)

/** Takes a line piece by piece. */
export interface LongLine {
  write(bytes: string): void
  end(): void
}

export interface LineHandlers {
  line(bytes: string): void
  /** Called in place of `line` for a long list of records. */
  startLongLine(): LongLine
  /** May deal with whole lines of `bytes` itself, starting at `from`. Returns where the next line starts. */
  skip?(bytes: string, from: number): number
}

/** A line that is over the limit. */
const DISCARD: LongLine = { write() {}, end() {} }

export class LineSplitter {
  private partial = ''
  private nextCheck = LARGE_VALUE
  private longLine: LongLine | undefined

  constructor(
    private readonly output: Pick<Output, 'limit' | 'tooLong'>,
    private readonly handlers: LineHandlers,
  ) {}

  get isWithinLine(): boolean {
    return this.partial !== '' || this.longLine !== undefined
  }

  push(chunk: Buffer): void {
    let bytes = chunk.toString('latin1')
    if (bytes.includes('\r')) bytes = bytes.replace(/\r\n?/g, '\n')
    if (bytes.includes('\0')) bytes = bytes.replace(HOLE, '\n')
    // Bytes that are not UTF-8 get a notice, which skipping must not lose.
    const skip =
      this.handlers.skip &&
      isUtf8(chunk.subarray(chunk.indexOf(NEWLINE) + 1, chunk.lastIndexOf(NEWLINE) + 1)) &&
      chunk.includes(NEWLINE)
        ? this.handlers.skip
        : undefined
    let from = 0
    for (let end = bytes.indexOf('\n'); end >= 0; end = bytes.indexOf('\n', from)) {
      this.append(bytes.slice(from, end))
      this.endLine()
      from = skip ? skip(bytes, end + 1) : end + 1
    }
    this.append(bytes.slice(from))
  }

  endLine(): void {
    const { partial, longLine } = this
    this.partial = ''
    this.nextCheck = LARGE_VALUE
    this.longLine = undefined
    if (longLine) longLine.end()
    else if (partial !== '') this.handlers.line(withoutPadding(partial))
  }

  private append(bytes: string): void {
    if (this.longLine) {
      this.longLine.write(bytes)
      return
    }
    this.partial += bytes
    if (this.partial.length <= Math.min(this.nextCheck, this.output.limit)) return
    this.nextCheck = this.partial.length * 2
    const start = withoutPadding(this.partial)
    if (hasManyRecords(start)) this.longLine = this.handlers.startLongLine()
    else if (start.length > this.output.limit) {
      this.longLine = DISCARD
      this.output.tooLong()
    } else return
    this.partial = ''
    this.longLine.write(start)
  }
}

/** Without a byte-order mark, and without the ends of holes that lay across two chunks. */
function withoutPadding(line: string): string {
  const bare = line[0] === '\0' || line.endsWith('\0') ? line.replace(/^\0+|\0+$/g, '') : line
  return bare.startsWith(BYTE_ORDER_MARK) ? bare.slice(BYTE_ORDER_MARK.length) : bare
}
