// A Fastify service on loopback, which reports its CPU time for each request: node service.js <contender> <file> <count>
import Fastify from 'fastify'
import { PINO_SECRETS } from '../method.cjs'
import { WORKLOADS } from '../workloads.js'
import { report } from './report.js'

const [contender, dest, count] = process.argv.slice(2)
/** Requests that are not counted, while V8 compiles the framework. */
const WARM_UP = Math.floor(Number(count) / 4)
const values = WORKLOADS.request.data()

async function openLogger() {
  if (contender !== 'pino') {
    const library = (await import(contender)).default
    const log = library('bench')
    return (data, n) => WORKLOADS.request.debugprint(log, data, n, library)
  }
  const { default: pino } = await import('pino')
  const log = pino({ level: 'debug', redact: PINO_SECRETS }, pino.destination({ dest, sync: true, minLength: 4096 }))
  return (data, n) => WORKLOADS.request.pino(log, data, n)
}

const logRequest = await openLogger()
const app = Fastify()
let served = 0
let cpuBefore

app.get('/users/:id', async (request) => {
  if (served++ === WARM_UP) cpuBefore = process.cpuUsage()
  const { user } = values[Number(request.params.id) % values.length]
  const { id, method, url, headers } = request
  logRequest({ incoming: { id, method, url, headers }, user }, served)
  return { id: user.id, name: user.name }
})

app.get('/end', (_request, reply) => {
  const { user, system } = process.cpuUsage(cpuBefore)
  report({ cpu: (user + system) / (served - WARM_UP), served })
  reply.header('connection', 'close').send('')
  app.close()
})

await app.listen({ host: '127.0.0.1', port: 0 })
console.log(app.server.address().port)
