import { humanize, UNITS } from '../../transports/render/duration.js'
import type { Humanize } from './types.js'

const LONG_NAMES: Record<string, string> = { d: 'day', h: 'hour', m: 'minute', s: 'second' }

const SPELLINGS: readonly (readonly [RegExp, number])[] = [
  [/^(|ms|msecs?|milliseconds?)$/, 1],
  [/^(s|secs?|seconds?)$/, 1e3],
  [/^(m|mins?|minutes?)$/, 6e4],
  [/^(h|hrs?|hours?)$/, 36e5],
  [/^(d|days?)$/, 864e5],
  [/^(w|weeks?)$/, 6048e5],
  [/^(y|yrs?|years?)$/, 315576e5],
]

function parse(text: string): number | undefined {
  const [, amount, unit] = /^(-?\d*\.?\d+) *([a-z]*)$/.exec(text.slice(0, 101).toLowerCase()) ?? []
  const size = amount && SPELLINGS.find(([spelling]) => spelling.test(unit))?.[1]
  return size ? Number(amount) * size : undefined
}

function spellOut(amount: number): string {
  const unit = UNITS.find(([, size]) => Math.abs(amount) >= size)
  if (!unit) return `${amount} ms`
  return `${Math.round(amount / unit[1])} ${LONG_NAMES[unit[0]]}${Math.abs(amount) >= unit[1] * 1.5 ? 's' : ''}`
}

/** npm debug's `humanize` is the whole `ms` package, so this reads durations as well. */
export const ms = ((value: unknown, options?: { long: boolean }) => {
  if (typeof value === 'string' && value) return parse(value)
  if (Number.isFinite(value)) return (options?.long ? spellOut : humanize)(value as number)
  throw new Error(`humanize needs a finite number or a duration such as "2h", not ${String(value)}`)
}) as Humanize
