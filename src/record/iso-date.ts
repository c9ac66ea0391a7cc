const DAY = 86_400_000
/** ISO dates outside the years 0 to 9999 have a sign and six digits. */
const FIRST_TIME = -62_167_219_200_000
const LAST_TIME = 253_402_300_799_999
/** The calendar repeats every 400 years. Counting from a 1 March puts the leap day at a year's end. */
const DAYS_PER_ERA = 146_097
const DAYS_FROM_MARCH_OF_YEAR_0 = 719_468
/** March to July, and August to December, each have 153 days. */
const DAYS_PER_FIVE_MONTHS = 153

const ZERO = 0x30
const [DASH, T, COLON, POINT, Z] = [...'-T:.Z'].map((sign) => sign.charCodeAt(0))

// The program may replace the method.
const { toISOString } = Date.prototype

const tens = (amount: number): number => ZERO + (((amount / 10) | 0) % 10)
const ones = (amount: number): number => ZERO + (amount % 10)

/** What `toISOString` gives. That takes ten times as long, and a millisecond at its first call. */
export function isoDate(time: number): string {
  if (!(time >= FIRST_TIME && time <= LAST_TIME)) return toISOString.call(new Date(time))
  const days = Math.floor(time / DAY)
  const ms = (time - days * DAY) | 0
  const era = Math.floor((days + DAYS_FROM_MARCH_OF_YEAR_0) / DAYS_PER_ERA)
  const ofEra = (days + DAYS_FROM_MARCH_OF_YEAR_0 - era * DAYS_PER_ERA) | 0
  // Without the leap days of every 4th, 100th and 400th year, each year has 365.
  const years = ((ofEra - ((ofEra / 1460) | 0) + ((ofEra / 36_524) | 0) - ((ofEra / 146_096) | 0)) / 365) | 0
  const ofYear = ofEra - (365 * years + (years >> 2) - ((years / 100) | 0))
  const fromMarch = ((5 * ofYear + 2) / DAYS_PER_FIVE_MONTHS) | 0
  const day = ofYear - (((DAYS_PER_FIVE_MONTHS * fromMarch + 2) / 5) | 0) + 1
  const month = ((fromMarch + 2) % 12) + 1
  const year = (era * 400 + years + (month <= 2 ? 1 : 0)) | 0
  const century = (year / 100) | 0
  const hour = (ms / 3_600_000) | 0
  const minute = ((ms / 60_000) | 0) % 60
  const second = ((ms / 1000) | 0) % 60
  // biome-ignore format: one line for each part of the date
  return String.fromCharCode(
    tens(century), ones(century), tens(year), ones(year), DASH, tens(month), ones(month), DASH, tens(day), ones(day), T,
    tens(hour), ones(hour), COLON, tens(minute), ones(minute), COLON, tens(second), ones(second), POINT,
    ones((ms / 100) | 0), tens(ms), ones(ms), Z,
  )
}
