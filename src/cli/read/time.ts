// Times as other programs write them at the start of a line.

/** A count since 1970 is only taken for a time between these years. A fake clock's small times stay as they are. */
const EARLIEST = Date.UTC(2010, 0)
const LATEST = Date.UTC(2200, 0)
/** Seconds, microseconds and nanoseconds, each with the conversion to milliseconds. */
const OTHER_UNITS = [(n: number) => n * 1e3, (n: number) => n / 1e3, (n: number) => n / 1e6]
const MONTHS = ['Jan', 'Feb', 'Mar', 'Apr', 'May', 'Jun', 'Jul', 'Aug', 'Sep', 'Oct', 'Nov', 'Dec']
const HALF_A_YEAR = 183 * 864e5

const CLOCK = String.raw`(?<clock>\d\d:\d\d:\d\d)(?:[.,](?<fraction>\d+))?(?: ?(?<half>[AP]M))?`
const ZONE = String.raw`(?: ?(?<zone>Z|UTC|GMT|[+-]\d\d(?::?\d\d)?))?`
const WEEKDAY = '(?:[A-Z][a-z]{2},? )?'
/** `2025-12-21`, `21 Dec 2025`, and `Dec 21` with or without a year. `01/02/2025` could be either of two days. */
const FORMS = [
  String.raw`(?<year>\d{4})[-/.](?<month>\d\d?)[-/.](?<day>\d\d?)[T_ ]`,
  String.raw`(?<day>\d\d?) (?<month>[A-Z][a-z]{2}) (?<year>\d{4}) `,
  String.raw`(?<month>[A-Z][a-z]{2}) +(?<day>\d\d?),? (?:(?<year>\d{4}) )?`,
].map((date) => new RegExp(`^${WEEKDAY}${date}${CLOCK}${ZONE}$`))
/** Ten digits on their own are as likely an id or a size. */
const COUNT = /^(\d{13}|\d{16}|\d{19}|\d{10}\.\d+)$/

/** The milliseconds of a count since 1970 in any unit. Nothing if no unit makes it a recent time. */
export function fromAnyUnit(count: number): number | undefined {
  if (count >= EARLIEST && count < LATEST) return count
  return OTHER_UNITS.map((convert) => convert(count)).find((ms) => ms >= EARLIEST && ms < LATEST)
}

function toTime(parts: Record<string, string>, year: number | string): number {
  const { month, day, clock, fraction = '', half, zone = '' } = parts
  const twoDigits = (count: number | string): string => `${count}`.padStart(2, '0')
  const date = `${year}-${twoDigits(Number(month) || MONTHS.indexOf(month) + 1)}-${twoDigits(day)}`
  const hour = Number(clock.slice(0, 2))
  const hourOfDay = half ? (hour % 12) + (half === 'PM' ? 12 : 0) : hour
  const offset = zone.replace(/UTC|GMT/, 'Z').replace(/^([+-]\d\d):?(\d\d)?$/, (_, h, m = '00') => `${h}:${m}`)
  return Date.parse(`${date}T${twoDigits(hourOfDay)}${clock.slice(2)}.${fraction.padEnd(3, '0').slice(0, 3)}${offset}`)
}

/**
 * The time that the text is, if it tells the day. Without a zone it is local time.
 * Syslog writes no year, so that is the one closest to `near`, or else the latest that is not in the future.
 */
export function parseTimestamp(text: string, near = -Infinity): number | undefined {
  if (COUNT.test(text)) {
    const ms = fromAnyUnit(Number(text))
    return ms && Math.round(ms)
  }
  for (const form of FORMS) {
    const parts = form.exec(text)?.groups
    if (!parts) continue
    if (parts.year) return toTime(parts, parts.year) || undefined
    // A day is added to the present, for a log from a zone that is ahead.
    const middle = Number.isFinite(near) ? near : Date.now() + 864e5 - HALF_A_YEAR
    const year = new Date(middle).getFullYear()
    return [year + 1, year, year - 1]
      .map((each) => toTime(parts, each))
      .find((ms) => Math.abs(ms - middle) <= HALF_A_YEAR)
  }
}
