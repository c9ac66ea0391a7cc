// Calls 100 loggers that are switched off, in turn: node off.js <contender> <count>
import { report } from './report.js'

const [contender, count] = process.argv.slice(2)

const FACTORIES = {
  'empty function': async () => () => () => {},
  debugprint: async () => (await import('debugprint')).default,
  'debugprint/compat': async () => (await import('debugprint/compat')).default,
  'debugprint/lite': async () => (await import('debugprint/lite')).default,
  debug: async () => (await import('debug')).default,
  obug: async () => (await import('obug')).createDebug,
  'neo-debug': async () => (await import('neo-debug')).default,
}

const create = await FACTORIES[contender]()
const loggers = Array.from({ length: 100 }, (_, n) => create(`app:part${n}`))
const value = { id: 1 }

function round(n) {
  for (let at = 0; at < loggers.length; at++) loggers[at]('step %d of %o', n, value)
}

const start = performance.now()
for (let n = 0; n < count / loggers.length; n++) round(n)
report({ wall: ((performance.now() - start) * 1e6) / count })
