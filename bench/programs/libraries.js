// node libraries.js <transport>: the milliseconds of one warm call on each value of the library corpus.
import createDebug, { configure } from 'debugprint'
import { corpus } from '../../test/libraries/corpus/index.js'
import { report } from './report.js'

const WARM_UP_CALLS = 20
const TIMED_CALLS = 11
const DOUBLING_LEVELS = 20

// Written before the call returns, so that the figure holds all of the work.
configure({ transports: [process.argv[2]], sync: true })
const debug = createDebug('bench')

function medianCall(value) {
  const durations = Array.from({ length: WARM_UP_CALLS + TIMED_CALLS }, () => {
    const start = performance.now()
    debug.value(value)
    return performance.now() - start
  })
  return durations.slice(WARM_UP_CALLS).sort((a, b) => a - b)[TIMED_CALLS >> 1]
}

const figures = {}
for await (const { name, value } of corpus()) figures[name] = medianCall(value)

let doubling = {}
for (let level = 0; level < DOUBLING_LEVELS; level++) doubling = { left: doubling, right: doubling }
report({ ...figures, doubling: medianCall(doubling) })
