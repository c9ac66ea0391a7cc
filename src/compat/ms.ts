import { humanize, UNITS } from '../render/duration.js'
import { parseDuration } from '../render/parse-duration.js'
import type { Humanize } from './types.js'

const LONG_NAMES: Record<string, string> = { d: 'day', h: 'hour', m: 'minute', s: 'second' }

/** From this many units on, the rounded number is 2 or more. */
const PLURAL_FROM = 1.5

function spellOut(amount: number): string {
  const unit = UNITS.find(([, size]) => Math.abs(amount) >= size)
  if (!unit) return `${amount} ms`
  const [letter, size] = unit
  return `${Math.round(amount / size)} ${LONG_NAMES[letter]}${Math.abs(amount) >= size * PLURAL_FROM ? 's' : ''}`
}

/** npm debug's `humanize` is the whole `ms` package, so this reads durations as well. */
export const ms = ((value: unknown, options?: { long: boolean }) => {
  if (typeof value === 'string' && value) return parseDuration(value)
  if (Number.isFinite(value)) return (options?.long ? spellOut : humanize)(value as number)
  throw new Error(`humanize needs a finite number or a duration such as "2h", not ${String(value)}`)
}) as Humanize
