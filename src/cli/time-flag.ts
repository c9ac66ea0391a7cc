// Reads the text of `--since` and `--until`.
import { parseDuration } from '../render/parse-duration.js'
import { parseTimestamp } from './read/time.js'

const DATE_ALONE = /^\d{4}-\d\d-\d\d$/
const WITHOUT_ZONE = /^\d{4}-\d\d-\d\d$|[T ]\d\d:\d\d(:\d\d([.,]\d+)?)?( ?[AP]M)?$/

/** Throws an error that says why, if the text is no time. Any time that the command reads in a log is one. */
export function parseTime(text: string): number {
  if (/^\d{13}$/.test(text)) return Number(text)
  let time = parseTimestamp(text) ?? Number.NaN
  if (Number.isNaN(time) && /^\d{4}-\d\d-\d\d/.test(text)) time = Date.parse(text)
  else if (/^[\d.]+ ?[a-z]+$/i.test(text)) time = Date.now() - (parseDuration(text) ?? Number.NaN)
  if (!Number.isNaN(time)) return time
  throw new Error(`"${text}" is neither an ISO time, like 2025-12-21T12:00:00Z, nor an age, like 5m`)
}

/** Says which zone was taken for a time that names none, where local time is not UTC. */
export function zoneNotice(flag: string, text: string | undefined): string | undefined {
  if (text === undefined || !WITHOUT_ZONE.test(text)) return undefined
  const date = new Date(parseTime(text))
  if (date.getTimezoneOffset() === 0) return undefined
  const { timeZone } = Intl.DateTimeFormat().resolvedOptions()
  if (DATE_ALONE.test(text))
    return `${flag} ${text} is taken as midnight in UTC; add T00:00 for local time (${timeZone})`
  return `${flag} ${text} has no zone, so it is taken as local time (${timeZone}), which is ${date.toISOString()}; add Z for UTC`
}
