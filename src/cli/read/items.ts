// Makes the items of one input: gives each line its time, and reads the lines of other loggers as records.
import type { DebugRecord, JsonObject, RecordDraft } from '../../record/record.js'
import type { Item } from '../item.js'
import { withoutTerminalCodes } from '../text.js'
import { toJsonRecord } from './json-record.js'
import { parseJson } from './json-scanner.js'
import { afterSamePrefix, labelOf, prefixesOf, withoutTapEscapes } from './prefix.js'
import { isFurtherLine, type TextHead, textHeadOf, toTextRecord } from './text-record.js'
import { parseTimestamp } from './time.js'
import { isFields } from './to-record.js'

/** Further lines beyond this many characters make a record of their own. */
const MAX_TEXT_RECORD = 4 << 20
const MAX_NAMESPACES = 1000

/** The latest text record, which further lines may still come for. */
interface OpenRecord {
  head: TextHead
  prefix: string
  /** Those that are not in an item yet: as they came, and without prefixes, colours and the head. */
  lines: string[]
  bodies: string[]
  size: number
}

export class Items {
  /** That of the latest line, or of its wrapper, that told one. */
  time = -Infinity
  private ready: Item[] = []
  private open: OpenRecord | undefined
  /** The time of each JSON logger's latest line. */
  private readonly latest = new Map<string, number>()

  addRecord(record: DebugRecord, text: string, label: string): void {
    if (this.open) this.close()
    const { time } = record
    this.time = time
    this.ready.push(label ? { text, record, time, label } : { text, record, time })
  }

  /** Adds a line that is not our NDJSON, and tells whether it belongs to a record. `json` is the line, if it was parsed. */
  addLine(text: string, json?: unknown): boolean {
    const line = withoutTerminalCodes(text)
    if (this.open && this.continues(this.open, text, line)) return true
    this.close()
    const head = line[0] === '{' ? undefined : textHeadOf(line)
    if (head) {
      this.time = head.time
      this.open = { head, prefix: line.slice(0, head.start), lines: [], bodies: [], size: 0 }
      this.hold(this.open, text, line.slice(head.end))
      return true
    }
    const prefixes = line[0] === '{' ? [] : prefixesOf(line)
    for (const { stamp } of prefixes) this.time = (stamp ? parseTimestamp(stamp, this.time) : undefined) ?? this.time
    const prefix = line.slice(0, prefixes.at(-1)?.end ?? 0)
    const body = line.slice(prefix.length).trim()
    const fields = json ?? (body[0] === '{' && parseJson(withoutTapEscapes(body.replace(/,$/, ''), prefix)))
    if (isFields(fields)) return this.addFields(fields as JsonObject, text, prefix)
    this.ready.push({ text, record: undefined, time: this.time })
    return false
  }

  /** Stops waiting for further lines. Any that still come make a record with the same time and namespace. */
  release(): void {
    const { open } = this
    if (!open?.lines.length) return
    const record = toTextRecord(open.head, open.bodies)
    this.addForeign({ text: open.lines.join('\n'), record, foreign: 'text', time: record.time }, open.prefix)
    open.lines = []
    open.bodies = []
    open.size = 0
  }

  /** The items that have become ready since the last call. */
  take(): Item[] {
    return this.ready.splice(0)
  }

  private close(): void {
    this.release()
    this.open = undefined
  }

  private continues(open: OpenRecord, text: string, line: string): boolean {
    const body = afterSamePrefix(line, open.prefix)
    if (body === undefined || !isFurtherLine(body)) return false
    this.hold(open, text, body)
    return true
  }

  private hold(open: OpenRecord, text: string, body: string): void {
    open.lines.push(text)
    open.bodies.push(withoutTapEscapes(body, open.prefix))
    open.size += text.length
    if (open.size > MAX_TEXT_RECORD) this.release()
  }

  private addFields(fields: JsonObject, text: string, prefix: string): boolean {
    const record: RecordDraft | undefined = toJsonRecord(fields)
    if (!record) {
      this.ready.push({ text, record, fields, time: this.time })
      return false
    }
    const { time, namespace } = record
    record.diff = time - (this.latest.get(namespace) ?? time)
    if (this.latest.size > MAX_NAMESPACES) this.latest.clear()
    this.latest.set(namespace, time)
    this.time = time
    this.addForeign({ text, record, foreign: 'json', fields, time }, prefix)
    return true
  }

  private addForeign(item: Item, prefix: string): void {
    const label = labelOf(prefix)
    this.ready.push(label ? { ...item, label } : item)
  }
}
