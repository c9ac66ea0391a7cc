// What a call of a watch costs, by the size of the value and the kind of change.
import { number, table, times } from '../format.js'
import { checkOutput, compare, program, run } from '../measure.js'

const SIZES = ['1000', '10000']
const CASES = [
  ['nothing changed', 'nothing'],
  ['one price changed', 'price'],
  ['the same, with a secret in each row', 'price', 'token'],
  ['the first row moved to the end', 'move'],
  ['every price changed', 'all'],
  ['the rows reversed', 'reverse'],
]

async function measure(size, edit, redact = '') {
  const env = { DEBUG: 'bench', DEBUG_TRANSPORT: 'ndjson', DEBUG_FD: '2', DEBUG_REDACT: redact }
  const figures = await run([program('watch'), size, edit], { env })
  await checkOutput('watch', '"changes":', figures.calls)
  return figures
}

export default async function watch() {
  const rows = []
  for (const [title, edit, redact] of CASES) {
    const results = await compare(SIZES, (size) => measure(size, edit, redact))
    const [small, large] = SIZES.map((size) => results[size]?.wall)
    rows.push([title, number(small, 1), number(large, 1), times(large / small)])
  }
  return { text: table([['ms a call', '1,000 rows', '10,000 rows', 'ratio'], ...rows]) }
}
