// Clients that are proxies: they answer every key, and a call of any of them goes to the other side.
import { createTRPCClient, httpLink } from '@trpc/client'
import { initTRPC } from '@trpc/server'
import { expose, wrap } from 'comlink'
import { hc } from 'hono/client'
import { afterLogging, answering, failure } from './support.js'

/** A `fetch` for clients that logging must not use. The corpus fails on its unhandled rejection. */
function forbiddenFetch() {
  Promise.reject(new Error('logging made a request'))
  return new Promise(() => {})
}

const trpcClient = (url, fetch) => createTRPCClient({ links: [httpLink({ url, fetch })] })

function comlinkProxy() {
  const { port1, port2 } = new MessageChannel()
  afterLogging(() => port1.close())
  expose({ add: (a, b) => a + b }, port1)
  return wrap(port2)
}

function trpcCaller() {
  const { router, procedure } = initTRPC.create()
  return router({ order: procedure.query(() => 42) }).createCaller({})
}

export default {
  'comlink proxy': { make: () => ({ worker: comlinkProxy() }), facts: ['worker: [Function'] },
  'trpc client': { make: () => ({ api: trpcClient('http://127.0.0.1:1', forbiddenFetch) }), facts: ['api: [Function'] },
  'trpc caller': { make: () => ({ api: trpcCaller() }), facts: ['api: [Function'] },
  'trpc client error': {
    make: () => failure(async () => trpcClient(new URL(await answering(409)).origin).order.query()),
    facts: ['TRPCClientError', 'out of stock'],
  },
  'hono client': {
    make: () => ({ api: hc('http://127.0.0.1:1', { fetch: forbiddenFetch }) }),
    facts: ['api: [Function'],
  },
}
