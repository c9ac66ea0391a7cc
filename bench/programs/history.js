// Logs into the history, or idles: node history.js flood <workload> <count> | idle <ms>
import { setTimeout as sleep } from 'node:timers/promises'
import createDebug, { dump } from 'debugprint'
import { WORKLOADS } from '../workloads.js'
import { report } from './report.js'

/** Long enough for the attach thread to have started, and for V8 to have tidied up after that. */
const SETTLE_MS = 1500

const log = createDebug('bench')

async function measure(work) {
  const cpuBefore = process.cpuUsage()
  const start = performance.now()
  await work()
  const { user, system } = process.cpuUsage(cpuBefore)
  return { wall: performance.now() - start, cpu: (user + system) / 1000 }
}

const MODES = {
  async flood(name, count) {
    const call = WORKLOADS[name].debugprint
    const data = WORKLOADS[name].data()
    globalThis.gc?.()
    const { wall, cpu } = await measure(() => {
      for (let n = 0; n < count; n++) call(log, data[n % data.length], n)
    })
    const search = await measure(() => dump({ requestId: 'none' }))
    return { wall: (wall * 1e6) / count, cpu: (cpu * 1e6) / count, search: search.wall }
  },
  async idle(ms) {
    await sleep(SETTLE_MS)
    return measure(() => sleep(ms))
  },
}

const [mode, ...args] = process.argv.slice(2)
const figures = await MODES[mode](...args.map((arg) => Number(arg) || arg))
report(figures)
// So that the benchmark can check that every call reached the history.
dump()
