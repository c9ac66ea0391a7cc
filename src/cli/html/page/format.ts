// Times and counts as the page writes them. Times are in UTC, as in the plain format.
import { UNITS } from '../../../render/duration.js'

const LAST_DATE = 8.64e15

function isoParts(time: number): string[] {
  return new Date(Math.min(time, LAST_DATE)).toISOString().split(/[TZ]/)
}

/** `2025-12-21` */
export const dateOf = (time: number): string => isoParts(time)[0]

/** `12:00:00.001` */
export const clockOf = (time: number): string => isoParts(time)[1]

/** A duration to three digits: `0.25ms`, `12.4ms`, `1.5s`. */
export function lengthOf(ms: number): string {
  const [suffix, size] = UNITS.find(([, size]) => ms >= size) ?? ['ms', 1]
  return Number((ms / size).toPrecision(3)) + suffix
}

/** A duration with every digit that a record has: `1,204.518ms`. */
export function exactLengthOf(ms: number): string {
  return `${ms.toLocaleString('en', { minimumFractionDigits: 3, maximumFractionDigits: 3 })}ms`
}

export const digitsOf = (count: number): string => count.toLocaleString('en')

export const countOf = (count: number, noun: string): string => `${digitsOf(count)} ${noun}${count === 1 ? '' : 's'}`
