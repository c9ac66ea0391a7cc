// What the groups of the corpus share: the planted secret, and servers on the loopback interface.
import { once } from 'node:events'
import http from 'node:http'

/** Planted only where `REDACT` should find it. */
export const SECRET = 'hunter2'
export const REDACT = ['password', 'authorization', 'cookie', 'set-cookie', '*token*']

export const LOOPBACK = '127.0.0.1'
export const PATH = `/orders/42?page=7&access_token=${SECRET}`
export const HEADERS = { authorization: `Bearer ${SECRET}`, cookie: `sid=${SECRET}`, 'x-trace': 'trace-9' }
export const LOGIN = { user: 'ada', password: SECRET }

/** Carries a value out of an async function, which would otherwise call its `then`. */
export class Exactly {
  constructor(value) {
    this.value = value
  }
}

const cleanups = []

/** Runs `cleanup` once the current value has been logged. */
export function afterLogging(cleanup) {
  cleanups.push(cleanup)
}

export async function cleanUp() {
  while (cleanups.length) await cleanups.pop()()
}

/** Starts `server` on a free port, and returns its origin. */
export async function listen(server) {
  await once(server.listen(0, LOOPBACK), 'listening')
  afterLogging(() => {
    server.closeAllConnections?.()
    server.close()
  })
  return `http://${LOOPBACK}:${server.address().port}`
}

/** The URL of a server that answers with `status` and a JSON body. */
export async function answering(status) {
  const server = http.createServer((request, response) => {
    response.writeHead(status, { 'content-type': 'application/json', 'set-cookie': `sid=${SECRET}`, etag: 'v17' })
    request.resume().on('end', () => response.end(JSON.stringify({ note: 'out of stock', token: SECRET })))
  })
  return (await listen(server)) + PATH
}

/** The URL of a server that hangs up on every request. */
export async function hangingUp() {
  return (await listen(http.createServer((request) => request.socket.destroy()))) + PATH
}

/**
 * Sends a login to a server, and resolves with what its handler passes to `keep`, as `Exactly`. The request stays
 * unanswered, so the value is logged in the state that a handler sees.
 */
export function inHandler(createServer) {
  return new Promise((resolve, reject) => {
    const keep = (value) => {
      resolve(new Exactly(value))
      return new Promise(() => {})
    }
    const send = async () => {
      const origin = await listen(await createServer(keep))
      const headers = { ...HEADERS, 'content-type': 'application/json' }
      // It fails when the server is closed, by when the promise has settled.
      http
        .request(origin + PATH, { method: 'POST', headers, agent: false })
        .on('error', reject)
        .end(JSON.stringify(LOGIN))
    }
    send().catch(reject)
  })
}

/** What `action` throws or rejects with. */
export async function failure(action) {
  try {
    await action()
  } catch (error) {
    return error
  }
  throw new Error('expected a failure')
}
