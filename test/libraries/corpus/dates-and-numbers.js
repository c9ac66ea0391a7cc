import { Temporal } from '@js-temporal/polyfill'
import Big from 'big.js'
import BigNumber from 'bignumber.js'
import dayjs from 'dayjs'
import Decimal from 'decimal.js'
import { DateTime, Duration, Interval } from 'luxon'
import moment from 'moment'
import semver from 'semver'

const INSTANT = '2024-03-05T10:20:30.000Z'
const inTokyo = () => DateTime.fromISO(INSTANT, { zone: 'Asia/Tokyo' })

export default {
  'dayjs date': { make: () => dayjs(INSTANT), facts: [new RegExp(`\\w '${INSTANT}'`)] },
  'dayjs invalid date': { make: () => dayjs('soon'), facts: [/invalid/i] },
  'moment date': { make: () => moment.utc(INSTANT), facts: ['Moment', '2024-03-05T10:20:30'] },
  'moment invalid date': { make: () => moment.invalid(), facts: ['Moment', /invalid/i] },
  'moment duration': { make: () => moment.duration(90, 'minutes'), facts: ['Duration', 'PT1H30M'] },
  'luxon date': { make: inTokyo, facts: ['DateTime', '2024-03-05T19:20:30.000+09:00'] },
  'luxon invalid date': { make: () => DateTime.fromISO('soon'), facts: ['DateTime', 'unparsable'] },
  'luxon duration': { make: () => Duration.fromObject({ hours: 2 }), facts: ['Duration', 'PT2H'] },
  'luxon interval': { make: () => Interval.after(inTokyo(), { days: 2 }), facts: ['Interval', '03-05', '03-07'] },
  'Temporal date': { make: () => Temporal.PlainDate.from('2024-03-05'), facts: ['PlainDate', '2024-03-05'] },
  'decimal.js number': { make: () => ({ price: new Decimal('19.9') }), facts: ["Decimal '19.9'"] },
  'big.js number': { make: () => ({ price: new Big('19.9') }), facts: ["Big '19.9'"] },
  'bignumber.js number': { make: () => ({ price: new BigNumber('19.9') }), facts: ["BigNumber '19.9'"] },
  'semver version': { make: () => semver.parse('1.2.3-beta.4'), facts: ['SemVer', '1.2.3-beta.4'] },
  'semver range': { make: () => new semver.Range('^1.2 || 3.x'), facts: ['Range', '^1.2 || 3.x'] },
}
