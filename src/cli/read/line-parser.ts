// Finds the records in lines of text. A line in an envelope goes through another parser of this kind.
import { withoutTerminalCodes } from '../text.js'
import { Documents } from './documents.js'
import { type Content, Envelopes, sourceOf, streamOf, timeOf } from './envelopes.js'
import { isJsonRecord } from './json-record.js'
import { parseJson, stringifyJson } from './json-scanner.js'
import type { ListReader } from './list-reader.js'
import type { Output } from './output.js'
import { PartialLines } from './partial-lines.js'
import { afterPrefixes, labelOf, withoutTapEscapes } from './prefix.js'
import { quotedRecords } from './quoted.js'
import { searchLine } from './search-line.js'
import { RECORD_START } from './signs.js'
import { type Origin, SplitRecords } from './split-records.js'
import { type Fields, toRecord } from './to-record.js'

/** Envelopes within envelopes, as where a collector ships a container runtime's file. */
const MAX_NESTING = 4
const MAX_SOURCES = 1000

const UNWRAPPED: Origin = { label: '', source: '' }

export class LineParser {
  private readonly envelopes = new Envelopes()
  private readonly documents: Documents
  private readonly splitRecords: SplitRecords
  /** The rest serve the lines in envelopes. */
  private readonly streamParts: PartialLines
  private readonly runtimeParts: PartialLines
  private innerParser: LineParser | undefined
  /** For each source: whether its envelopes end a whole line with a newline, which makes one without it a part. */
  private readonly keepsNewlines = new Map<string, boolean>()
  /** The line before ended within a quoted field, so this one may be no more than the rest of that row. */
  private inQuotedField = false

  constructor(
    private readonly output: Output,
    private readonly nesting = 0,
  ) {
    this.documents = new Documents(output, {
      value: (text, label, inList) => this.addValue(text, () => label, inList),
      foreign: (lines, text, label) =>
        this.addForeign(lines.map((line) => label + line).join('\n'), parseJson(text), label),
      line: (line, label) => this.search(line, withoutTerminalCodes(line), { ...UNWRAPPED, label }, false),
    })
    this.splitRecords = new SplitRecords(output, (line, origin) =>
      this.search(line, withoutTerminalCodes(line), origin, false),
    )
    this.streamParts = new PartialLines(output, (text, label) => this.addInner(text, { ...UNWRAPPED, label }))
    this.runtimeParts = new PartialLines(output, (line, before) => this.addFromRuntime(line, before, this.inner))
  }

  /** Whether the next line may be taken for the rest of something. */
  get isWaiting(): boolean {
    return this.documents.isWaiting || this.splitRecords.isWaiting || this.inQuotedField
  }

  private get inner(): LineParser {
    this.innerParser ??= new LineParser(this.output, this.nesting + 1)
    return this.innerParser
  }

  add(line: string, origin = UNWRAPPED): void {
    const plain = withoutTerminalCodes(line)
    if (this.isWaiting && this.continues(line, plain, origin)) return
    if (line[0] !== '{' && line.trim() === '') return
    if (plain[0] === '{' && plain.endsWith('}') && this.addObject(line, plain, origin.label)) return
    if (plain.includes('# {') && this.addTapComment(plain, origin.label)) return
    if (origin.source && this.splitRecords.start(line, '', origin.label, origin)) return
    if (!this.documents.start(line, plain, origin.label)) this.search(line, plain, origin, true)
  }

  /** Adds a line without the head that a container runtime gave it. `before` is what stood before that head. */
  addFromRuntime(line: string, before: string, parser: LineParser = this): void {
    parser.add(line, before ? { ...UNWRAPPED, label: labelOf(withoutTerminalCodes(before)) } : UNWRAPPED)
  }

  startLongLine(): ListReader {
    return this.documents.startLongLine()
  }

  /** The input is slow to come: shows what is held and cannot be a record. */
  release(): void {
    this.documents.release()
    this.innerParser?.release()
  }

  end(): void {
    this.inQuotedField = false
    this.documents.end()
    this.splitRecords.end()
    this.streamParts.end()
    this.runtimeParts.end()
    this.innerParser?.end()
  }

  private continues(line: string, plain: string, origin: Origin): boolean {
    const endsField = this.inQuotedField && /^"([,;\t]|$)/.test(line)
    this.inQuotedField = false
    if (endsField || (this.splitRecords.isWaiting && this.splitRecords.take(plain, origin))) return true
    return this.documents.isWaiting && (line.trim() === '' || this.documents.take(line, plain))
  }

  /** Shows the line if it is one JSON object. */
  private addObject(line: string, plain: string, label: string): boolean {
    const json = parseJson(plain)
    if (json === undefined) return false
    if (!this.addValue(plain, () => label, false, json)) this.output.text(label + line, json)
    return true
  }

  /** Shows JSON that `jq` or an export has made of another logger's lines: one that is indented, or a list of them. */
  private addForeign(text: string, json: unknown, label: string): boolean {
    const isList = Array.isArray(json) && json.length > 0
    if (!(isList ? json : [json]).every(isJsonRecord)) return false
    if (isList) for (const entry of json) this.output.text(label + (stringifyJson(entry) ?? '…'), entry)
    else this.output.text(text, json)
    return true
  }

  private addTapComment(line: string, label: string): boolean {
    const body = afterPrefixes(line)
    const prefix = line.slice(0, line.length - body.length)
    const text = withoutTapEscapes(body, prefix)
    return text !== body && this.addValue(text, () => label + labelOf(prefix), false)
  }

  /** Shows the JSON if it is a record or an envelope. Only then is `begin` called, which gives the label. */
  private addValue(text: string, begin: () => string, inList: boolean, json = parseJson(text)): boolean {
    const record = toRecord(json)
    if (record) {
      const line = record === json && !text.includes('\n') ? text : stringifyJson(record)
      if (line) this.output.record(record, line, begin())
      return line !== undefined
    }
    const contents = this.nesting < MAX_NESTING ? this.envelopes.open(json, text, inList) : undefined
    if (!contents) return false
    const label = begin()
    for (const content of contents) this.addContent(content, label)
    return true
  }

  private addContent(content: Content, label: string): void {
    if ('text' in content) this.addWrapped(content.text, content.envelope ?? {}, label)
    else if ('record' in content) this.output.record(content.record, content.json, label)
    else this.output.text(label + content.other)
  }

  private addWrapped(text: string, envelope: Fields, label: string): void {
    this.output.time(timeOf(envelope))
    const source = label + sourceOf(envelope)
    const isLast = text.endsWith('\n')
    const isStream = streamOf(envelope) !== undefined
    const keepsNewlines = isStream ? this.keepsNewlines.get(source) : false
    if (keepsNewlines) {
      this.streamParts.add(source, text, label, isLast)
      return
    }
    this.addInner(text, { label, source, anySize: keepsNewlines === undefined })
    if (!isStream) return
    if (this.keepsNewlines.size > MAX_SOURCES) this.keepsNewlines.clear()
    if (isLast) this.keepsNewlines.set(source, true)
    else if (text.startsWith(RECORD_START) && !this.inner.isWaiting) this.keepsNewlines.set(source, false)
  }

  private addInner(text: string, origin: Origin): void {
    for (const line of text.split(/[\r\n]+/)) {
      if (line && !this.runtimeParts.addRuntimeLine(line)) this.inner.add(line, origin)
    }
  }

  /** Shows the records and envelopes in a line that has other text too. `mayHold` lets it wait for a record's rest. */
  private search(line: string, plain: string, origin: Origin, mayHold: boolean): void {
    const quoted = this.nesting < MAX_NESTING && quotedRecords(plain)
    if (quoted) {
      for (const text of quoted.texts) this.addInner(text, origin)
      this.inQuotedField = quoted.isOpen
      return
    }
    searchLine(plain, origin.label, {
      value: (text, begin) => this.addValue(text, begin, false),
      text: (text) => this.output.text(text),
      nothing: () => {
        const isList = plain.startsWith('[{') && this.addForeign(line, parseJson(plain), origin.label)
        if (!isList) this.output.text(origin.label + line)
      },
      hold: (prefix, label) => mayHold && this.splitRecords.start(plain, prefix, label, origin),
    })
  }
}
