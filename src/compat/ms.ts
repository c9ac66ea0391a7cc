import { humanize, UNITS } from '../render/duration.js'
import { parseDuration } from '../render/parse-duration.js'
import type { Humanize } from './types.js'

const LONG_NAMES: Record<string, string> = { d: 'day', h: 'hour', m: 'minute', s: 'second' }

function spellOut(amount: number): string {
  const unit = UNITS.find(([, size]) => Math.abs(amount) >= size)
  if (!unit) return `${amount} ms`
  return `${Math.round(amount / unit[1])} ${LONG_NAMES[unit[0]]}${Math.abs(amount) >= unit[1] * 1.5 ? 's' : ''}`
}

/** npm debug's `humanize` is the whole `ms` package, so this reads durations as well. */
export const ms = ((value: unknown, options?: { long: boolean }) => {
  if (typeof value === 'string' && value) return parseDuration(value)
  if (Number.isFinite(value)) return (options?.long ? spellOut : humanize)(value as number)
  throw new Error(`humanize needs a finite number or a duration such as "2h", not ${String(value)}`)
}) as Humanize
