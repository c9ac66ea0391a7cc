// JSON that spans lines, as `jq .` and most export commands print it.
import { BROKEN, JsonScanner, parseJson, UNFINISHED } from './json-scanner.js'
import { LARGE_VALUE, type ListHandlers, ListReader } from './list-reader.js'
import { type Output, PIECE_OVERHEAD } from './output.js'
import { afterSamePrefix, labelOf, toolPrefixOf } from './prefix.js'
import { isExport, RECORD_START, startsLikeRecord } from './signs.js'

const START_OF_DOCUMENT = /^\s*(\[\s*([{["]|$)|\{\s*("|$))/
const JSON_LINE = /^\s*(["{}\],]|\[\s*([{["\]]|$)|\[?(-?\d[\d.eE+-]*|true|false|null)\s*([,\]]|$)|$)/
const MAY_BECOME_RECORD = /^[\s[]*\{.*(level|namespace)/s
/** An array that has shown no record within this part of the limit is the program's own. */
const SHARE_FOR_ARRAY = 1 / 8
/** Indentation up to this does not count against the limit, since it is not part of the record. */
const MAX_INDENT = 40

export interface DocumentHandlers {
  /** Shows what a whole JSON value holds. Tells whether it was a record or an envelope. */
  value(text: string, label: string, inList: boolean): boolean
  /** The same for the records of another logger. `lines` are as they came. */
  foreign(lines: string[], text: string, label: string): boolean
  /** Takes a line that turned out not to be part of anything larger. */
  line(line: string, label: string): void
}

interface Document {
  scanner: JsonScanner
  /** As they came, to be shown if the document has no record. */
  lines: string[]
  /** The same, without prefixes and colours. */
  bodies: string[]
  size: number
  nextCheck: number
}

const indentOf = (line: string): number => line.search(/\S|$/)

export class Documents {
  /** A document is held until its end shows what it is, or until it is large enough to be read as a list. */
  private held: Document | undefined
  private readonly list: ListReader
  /** What stands before each line of the current document, and the label for its records. */
  private prefix = ''
  private label = ''
  private outerLabel = ''

  constructor(
    private readonly output: Output,
    private readonly handlers: DocumentHandlers,
  ) {
    const damaged: ListHandlers['damaged'] = (text) => {
      for (const line of text.split('\n')) if (/[^\s,]/.test(line)) handlers.line(line, this.label)
    }
    const value: ListHandlers['value'] = (text, isElement) => {
      if (handlers.value(text, this.label, true)) return true
      const isValid = parseJson(text) !== undefined
      if (isValid && isElement) damaged(text.replace(/\n\s*/g, ' '))
      return isValid
    }
    this.list = new ListReader(output, { value, damaged })
  }

  get isWaiting(): boolean {
    return this.held !== undefined || this.list.isWaiting
  }

  /** Takes the line if it starts a document. `plain` is the line without colour codes. */
  start(line: string, plain: string, label: string): boolean {
    const prefix = plain.endsWith(' {') || plain.endsWith(' [') ? toolPrefixOf(plain) : ''
    const body = plain.slice(prefix.length)
    if (!START_OF_DOCUMENT.test(body)) return false
    this.prefix = prefix
    this.outerLabel = label
    this.label = label + labelOf(prefix)
    if (isExport(body) && new JsonScanner().scan(body) < 0) {
      this.list.write(body)
      this.list.endLine()
      return true
    }
    // A record that starts as the library writes it has one line, so this one was cut off.
    if (body.startsWith(RECORD_START) && body[RECORD_START.length] !== ' ') return false
    const scanner = new JsonScanner()
    if (scanner.scan(`${body}\n`) !== UNFINISHED) return false
    this.held = { scanner, lines: [line], bodies: [body], size: line.length, nextCheck: LARGE_VALUE }
    return true
  }

  /** Takes the line if it continues the current document. Any other line ends that, so none is held back. */
  take(line: string, plain: string): boolean {
    const body = afterSamePrefix(plain, this.prefix)
    const fits = body !== undefined && JSON_LINE.test(body)
    if (fits && !this.held) {
      this.list.write(body)
      this.list.endLine()
      return true
    }
    if (fits && this.held && this.addLine(this.held, line, body)) return true
    this.end()
    return false
  }

  /** The reader for a line that is a list of records, and too long to wait for its end. */
  startLongLine(): ListReader {
    if (this.held) this.end()
    this.prefix = ''
    this.label = ''
    return this.list
  }

  /** The input is slow to come, so only what may be a record is held any longer. */
  release(): void {
    const text = this.held?.bodies.join('\n')
    if (text === undefined) return
    if (isExport(text)) this.readAsList(text)
    else if (!startsLikeRecord(text) && !MAY_BECOME_RECORD.test(text)) this.end()
  }

  end(): void {
    const { held } = this
    if (held) {
      const text = held.bodies.join('\n')
      if (isExport(text)) this.readAsList(text)
      else this.giveUp(held)
    }
    this.list.end()
  }

  private addLine(held: Document, line: string, body: string): boolean {
    const [first, second = ''] = held.bodies
    // Otherwise, a record that was cut off within an array would take the next record for an element.
    const isNextRecord =
      body[indentOf(body)] === '{' && indentOf(body) <= indentOf(first) && startsLikeRecord(first + second)
    const end = isNextRecord ? BROKEN : held.scanner.scan(`${body}\n`)
    if (end === BROKEN) return false
    held.lines.push(line)
    held.bodies.push(end === UNFINISHED ? body : body.slice(0, end))
    held.size += body.length - Math.min(indentOf(body), MAX_INDENT) + PIECE_OVERHEAD
    if (end !== UNFINISHED) this.complete(held, body.slice(end))
    else if (held.size > Math.min(held.nextCheck, this.output.limit)) this.checkSize(held)
    return true
  }

  private complete(held: Document, rest: string): void {
    this.held = undefined
    const text = held.bodies.join('\n')
    const isShown =
      this.handlers.value(text, this.label, false) ||
      (!/[^\s,]/.test(rest) && this.handlers.foreign(held.lines, text, this.outerLabel))
    if (!isShown && isExport(text) && parseJson(text) === undefined) this.readAsList(text + rest)
    else if (!isShown) this.giveUp(held)
    else if (/[^\s,]/.test(rest) && !this.start(rest, rest.replace(/^\s*,/, ''), this.outerLabel)) {
      this.handlers.line(rest, this.label)
    }
  }

  private checkSize(held: Document): void {
    held.nextCheck = held.size * 2
    const text = held.bodies.join('\n')
    const limit = this.output.limit * (/^\s*\[/.test(text) ? SHARE_FOR_ARRAY : 1)
    if (isExport(text)) this.readAsList(text)
    else if (held.size > limit && startsLikeRecord(text)) {
      this.held = undefined
      this.list.skip(held.scanner)
    } else if (held.size > limit) this.giveUp(held)
  }

  private readAsList(text: string): void {
    this.held = undefined
    this.list.enter(text)
    this.list.endLine()
  }

  private giveUp({ lines }: Document): void {
    this.held = undefined
    for (const line of lines) this.handlers.line(line, this.outerLabel)
  }
}
