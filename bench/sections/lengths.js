// Whole programs of a hundred to 300,000 records, where fixed costs count.
import { number, table, times } from '../format.js'
import { bestPino, compare, MANY_ROUNDS, scaled } from '../measure.js'
import { PINO_BUFFERS } from '../method.cjs'
import { runProgram } from './programs.js'

const LENGTHS = [100, 1000, 3000, 10_000, 30_000, 100_000, 300_000]
/** Runs up to this length take milliseconds, and need more rounds for a steady figure. */
const SHORT_RUN = 10_000
const CONTENDERS = ['debugprint plain', 'debugprint ndjson', 'debug', ...Object.keys(PINO_BUFFERS)]

export default async function lengths() {
  const results = {}
  for (const length of LENGTHS) {
    const count = Math.min(length, scaled(length))
    const measure = (name) =>
      runProgram(name.replace(/ (plain|ndjson)$/, ''), 'object', name.endsWith('plain') ? 'plain' : 'none', count)
    results[count] = await compare(CONTENDERS, measure, length <= SHORT_RUN ? MANY_ROUNDS : undefined)
  }
  const rows = Object.entries(results).map(([count, figures]) => {
    const [plain, ndjson, debug] = CONTENDERS.map((contender) => figures[contender])
    const pino = bestPino(figures, 'wall')
    return [
      number(Number(count)),
      ...[plain?.wall, debug?.wall].map((ms) => number(ms, 1)),
      times(debug?.wall / plain?.wall),
      ...[ndjson?.wall, pino].map((ms) => number(ms, 1)),
      times(pino / ndjson?.wall),
      times(bestPino(figures, 'logging') / ndjson?.logging),
    ]
  })
  const head = [
    'records',
    'plain, ms',
    'debug, ms',
    'speed',
    'NDJSON, ms',
    'fastest pino, ms',
    'speed',
    'speed without loading',
  ]
  return { text: table([head, ...rows]), results }
}
