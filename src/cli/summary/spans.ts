// The spans of a log by name, in memory that does not grow with their number.
import type { DebugRecord, Span } from '../../record/record.js'
import { escapeControls } from '../../render/escape.js'
import { formatCount, formatTable } from './table.js'

/** For programs that put an id in each span's name. */
const MAX_NAMES = 500
const OTHERS = '(all others)'
/** Beyond this many at a time, spans that have not ended are only counted. */
const MAX_UNPAIRED = 20_000
const UNENDED_LISTED = 10
/** Durations are counted after rounding to this many digits, which bounds how many different ones there are. */
const DIGITS = 3
const SHORTEST_MS = 0.001
const LONGEST_MS = 1e12
const MAX_QUOTE = 1000

interface Tally {
  ended: number
  threw: number
  total: number
  /** How many spans took each rounded duration. */
  durations: Map<number, number>
  /** Starts that have not been paired with an end, and how many of those are not in `starts`. */
  open: number
  untracked: number
}

/** The duration that `share` of the spans did not exceed. */
function percentile({ durations, ended }: Tally, share: number): number {
  const sorted = [...durations].sort(([a], [b]) => a - b)
  let left = Math.ceil(ended * share)
  for (const [duration, count] of sorted) {
    left -= count
    if (left <= 0) return duration
  }
  return 0
}

/** With no more digits than a rounded duration has: `0.03ms`, `12.4ms`, `123ms`, `1.25s`. */
export function durationText(ms: number): string {
  const [amount, unit] = Math.round(ms) < 1000 ? [ms, 'ms'] : [ms / 1000, 's']
  if (amount < (unit === 's' ? 10 : 1)) return amount.toFixed(2) + unit
  return amount.toFixed(amount < 100 ? 1 : 0) + unit
}

/** When the span began that this record starts or ends. A damaged `duration` cannot put that beyond all dates. */
export function startOf({ time, duration = 0 }: DebugRecord): number {
  return new Date(Math.round(time - duration)).getTime() || time
}

/** A span's first record, without what makes it too large to keep. */
function shortened({ level, time, pid, hostname, namespace, diff, msg = '' }: DebugRecord): DebugRecord {
  return { level, time, pid, hostname, namespace, diff, msg: [...msg.slice(0, MAX_QUOTE)].join('') }
}

export class SpanSummary {
  private readonly tallies = new Map<string, Tally>()
  /** Spans that have started and not ended. */
  private readonly starts = new Map<string, DebugRecord>()
  /** The times of ends that have had no start. An export that lists the newest first has the start later. */
  private readonly ends = new Map<string, number>()

  /** `size` is the length of the record's line. */
  add(record: DebugRecord, span: Span, size: number): void {
    const name = this.tallies.has(span.name) || this.tallies.size < MAX_NAMES ? span.name : OTHERS
    const tally = this.tallies.get(name) ?? {
      ended: 0,
      threw: 0,
      total: 0,
      durations: new Map(),
      open: 0,
      untracked: 0,
    }
    this.tallies.set(name, tally)
    // The name is part of the key since a restarted container has the same pid, and counts its ids from the start.
    const key = JSON.stringify([record.hostname, record.pid, record.threadId, span.id, name.slice(0, MAX_QUOTE)])
    if (record.duration !== undefined) this.addEnd(record, record.duration, key, tally)
    else if (span.id !== 0) this.addStart(size > MAX_QUOTE ? shortened(record) : record, key, tally)
    else {
      // Text has no ids, so its spans can only be counted.
      tally.open++
      tally.untracked++
    }
  }

  /** The table, and then the first spans that never ended. No lines if the log has no spans. */
  report(quote: (record: DebugRecord) => string): string[] {
    if (this.tallies.size === 0) return []
    const tallies = [...this.tallies].sort(([, a], [, b]) => b.total - a.total)
    const sum = (field: 'threw' | 'open'): number => tallies.reduce((total, [, tally]) => total + tally[field], 0)
    const extras = (['threw', 'open'] as const).filter((field) => sum(field) > 0)
    const rows = tallies.map(([name, tally]) => [
      escapeControls(name),
      formatCount(tally.ended),
      ...(tally.ended
        ? [durationText(percentile(tally, 0.5)), durationText(percentile(tally, 0.99)), durationText(tally.total)]
        : ['-', '-', '-']),
      ...extras.map((field) => (tally[field] ? formatCount(tally[field]) : '')),
    ])
    const head = [
      'span',
      'count',
      'median',
      'p99',
      'total',
      ...extras.map((field) => (field === 'open' ? 'unended' : field)),
    ]
    const lines = ['', ...formatTable([head, ...rows])]
    if (sum('open') === 0) return lines
    const listed = [...this.starts.values()]
      .sort((a, b) => a.time - b.time)
      .slice(0, UNENDED_LISTED)
      .map(quote)
    const more = sum('open') - listed.length
    return [...lines, '', 'spans that never ended', ...listed, ...(more ? [`    … ${formatCount(more)} more`] : [])]
  }

  private addStart(record: DebugRecord, key: string, tally: Tally): void {
    if (record.time <= (this.ends.get(key) ?? -Infinity)) {
      this.ends.delete(key)
      return
    }
    tally.open++
    // A start with the same key came from an earlier run, and stays among those that never ended.
    const earlier = this.starts.get(key)
    if (earlier !== undefined && this.starts.size < MAX_UNPAIRED) this.starts.set(`${key} ${tally.open}`, earlier)
    if (earlier !== undefined || this.starts.size < MAX_UNPAIRED) this.starts.set(key, record)
    else tally.untracked++
  }

  private addEnd(record: DebugRecord, duration: number, key: string, tally: Tally): void {
    const rounded = duration < SHORTEST_MS ? 0 : Number(Math.min(duration, LONGEST_MS).toPrecision(DIGITS))
    tally.durations.set(rounded, (tally.durations.get(rounded) ?? 0) + 1)
    tally.ended++
    tally.total += duration
    if (record.error !== undefined) tally.threw++
    if (this.starts.delete(key)) tally.open--
    else if (tally.untracked > 0) {
      tally.untracked--
      tally.open--
    } else if (this.ends.size < MAX_UNPAIRED) this.ends.set(key, record.time)
  }
}
