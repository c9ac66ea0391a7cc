// A whole program, from loading its logger to the last record: node whole.cjs <contender> <values.json> <file> <count>
// It is CommonJS and loads nothing else first, so that each contender pays for the modules of Node's that it needs.
const { readFileSync } = require('node:fs')
const { PINO_BUFFERS, RECORDS_PER_TURN } = require('../method.cjs')
const { report } = require('./report.cjs')

const [contender, valuesFile, dest, count] = process.argv.slice(2)
const values = JSON.parse(readFileSync(valuesFile, 'utf8'))

function ours() {
  const createDebug = require('debugprint')
  const debug = createDebug('bench')
  return { log: (value) => debug(value, 'incoming'), flush: createDebug.flush }
}

function pinoWith(minLength) {
  const pino = require('pino')
  const stream = pino.destination({ dest, sync: true, minLength })
  const logger = pino({ level: 'debug' }, stream).child({ namespace: 'bench' })
  return { log: (value) => logger.debug({ value }, 'incoming'), flush: () => stream.flushSync() }
}

function npmDebug() {
  const debug = require('debug')('bench')
  return { log: (value) => debug('incoming %o', value) }
}

async function main() {
  const start = process.hrtime.bigint()
  const { log, flush } =
    contender === 'debug' ? npmDebug() : contender in PINO_BUFFERS ? pinoWith(PINO_BUFFERS[contender]) : ours()
  const loaded = process.hrtime.bigint()
  for (let n = 1; n <= Number(count); n++) {
    log(values[n % values.length])
    if (n % RECORDS_PER_TURN === 0) await new Promise(setImmediate)
  }
  await flush?.()
  const end = process.hrtime.bigint()
  report({ wall: Number(end - start) / 1e6, logging: Number(end - loaded) / 1e6 })
}

main()
