/** Milliseconds in each unit, largest first. */
export const UNITS: readonly (readonly [suffix: string, size: number])[] = [
  ['d', 864e5],
  ['h', 36e5],
  ['m', 6e4],
  ['s', 1e3],
]

/** A duration in its largest whole unit: `12ms`, `3s`, `2h`. */
export function humanize(ms: number): string {
  const unit = Math.abs(ms) >= 1e3 && UNITS.find(([, size]) => Math.abs(ms) >= size)
  return unit ? Math.round(ms / unit[1]) + unit[0] : `${ms}ms`
}

/** The time since a logger's previous record. It is negative if the clock has stepped back. */
export function showDiff(ms: number): string {
  return (ms < 0 ? '' : '+') + humanize(ms)
}
