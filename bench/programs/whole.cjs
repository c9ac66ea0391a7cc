// A whole program, from loading its logger to the last record: node whole.cjs <contender> <workload> <setting> <file> <count>
// It is CommonJS and loads nothing else first, so that each contender pays for the modules of Node's that it needs.
const { PINO_BUFFERS, PINO_SECRETS, RECORDS_PER_TURN } = require('../method.cjs')
const { WORKLOADS } = require('../workloads.cjs')
const { report } = require('./report.cjs')

const [contender, name, setting, file, count] = process.argv.slice(2)
const workload = WORKLOADS[name]
const values = workload.data()
const CONTEXT = { requestId: '7b0c1d52-3f1e-4c56-9d3a-5e8f2a6b4c90', userId: 4711 }

/** `contender` is the package, or the folder of a release. The other settings come by the variables. */
function ours() {
  const library = require(contender)
  const around = setting === 'context' ? (body) => library.withContext(CONTEXT, body) : undefined
  return { call: workload.debugprint, log: library('bench'), flush: library.flush, library, around }
}

function pinoWith(minLength) {
  const pino = require('pino')
  const files = setting === 'two transports' ? [file, `${file}.2`] : [file]
  const streams = files.map((dest) => pino.destination({ dest, sync: true, minLength }))
  const stream = streams[1] ? pino.multistream(streams.map((one) => ({ level: 'debug', stream: one }))) : streams[0]
  const options = { level: 'debug', ...(/redaction/.test(setting) && { redact: PINO_SECRETS }) }
  const log = pino(options, stream).child({ namespace: 'bench', ...(setting === 'context' && CONTEXT) })
  return { call: workload.pino, log, flush: () => streams.map((one) => one.flushSync()) }
}

const npmDebug = () => ({ call: workload.debug, log: require('debug')('bench') })

async function main() {
  const cpuBefore = process.cpuUsage()
  const start = process.hrtime.bigint()
  const opened =
    contender === 'debug' ? npmDebug() : contender in PINO_BUFFERS ? pinoWith(PINO_BUFFERS[contender]) : ours()
  const { call, log, flush, library, around = (body) => body() } = opened
  const loaded = process.hrtime.bigint()
  const total = Number(count)
  for (let from = 0; from < total; from += RECORDS_PER_TURN) {
    around(() => {
      const to = Math.min(from + RECORDS_PER_TURN, total)
      for (let n = from; n < to; n++) call(log, values[n % values.length], n, library)
    })
    await new Promise(setImmediate)
  }
  await flush?.()
  const end = process.hrtime.bigint()
  const { user, system } = process.cpuUsage(cpuBefore)
  report({ wall: Number(end - start) / 1e6, logging: Number(end - loaded) / 1e6, cpu: (user + system) / 1000 })
  // What only went into the history is shown now, so that the benchmark can see that it is there.
  library?.dump()
}

main()
