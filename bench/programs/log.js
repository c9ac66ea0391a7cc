// Logs one workload with one contender: node log.js <mode> <contender> <workload> <destination> <count>
import { setTimeout as sleep } from 'node:timers/promises'
import { CONTENDERS, skipFsync } from '../contenders.js'
import { RECORDS_PER_TURN } from '../method.cjs'
import { WORKLOADS } from '../workloads.js'
import { report } from './report.js'

const [mode, contender, name, destination] = process.argv.slice(2)
const count = Number(process.argv[6])
const QUIET_BURST = 500

skipFsync()
const { api, log, flush } = await CONTENDERS[contender](destination)
const call = WORKLOADS[name][api] ?? WORKLOADS[name].debug
const data = WORKLOADS[name].data()
// Or the first calls would pay for the garbage that making the data left.
globalThis.gc?.()

function run(from, to) {
  for (let n = from; n < to; n++) call(log, data[n % data.length], n)
}

const MODES = {
  /** As fast as it goes, until the last record has arrived. */
  async flood() {
    const cpuBefore = process.cpuUsage()
    const start = performance.now()
    for (let n = 0; n < count; n += RECORDS_PER_TURN) {
      run(n, Math.min(n + RECORDS_PER_TURN, count))
      await new Promise(setImmediate)
    }
    await flush?.()
    const wall = performance.now() - start
    const { user, system } = process.cpuUsage(cpuBefore)
    return { wall: (wall * 1e6) / count, cpu: ((user + system) * 1e3) / count }
  },
  /** Bursts that are small and rare enough to be written through. The pauses are not counted. */
  async quiet() {
    let wall = 0
    // debug opens Node's stream when it is imported, and debugprint at the first record. Neither is timed.
    run(0, 1)
    for (let n = 1; n < count; n += QUIET_BURST) {
      await sleep(QUIET_BURST + 20)
      const start = performance.now()
      run(n, Math.min(n + QUIET_BURST, count))
      wall += performance.now() - start
    }
    return { wall: (wall * 1e6) / (count - 1) }
  },
  /** A flood with each call timed. */
  async latency() {
    const times = new Float64Array(count)
    for (let n = 0; n < count; n++) {
      const start = performance.now()
      call(log, data[n % data.length], n)
      times[n] = (performance.now() - start) * 1e6
    }
    await flush?.()
    times.sort()
    return { median: times[count >> 1], tail: times[Math.floor(count * 0.999)], worst: times[count - 1] }
  },
}

report(await MODES[mode]())
