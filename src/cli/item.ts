import { isRecord } from '../record/is-record.js'
import type { DebugRecord } from '../record/record.js'

/** One line of input. */
export interface Item {
  /** A record's JSON without what stood before it, or any other line as it is. */
  text: string
  record: DebugRecord | undefined
  /** The record's time. Another line has that of the record before it, which keeps it in its place. */
  time: number
}

const RECORD_START = '{"level":'
// A line may hold that text any number of times, and each try reads to its end.
const MAX_TRIES = 8

function parse(json: string): DebugRecord | undefined {
  try {
    const parsed: unknown = JSON.parse(json)
    return isRecord(parsed) ? parsed : undefined
  } catch {
    return undefined
  }
}

/** A prefix ends in a separator. The start of a record that a crash cut off is none, nor is the program's unfinished line. */
function isPrefix(text: string): boolean {
  return !text.includes('{"') && /(^|[\s|:>\]]|\x1b\[[\d;]*m|\dZ)$/.test(text.slice(-20))
}

/** Turns the lines of one input into items. */
export class ItemParser {
  private time = -Infinity

  parse(lines: string[]): Item[] {
    const items: Item[] = []
    for (const line of lines) this.add(line, items)
    return items
  }

  private add(line: string, items: Item[]): void {
    let at = line.includes('"namespace"') ? line.indexOf('{') : -1
    for (let tries = 0; at >= 0 && tries < MAX_TRIES; tries++, at = line.indexOf(RECORD_START, at + 1)) {
      const text = at ? line.slice(at) : line
      const record = parse(text)
      if (!record) continue
      const before = line.slice(0, at)
      if (!isPrefix(before)) items.push({ text: before, record: undefined, time: this.time })
      this.time = record.time
      items.push({ text, record, time: this.time })
      return
    }
    items.push({ text: line, record: undefined, time: this.time })
  }
}
