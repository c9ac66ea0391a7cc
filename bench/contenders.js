// Each contender opens a logger. One that takes no file writes to stderr, which the benchmark points at the file.
import { once } from 'node:events'
import fs from 'node:fs'
import { connect } from 'node:net'
import { fileURLToPath } from 'node:url'
import { PINO_BUFFERS } from './method.cjs'

const here = (path) => fileURLToPath(new URL(path, import.meta.url))

/** pino and LogTape force their data to the disk when they close. The others do not, so that is left out for all. */
export function skipFsync() {
  fs.fsyncSync = () => {}
  fs.fsync = (_fd, done) => done()
}

async function ours(transport, namespace = 'bench') {
  const { default: createDebug, configure, flush } = await import('debugprint')
  configure({ transports: [transport] })
  return { api: 'debugprint', log: createDebug(namespace), flush }
}

async function pinoTo(open) {
  const { default: pino } = await import('pino')
  const stream = open(pino)
  if (stream.ready === false || stream.fd === -1 || stream.connecting) await once(stream, 'ready')
  stream.ref?.()
  const flush = () => once(stream.end() ?? stream, 'close')
  return { api: 'pino', log: pino({ level: 'debug' }, stream).child({ namespace: 'bench' }), flush }
}

const pinoFile = (options) => (dest) => pinoTo((pino) => pino.destination({ dest, ...options }))
const pinoWorker = (target, options) => pinoTo((pino) => pino.transport({ target: here(target), options }))

export const CONTENDERS = {
  debugprint: (file) => ours(`ndjson:${file}`),
  'debugprint plain': () => ours('plain'),
  'debugprint pretty': () => ours('pretty'),
  'debugprint tcp': (port) => ours(`ndjson:tcp://127.0.0.1:${port}`),
  'debugprint module': (file) => ours({ module: here('programs/counting-transport.js'), options: { file } }),

  ...Object.fromEntries(
    Object.entries(PINO_BUFFERS).map(([name, minLength]) => [name, pinoFile({ sync: true, minLength })]),
  ),
  'pino async': pinoFile({ sync: false, minLength: 4096 }),
  'pino worker': (file) => pinoWorker('programs/pino-target.js', { file }),
  'pino tcp': (port) => pinoTo(() => connect(Number(port), '127.0.0.1').resume()),
  'pino tcp, worker': (port) => pinoWorker('programs/pino-target.js', { port }),
  'pino module': (file) => pinoWorker('programs/counting-transport.js', { file }),

  debug: async () => ({ api: 'debug', log: (await import('debug')).default('bench') }),
  obug: async () => ({ api: 'debug', log: (await import('obug')).createDebug('bench') }),
  async 'neo-debug'() {
    return { api: 'neo-debug', log: (await import('neo-debug')).default('bench', { fd: 'stderr' }) }
  },
  async LogTape(file) {
    const { configure, dispose, getLogger, jsonLinesFormatter } = await import('@logtape/logtape')
    const { getFileSink } = await import('@logtape/file')
    await configure({
      sinks: { file: getFileSink(file, { formatter: jsonLinesFormatter, bufferSize: 1 << 16 }) },
      loggers: [
        { category: 'bench', lowestLevel: 'debug', sinks: ['file'] },
        { category: ['logtape', 'meta'], lowestLevel: 'error', sinks: [] },
      ],
    })
    return { api: 'logtape', log: getLogger('bench'), flush: dispose }
  },
  /** No logger: `JSON.stringify`, one clock read and a share of a batched write. */
  async floor(file) {
    const fd = fs.openSync(file, 'a')
    let batch = ''
    const flush = () => {
      fs.writeSync(fd, batch)
      batch = ''
    }
    const log = (json) => {
      batch += `{"time":${Date.now()},"value":${json}}\n`
      if (batch.length > 1 << 16) flush()
    }
    return { api: 'floor', log, flush }
  },
}
