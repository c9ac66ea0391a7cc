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
