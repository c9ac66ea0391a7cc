import assert from 'node:assert'
import { execFileSync, spawn } from 'node:child_process'
import { createHash, createSecretKey } from 'node:crypto'
import { EventEmitter, once } from 'node:events'
import fs from 'node:fs'
import http from 'node:http'
import http2 from 'node:http2'
import { createRequire } from 'node:module'
import { Readable } from 'node:stream'
import { fileURLToPath, parse as parseUrl } from 'node:url'
import { MIMEType } from 'node:util'
import {
  afterLogging,
  answering,
  Exactly,
  failure,
  HEADERS,
  hangingUp,
  inHandler,
  LOGIN,
  listen,
  PATH,
  SECRET,
} from './support.js'

const THIS_FILE = fileURLToPath(import.meta.url)
const FULL_URL = `https://ada:${SECRET}@127.0.0.1${PATH}`
const REQUEST_FACTS = ['POST', '/orders/42', 'trace-9']

const inHttp = (pick) => inHandler((keep) => http.createServer((...pair) => keep(pick(...pair))))

async function inHttp2(pick) {
  const server = http2.createServer()
  const session = http2.connect(await listen(server))
  const stream = session.request({ ':method': 'POST', ':path': PATH, ...HEADERS })
  const [request, response] = await once(server, 'request')
  response.statusCode = 201
  response.setHeader('set-cookie', `sid=${SECRET}`)
  response.setHeader('etag', 'v17')
  afterLogging(() => session.destroy())
  return pick({ request, response, stream, session })
}

async function clientExchange() {
  const request = http.request(await answering(200), { method: 'POST', headers: HEADERS })
  const [response] = await once(request.end(JSON.stringify(LOGIN)), 'response')
  return { request, response }
}

async function settled(promise) {
  await Promise.allSettled([promise])
  return new Exactly(promise)
}

function commonJsModule() {
  const require = createRequire(import.meta.url)
  require('express')
  return require.cache[require.resolve('express')]
}

class HttpError extends Error {
  status = 409
}

export default {
  'http request': { make: () => inHttp((request) => request), facts: REQUEST_FACTS },
  'http response': { make: () => inHttp((_, response) => response.writeHead(201)), facts: ['statusCode: 201'] },
  'http raw headers': { make: () => inHttp((request) => request.rawHeaders), facts: ['x-trace', 'trace-9'] },
  'http socket': { make: () => inHttp((request) => request.socket), facts: ['Socket', '127.0.0.1'] },
  'http server': { make: () => inHttp((request) => request.socket.server), facts: ['Server', 'keepAliveTimeout'] },
  'http client request': { make: async () => (await clientExchange()).request, facts: REQUEST_FACTS },
  'http client response': { make: async () => (await clientExchange()).response, facts: ['statusCode: 200', 'v17'] },
  'http header block': { make: async () => (await clientExchange()).request._header, facts: REQUEST_FACTS },
  'http agent': { make: async () => (await clientExchange()).request.agent, facts: ['Agent', 'keepAlive: true'] },
  'http2 request': { make: () => inHttp2(({ request }) => request), facts: REQUEST_FACTS },
  'http2 response': { make: () => inHttp2(({ response }) => response), facts: ['statusCode: 201', 'v17'] },
  'http2 stream': { make: () => inHttp2(({ stream }) => stream), facts: ['Http2Stream', 'id: 1'] },
  'http2 session': { make: () => inHttp2(({ session }) => session), facts: ['Http2Session', 'closed: false'] },
  'fetch request': {
    make: () =>
      new Request(`http://127.0.0.1${PATH}`, { method: 'POST', headers: HEADERS, body: JSON.stringify(LOGIN) }),
    facts: REQUEST_FACTS,
  },
  'fetch response': { make: async () => fetch(await answering(200)), facts: ['status: 200', '/orders/42', 'v17'] },
  'fetch error': {
    make: () => failure(async () => fetch(await hangingUp())),
    facts: ['fetch failed', 'UND_ERR_SOCKET'],
  },
  'fetch error with a URL': { make: () => failure(() => new Request(FULL_URL)), facts: ['credentials', '/orders/42'] },
  'header entries': { make: () => [...new Headers(HEADERS)], facts: ['trace-9'] },
  'header iterator': { make: () => new Headers(HEADERS).entries(), facts: ['Iterator'] },
  URL: { make: () => new URL(FULL_URL), facts: ['URL', '/orders/42?page=7'] },
  'URL parameters': { make: () => new URLSearchParams(LOGIN), facts: ['URLSearchParams', "'ada'"] },
  'URL from url.parse': { make: () => parseUrl(FULL_URL), facts: ['Url', "pathname: '/orders/42'"] },
  'invalid URL error': { make: () => failure(() => new URL(PATH)), facts: ['ERR_INVALID_URL', '/orders/42'] },
  'fulfilled promise': {
    make: () => settled(Promise.resolve({ id: 4711, headers: new Headers(HEADERS) })),
    facts: ['4711', 'trace-9'],
  },
  'rejected promise': {
    make: () => settled(fs.promises.readFile('/no/such/file')),
    facts: ['rejected', 'no such file'],
  },
  'map iterator': { make: () => new Map(Object.entries(LOGIN)).entries(), facts: ['Iterator', "'ada'"] },
  'error subclass': { make: () => new HttpError('out of stock'), facts: ['HttpError: out of stock', 'status: 409'] },
  'aggregate error': {
    make: () => failure(() => Promise.any([fs.promises.stat('/no/a'), fs.promises.stat('/no/b')])),
    facts: ['AggregateError', '/no/a', '/no/b'],
  },
  'assertion error': {
    make: () => failure(() => assert.strictEqual(4711, 4712)),
    facts: ['AssertionError', 'actual: 4711', 'expected: 4712'],
  },
  'child process': {
    async make() {
      const child = spawn(process.execPath, ['-e', 'process.exit(3)', '--', `--password=${SECRET}`, '--token', SECRET])
      await once(child, 'close')
      return child
    },
    facts: ['ChildProcess', 'exitCode: 3', 'process.exit(3)'],
  },
  'child process error': {
    make: () => failure(() => execFileSync(process.execPath, ['-e', 'process.exit(3)', '--', `--token=${SECRET}`])),
    facts: ['Command failed', 'status: 3'],
  },
  'file stats': { make: () => fs.statSync(THIS_FILE), facts: ['Stats', /size: \d+/, /mtime/] },
  'file stream': {
    make() {
      const stream = fs.createReadStream(THIS_FILE)
      afterLogging(() => stream.destroy())
      return stream
    },
    facts: ['ReadStream', 'corpus/node.js'],
  },
  'readable stream': { make: () => Readable.from(['a']), facts: ['Readable', 'highWaterMark'] },
  'web stream': { make: () => new ReadableStream(), facts: ['ReadableStream', 'locked: false'] },
  'event emitter': { make: () => new EventEmitter().on('order', function ship() {}), facts: ['order', 'ship'] },
  'abort controller': {
    make() {
      const controller = new AbortController()
      controller.abort()
      return controller
    },
    facts: ['AbortController', 'aborted: true'],
  },
  event: { make: () => new Event('order'), facts: ['Event', "type: 'order'"] },
  timer: { make: () => setTimeout(() => {}, 4711).unref(), facts: ['Timeout', '4711'] },
  blob: { make: () => new Blob(['teapot'], { type: 'text/plain' }), facts: ['Blob', 'size: 6', 'text/plain'] },
  buffer: { make: () => Buffer.from('tea'), facts: ['Buffer', /74 ?65 ?61/] },
  'buffer with a body': { make: () => ({ id: 4711, body: Buffer.from(JSON.stringify(LOGIN)) }), facts: ['4711'] },
  hash: { make: () => createHash('sha256'), facts: ['Hash'] },
  'secret key': { make: () => createSecretKey(Buffer.from(SECRET)), facts: ['KeyObject'] },
  'MIME type': { make: () => new MIMEType('text/html'), facts: ['MIMEType', 'text/html'] },
  'performance mark': { make: () => performance.mark('loaded'), facts: ['PerformanceMark', 'loaded'] },
  module: { make: commonJsModule, facts: ['Module', 'express/index.js', 'loaded: true'] },
  'module namespace': { make: () => import('node:querystring'), facts: ['Module', 'unescape'] },
  process: { make: () => Object.assign(process.env, { API_TOKEN: SECRET }) && process, facts: [/pid: \d+/, 'version'] },
}
