// Logs into the history, dumps it, or idles:
// node history.js flood <workload> <count> | requests <count> <first key> | everything <count> | idle <ms>
import { randomUUID } from 'node:crypto'
import { setTimeout as sleep } from 'node:timers/promises'
import createDebug, { dump, withContext } from 'debugprint'
import { WORKLOADS } from '../workloads.js'
import { report } from './report.js'

/** Long enough for the attach thread to have started, and for V8 to have tidied up after that. */
const SETTLE_MS = 1500
const RECORDS_PER_REQUEST = 5
const FAILING_REQUESTS = 201

const log = createDebug('bench')

async function measure(work) {
  const cpuBefore = process.cpuUsage()
  const start = performance.now()
  await work()
  const { user, system } = process.cpuUsage(cpuBefore)
  return { wall: performance.now() - start, cpu: (user + system) / 1000 }
}

/** Logs one request, and returns its id. */
function serve() {
  const requestId = randomUUID()
  withContext({ service: 'shop', requestId }, () => {
    for (let step = 0; step < RECORDS_PER_REQUEST; step++) log('step %d', step)
  })
  return requestId
}

function fill(count) {
  for (let n = 0; n < count; n += RECORDS_PER_REQUEST) serve()
}

const MODES = {
  async flood(name, count) {
    const call = WORKLOADS[name].debugprint
    const data = WORKLOADS[name].data()
    globalThis.gc?.()
    const { wall, cpu } = await measure(() => {
      for (let n = 0; n < count; n++) call(log, data[n % data.length], n)
    })
    report({ wall: (wall * 1e6) / count, cpu: (cpu * 1e6) / count })
    // So that the benchmark can check that every call reached the history.
    dump()
  },
  requests(count, firstKey) {
    fill(count)
    const times = Array.from({ length: FAILING_REQUESTS }, () => {
      const requestId = serve()
      const fields = firstKey === 'service' ? { service: 'shop', requestId } : { requestId, service: 'shop' }
      const start = performance.now()
      if (dump(fields) !== RECORDS_PER_REQUEST) throw new Error('a dump missed records')
      return performance.now() - start
    })
    report({ first: times[0], median: times.sort((a, b) => a - b)[times.length >> 1] })
  },
  async everything(count) {
    fill(count)
    const before = process.memoryUsage.rss() / 2 ** 20
    report({ before, ...(await measure(() => dump())) })
  },
  async idle(ms) {
    await sleep(SETTLE_MS)
    report(await measure(() => sleep(ms)))
  },
}

const [mode, ...args] = process.argv.slice(2)
await MODES[mode](...args.map((arg) => Number(arg) || arg))
