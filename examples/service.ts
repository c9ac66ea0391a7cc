// A small HTTP service that calls itself and ends. Run it with DEBUG='shop:*', or through `npm start`.
import { once } from 'node:events'
import { readFileSync } from 'node:fs'
import { createServer, type IncomingMessage } from 'node:http'
import type { AddressInfo } from 'node:net'
import { setTimeout as sleep } from 'node:timers/promises'
import createDebug, { withContext } from 'debugprint'

const debug = createDebug('shop')
const http = debug.extend('http')
const db = debug.extend('db')

const lock = JSON.parse(readFileSync(new URL('../package-lock.json', import.meta.url), 'utf8'))
let requests = 0

async function findPackage(name: string): Promise<unknown> {
  db('looking up %s', name)
  await sleep(5)
  const entry = lock.packages[`node_modules/${name}`]
  if (!entry) throw Object.assign(new Error(`no package named ${name}`), { status: 404 })
  return db.value(entry, 'found')
}

async function answer(request: IncomingMessage): Promise<[status: number, body: unknown]> {
  http({ method: request.method, url: request.url, accept: request.headers.accept }, 'request')
  try {
    return [200, await findPackage(request.url?.slice(1) ?? '')]
  } catch (error) {
    http(error, 'failed')
    return [404, { error: 'not found' }]
  }
}

const server = createServer((request, response) =>
  // The requests overlap, and each record still tells which one it belongs to.
  withContext({ requestId: `r${++requests}` }, async () => {
    const [status, body] = await answer(request)
    response.writeHead(status, { connection: 'close' }).end(JSON.stringify(body))
    http('answered with %d', status)
  }),
)
await once(server.listen(0, '127.0.0.1'), 'listening')
const { port } = server.address() as AddressInfo

http('listening on port %d', port)
db(lock.packages[''], "the lock file's own entry")
await Promise.all(['sonic-boom', 'pino', 'left-pad'].map((name) => fetch(`http://127.0.0.1:${port}/${name}`)))
server.close()
