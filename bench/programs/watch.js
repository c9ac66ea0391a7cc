// Times the calls of a watch: node watch.js <rows> <edit>
import createDebug from 'debugprint'
import { report } from './report.js'

const CALLS = 20

const EDITS = {
  nothing() {},
  price: (rows) => rows[rows.length >> 1].cents++,
  move: (rows) => rows.push(rows.shift()),
  all: (rows) => rows.map((row) => row.cents++),
  reverse: (rows) => rows.reverse(),
}

const [count, edit] = process.argv.slice(2)
const rows = Array.from({ length: count }, (_, id) => ({
  id,
  sku: `sku-${id}`,
  cents: 1000,
  tags: ['new'],
  token: 'abc',
}))
const changed = createDebug('bench').watch({ rows })

const start = performance.now()
for (let n = 0; n < CALLS; n++) {
  EDITS[edit](rows)
  changed('step')
}
report({ wall: (performance.now() - start) / CALLS, calls: CALLS })
