import { isUtf8 } from 'node:buffer'
import { StringDecoder } from 'node:string_decoder'
import type { Item } from '../item.js'
import { Diagnosis } from './diagnosis.js'
import { Utf8Converter } from './encoding.js'
import { Items } from './items.js'
import { LineParser } from './line-parser.js'
import { LineSplitter, type LongLine } from './lines.js'
import type { Output } from './output.js'
import { PartialLines, withoutInnerTimes } from './partial-lines.js'
import type { Shortcut } from './shortcut.js'

const MEBIBYTE = 2 ** 20
const REPLACEMENT = '\ufffd'

export interface ReaderOptions {
  /** The longest line, also after its parts are joined. */
  limit: number
  /** Told of whatever is lost or could not be read. */
  notice(text: string): void
  shortcut?: Shortcut
}

/** Turns the bytes of one input into items. Each method returns those that have become ready. */
export class Reader {
  private readonly converter = new Utf8Converter()
  private readonly diagnosis = new Diagnosis()
  private readonly splitter: LineSplitter
  private readonly runtimeParts: PartialLines
  private readonly parser: LineParser
  private readonly items = new Items()
  private hasRecords = false
  private hasReportedEncoding = false

  constructor(private readonly options: ReaderOptions) {
    const { limit, notice, shortcut } = options
    const output: Output = {
      limit,
      record: (record, text, label) => {
        this.hasRecords = true
        this.items.addRecord(record, text, label)
      },
      text: (text, json) => {
        if (!this.items.addLine(text, json)) this.diagnosis.add(text, this.hasRecords)
      },
      time: (time) => {
        this.items.time = time ?? this.items.time
      },
      tooLong: () =>
        notice(`skipped a line longer than ${Math.round(limit / MEBIBYTE)} MiB; DEBUG_MAX_BYTES raises this limit`),
    }
    this.parser = new LineParser(output)
    this.runtimeParts = new PartialLines(output, (line, before) =>
      this.parser.addFromRuntime(this.decode(line), this.decode(before)),
    )
    const line = (bytes: string): void => {
      if (!this.runtimeParts.addRuntimeLine(bytes)) this.parser.add(this.decode(withoutInnerTimes(bytes)))
    }
    this.splitter = new LineSplitter(output, {
      line,
      startLongLine: () => this.startLongLine(),
      skip: shortcut && ((bytes, from) => (this.parser.isWaiting ? from : shortcut(bytes, from, line))),
    })
  }

  push(bytes: Buffer): Item[] {
    this.splitter.push(this.converter.push(bytes))
    return this.items.take()
  }

  /** For an input that has paused: stops waiting for the further lines of a text record. */
  pause(): Item[] {
    if (!this.splitter.isWithinLine && !this.parser.isWaiting) this.items.release()
    return this.items.take()
  }

  /** For an input that has been silent for a while: also gives up on other lines that looked like the start of JSON. */
  release(): Item[] {
    if (!this.splitter.isWithinLine) this.parser.release()
    this.items.release()
    return this.items.take()
  }

  /** A followed file was rotated. A line does not go on in the next file, but its parts may. */
  restart(): Item[] {
    this.endFile()
    return this.items.take()
  }

  end(): Item[] {
    this.endFile()
    this.runtimeParts.end()
    this.parser.end()
    this.items.release()
    const cause = this.diagnosis.cause(this.hasRecords)
    if (cause) this.options.notice(cause)
    return this.items.take()
  }

  private endFile(): void {
    this.splitter.push(this.converter.end())
    this.splitter.endLine()
  }

  private decode(bytes: string): string {
    if (!/[\x80-\xff]/.test(bytes)) return bytes
    const buffer = Buffer.from(bytes, 'latin1')
    if (!isUtf8(buffer)) this.reportEncoding()
    return buffer.toString()
  }

  private startLongLine(): LongLine {
    const list = this.parser.startLongLine()
    const decoder = new StringDecoder('utf8')
    return {
      write: (bytes) => {
        const buffer = Buffer.from(bytes, 'latin1')
        const text = decoder.write(buffer)
        // The first character may have begun in the piece before.
        if (text.includes(REPLACEMENT, 1) && !buffer.includes(REPLACEMENT)) this.reportEncoding()
        list.write(text)
      },
      end: () => {
        list.write(decoder.end())
        list.endLine()
      },
    }
  }

  private reportEncoding(): void {
    if (!this.hasReportedEncoding)
      this.options.notice(`some bytes are not UTF-8 and show as ${REPLACEMENT}; convert it with iconv`)
    this.hasReportedEncoding = true
  }
}
