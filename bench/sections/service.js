// What logging adds to a request of a real service. This process makes the requests, and its time is not counted.
import { once } from 'node:events'
import { Agent, get } from 'node:http'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { number, table } from '../format.js'
import { compare, expectCount, lastRelease, output, program, run, scaled } from '../measure.js'
import { SECRETS } from '../method.cjs'

const CONNECTIONS = 20
const HEADERS = { authorization: 'Bearer abc', cookie: 'sid=1', accept: 'application/json', 'user-agent': 'bench' }
const PRODUCTION = { DEBUG: '', DEBUG_HISTORY: '*', DEBUG_REDACT: SECRETS }

const CONTENDERS = {
  'debugprint, switched off': () => ['debugprint', { DEBUG: '' }],
  'debugprint, history and redaction': () => ['debugprint', PRODUCTION],
  'the last release, history and redaction': () => [
    pathToFileURL(join(lastRelease(), 'dist/index.js')).href,
    PRODUCTION,
  ],
  'pino to a file, 4 KiB, redaction': () => ['pino', {}],
}

async function load(child, count) {
  const port = Number(await once(child.stdout, 'data'))
  const agent = new Agent({ keepAlive: true })
  const ask = (path) =>
    new Promise((resolve, reject) => {
      const options = { host: '127.0.0.1', port, path, agent, headers: HEADERS }
      get(options, (response) => response.resume().on('end', resolve)).on('error', reject)
    })
  let asked = 0
  const client = async () => {
    while (asked < count) await ask(`/users/${asked++}`)
  }
  await Promise.all(Array.from({ length: CONNECTIONS }, client))
  await ask('/end')
  agent.destroy()
}

export default async function service() {
  const count = scaled(40_000)
  const results = await compare(Object.keys(CONTENDERS), async (name) => {
    const [contender, env] = CONTENDERS[name]()
    const onStart = (child) => load(child, count)
    const figures = await run([program('service'), contender, output, count], { env, stdout: 'pipe', onStart })
    expectCount(name, figures.served, count)
    return figures
  })
  const off = Object.values(results)[0].cpu
  const rows = Object.entries(results).map(([name, { cpu, memory }]) => [
    name,
    number(cpu, 1),
    number(cpu - off, 1),
    number(memory),
  ])
  return { text: table([['', 'CPU µs a request', 'added', 'peak MB'], ...rows]) }
}
