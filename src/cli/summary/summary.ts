import type { DebugRecord, Span } from '../../record/record.js'
import { humanize } from '../../render/duration.js'
import { escapeControls } from '../../render/escape.js'
import { cleanText } from '../../render/message.js'
import type { Item } from '../item.js'
import { valuesOfText } from '../read/text-record.js'
import { textOf } from '../select.js'
import { formatBytes } from '../terminal.js'
import { SlowestSpans } from './slowest.js'
import { SpanSummary } from './spans.js'
import { formatCount, formatTable } from './table.js'

const BARS = '▁▂▃▄▅▆▇█'
const HISTOGRAM_COLUMNS = 30
/** The run's length is not known until its end, so activity is counted in up to this many slices that widen as needed. */
const SLICES = 512
const GAPS = 5
/** Keeps memory flat where a program makes a namespace for each request. */
const MAX_NAMESPACES = 2000
const OTHERS = '(all others)'
/** Gaps between these lengths read best in seconds with a decimal. */
const SECOND_MS = 1000
const TWO_MINUTES_MS = 120_000
/** More of a record than any terminal is wide. */
const MAX_QUOTE = 1000

interface Tally {
  count: number
  bytes: number
  /** Records by `Math.floor(time / slice)`. */
  activity: Map<number, number>
}

function plural(count: number, noun: string): string {
  return `${formatCount(count)} ${noun}${count === 1 ? '' : 's'}`
}

function duration(ms: number): string {
  return ms >= SECOND_MS && ms < TWO_MINUTES_MS ? `${(ms / SECOND_MS).toFixed(1)}s` : humanize(ms)
}

function iso(time: number): string {
  return new Date(time).toISOString()
}

/** What is in a log, and where its time went. */
export class Summary {
  private readonly tallies = new Map<string, Tally>()
  private readonly spans = new SpanSummary()
  private readonly slowest = new SlowestSpans()
  private gaps: { length: number; before: DebugRecord; after: DebugRecord }[] = []
  private latest: DebugRecord | undefined
  private first = Infinity
  private slice = 1
  private otherLines = 0

  add({ record, text, foreign }: Item): void {
    if (!record) {
      this.otherLines++
      return
    }
    if (record.span)
      this.addSpanRecord(foreign ? { ...record, error: valuesOfText(record).error } : record, record.span, text.length)
    const { time } = record
    const before = this.latest ?? record
    const length = time - before.time
    if (length > (this.gaps[GAPS - 1]?.length ?? 0)) {
      this.gaps = [...this.gaps, { length, before, after: record }].sort((a, b) => b.length - a.length).slice(0, GAPS)
    }
    this.latest = length >= 0 ? record : before
    this.first = Math.min(this.first, time)
    while (this.latest.time - this.first > this.slice * SLICES) this.widen()

    const name = this.tallies.has(record.namespace) || this.tallies.size < MAX_NAMESPACES ? record.namespace : OTHERS
    const tally = this.tallies.get(name) ?? { count: 0, bytes: 0, activity: new Map() }
    if (tally.count++ === 0) this.tallies.set(name, tally)
    tally.bytes += Buffer.byteLength(text) + 1
    addTo(tally.activity, Math.floor(time / this.slice), 1)
  }

  private addSpanRecord(record: DebugRecord, span: Span, size: number): void {
    this.spans.add(record, span, size)
    if (record.duration !== undefined) this.slowest.add(record, record.duration)
  }

  private widen(): void {
    this.slice *= 2
    for (const tally of this.tallies.values()) {
      const wider = new Map<number, number>()
      for (const [at, records] of tally.activity) addTo(wider, Math.floor(at / 2), records)
      tally.activity = wider
    }
  }

  private histogram({ activity }: Tally, runLength: number): string {
    const columns = new Array<number>(HISTOGRAM_COLUMNS).fill(0)
    for (const [at, records] of activity) {
      const column = Math.floor(((at * this.slice - this.first) / (runLength || 1)) * HISTOGRAM_COLUMNS)
      columns[Math.max(0, Math.min(column, HISTOGRAM_COLUMNS - 1))] += records
    }
    const most = Math.max(...columns)
    return columns.map((records) => (records ? BARS[Math.ceil((records / most) * BARS.length) - 1] : '·')).join('')
  }

  /** `width` bounds the lines that quote records. */
  report(width: number): string {
    const others = this.otherLines ? `, and ${plural(this.otherLines, 'other line')}` : ''
    if (!this.latest) return `0 records${others}\n`
    const runLength = this.latest.time - this.first
    const tallies = [...this.tallies].sort(([, a], [, b]) => b.count - a.count)
    const total = (field: 'count' | 'bytes'): number => tallies.reduce((sum, [, tally]) => sum + tally[field], 0)
    const rows = [
      ['namespace', 'records', 'bytes', 'activity'],
      ...tallies.map(([name, tally]) => [
        escapeControls(name),
        formatCount(tally.count),
        formatBytes(tally.bytes),
        this.histogram(tally, runLength),
      ]),
    ]
    const describe = (record: DebugRecord): string =>
      `${iso(record.time)} ${cleanText(textOf(record).slice(0, MAX_QUOTE), false, '')}`
    const quote = (record: DebugRecord): string => {
      const text = [...`    ${describe(record)}`]
      return text.length > width ? `${text.slice(0, width - 1).join('')}…` : text.join('')
    }
    return [
      `${plural(total('count'), 'record')} (${formatBytes(total('bytes'))})${others}`,
      `${iso(this.first)} to ${iso(this.latest.time)} (${duration(runLength)})`,
      '',
      ...formatTable(rows, true),
      ...this.spans.report(quote),
      ...(this.gaps.length ? ['', 'longest gaps'] : []),
      ...this.gaps.flatMap(({ length, before, after }) => [`  ${duration(length)}`, quote(before), quote(after)]),
      // These are not cut to the width, since the context at their end is what one searches for next.
      ...this.slowest.report(describe),
      '',
    ].join('\n')
  }
}

function addTo(counts: Map<number, number>, key: number, more: number): void {
  counts.set(key, (counts.get(key) ?? 0) + more)
}
