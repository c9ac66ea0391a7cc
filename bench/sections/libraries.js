// What one call costs on the values of popular libraries: the corpus of test/libraries.
import { installLibraries } from '../../test/libraries/install.js'
import { number, table } from '../format.js'
import { compare, output, program, run } from '../measure.js'

const SET_UPS = {
  NDJSON: { transport: `ndjson:${output}` },
  plain: { transport: `plain:${output}` },
  'plain, redacted': { transport: `plain:${output}`, env: { DEBUG_REDACT: 'password,authorization,cookie,*token*' } },
  'pretty, on a pty': { transport: 'pretty', pty: true },
}
const SLOWEST_SHOWN = 5

export default async function libraries() {
  installLibraries()
  const results = await compare(Object.keys(SET_UPS), (title) => {
    const { transport, ...options } = SET_UPS[title]
    return run([program('libraries'), transport], options)
  })
  const columns = Object.values(results)
  const names = Object.keys(columns[0]).filter((name) => name !== 'doubling' && name !== 'memory')
  const worst = (name) => Math.max(...columns.map((figures) => figures[name]))
  const median = (figures) => names.map((name) => figures[name]).sort((a, b) => a - b)[names.length >> 1]
  const row = (title, pick) => [title, ...columns.map((figures) => number(pick(figures), 2))]
  const slowest = names.toSorted((a, b) => worst(b) - worst(a)).slice(0, SLOWEST_SHOWN)
  const text = table([
    ['ms a call', ...Object.keys(results)],
    ...slowest.map((name) => row(name, (figures) => figures[name])),
    row(`**median of ${names.length} values**`, median),
    row('20 levels that each hold the next twice', (figures) => figures.doubling),
  ])
  return { text }
}
