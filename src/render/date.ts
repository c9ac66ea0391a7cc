import type { TimeStyle } from './options.js'

// ISO dates outside these years have a sign and six digits.
const FIRST_YEAR = 0
const LAST_YEAR = 9999

const padded = (amount: number, digits = 2): string => `${amount}`.padStart(digits, '0')

/** What `toISOString` gives. Its first call loads the time zones, which takes about a millisecond. */
export function isoDate(time: number): string {
  const date = new Date(time)
  const year = date.getUTCFullYear()
  if (!(year >= FIRST_YEAR && year <= LAST_YEAR)) return date.toISOString()
  const day = `${padded(year, 4)}-${padded(date.getUTCMonth() + 1)}-${padded(date.getUTCDate())}`
  const clock = `${padded(date.getUTCHours())}:${padded(date.getUTCMinutes())}:${padded(date.getUTCSeconds())}`
  return `${day}T${clock}.${padded(date.getUTCMilliseconds(), 3)}Z`
}

const MINUTE = 60_000

/** The same date on the clock of the system's zone, with that zone's offset: `2026-01-02T12:04:05.006+09:00`. */
export function localDate(time: number): string {
  // Before 1900 some zones were off by seconds, which ISO cannot say.
  const offset = -Math.round(new Date(time).getTimezoneOffset())
  const minutes = Math.abs(offset)
  const zone = `${offset < 0 ? '-' : '+'}${padded(Math.floor(minutes / 60))}:${padded(minutes % 60)}`
  return new Date(time + offset * MINUTE).toISOString().slice(0, -1) + zone
}

/** The date in front of a line; empty if the style has none. */
export function dateIn(style: TimeStyle, time: number): string {
  if (style.startsWith('iso')) return isoDate(time)
  if (style.startsWith('local')) return localDate(time)
  return style.startsWith('utc') ? new Date(time).toUTCString() : ''
}
