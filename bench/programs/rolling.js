// A flood into a rolling log, from loading the logger to the last write: node rolling.js <contender> <folder> <count>
import { once } from 'node:events'
import { join } from 'node:path'
import { skipFsync } from '../contenders.js'
import { RECORDS_PER_TURN } from '../method.cjs'
import { WORKLOADS } from '../workloads.js'
import { report } from './report.js'

const [contender, folder, count] = process.argv.slice(2)
const file = join(folder, 'debug.log')
// Every file stays, so that the records can be counted.
const KEEP = 1000

async function ours() {
  const { default: createDebug, configure, flush } = await import('debugprint')
  configure({ transports: [`rolling:${file}?size=10m&keep=${KEEP}`] })
  return { api: 'debugprint', log: createDebug('bench'), flush }
}

async function pinoRoll(open, more) {
  const { default: pino } = await import('pino')
  const stream = await open(pino, { file, size: '10m', limit: { count: KEEP }, ...more })
  if (stream.ready === false || stream.fd === -1) await once(stream, 'ready')
  stream.ref?.()
  const flush = () => once(stream.end() ?? stream, 'close')
  return { api: 'pino', log: pino({ level: 'debug' }, stream).child({ namespace: 'bench' }), flush }
}

const onWorker = (pino, options) => pino.transport({ target: 'pino-roll', options })
const inProcess = async (_pino, options) => (await import('pino-roll')).default(options)

const CONTENDERS = {
  'debugprint rolling': ours,
  'pino-roll, worker': () => pinoRoll(onWorker),
  'pino-roll, worker, sync': () => pinoRoll(onWorker, { sync: true }),
  'pino-roll, no worker, sync, 4 KiB': () => pinoRoll(inProcess, { sync: true, minLength: 4096 }),
}

skipFsync()
const data = WORKLOADS.object.data()
const cpuBefore = process.cpuUsage()
const start = performance.now()
const { api, log, flush } = await CONTENDERS[contender]()
const call = WORKLOADS.object[api]
for (let n = 1; n <= Number(count); n++) {
  call(log, data[n % data.length], n)
  if (n % RECORDS_PER_TURN === 0) await new Promise(setImmediate)
}
await flush()
const { user, system } = process.cpuUsage(cpuBefore)
report({ wall: ((performance.now() - start) * 1e6) / count, cpu: ((user + system) * 1e3) / count })
