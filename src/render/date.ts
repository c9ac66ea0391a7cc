import { isoDate } from '../record/iso-date.js'
import type { TimeStyle } from './options.js'

const MINUTE = 60_000

const padded = (amount: number): string => `${amount}`.padStart(2, '0')

/** The ISO date on the clock of the system's zone, with that zone's offset: `2026-01-02T12:04:05.006+09:00`. */
export function localDate(time: number): string {
  // Before 1900 some zones were off by seconds, which ISO cannot say.
  const offset = -Math.round(new Date(time).getTimezoneOffset())
  const minutes = Math.abs(offset)
  const zone = `${offset < 0 ? '-' : '+'}${padded(Math.floor(minutes / 60))}:${padded(minutes % 60)}`
  return isoDate(time + offset * MINUTE).slice(0, -1) + zone
}

/** The date in front of a line; empty if the style has none. */
export function dateIn(style: TimeStyle, time: number): string {
  if (style.startsWith('iso')) return isoDate(time)
  if (style.startsWith('local')) return localDate(time)
  return style.startsWith('utc') ? new Date(time).toUTCString() : ''
}
