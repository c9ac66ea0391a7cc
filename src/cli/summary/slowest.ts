// The spans that took longest.
import type { DebugRecord } from '../../record/record.js'
import { durationText, startOf } from './spans.js'

const LISTED = 10

export class SlowestSpans {
  /** Their last records, the slowest first. */
  private ends: (DebugRecord & { duration: number })[] = []

  add(record: DebugRecord, duration: number): void {
    if (duration <= (this.ends[LISTED - 1]?.duration ?? -Infinity)) return
    this.ends = [...this.ends, { ...record, duration }].sort((a, b) => b.duration - a.duration).slice(0, LISTED)
  }

  /** Each span's duration, start, name and context. `describe` gives a record's time and text. */
  report(describe: (record: DebugRecord) => string): string[] {
    if (this.ends.length === 0) return []
    const durations = this.ends.map(({ duration }) => durationText(duration))
    const width = Math.max(...durations.map((text) => text.length))
    const rows = this.ends.map(({ span, error, caller, ...record }, at) => {
      const msg = `${span?.name}${error === undefined ? '' : ' (threw)'}`
      return `  ${durations[at].padStart(width)}  ${describe({ ...record, time: startOf(record), msg })}`
    })
    return ['', 'slowest spans', ...rows]
  }
}
