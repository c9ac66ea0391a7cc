import { once } from 'node:events'
import http from 'node:http'
import axios from 'axios'
import FormData from 'form-data'
import got from 'got'
import ky from 'ky'
import nodeFetch from 'node-fetch'
import superagent from 'superagent'
import { CookieJar } from 'tough-cookie'
import undici from 'undici'
import { WebSocket, WebSocketServer } from 'ws'
import { afterLogging, answering, failure, HEADERS, hangingUp, LOGIN, listen, PATH, SECRET } from './support.js'

const viaAxios = async (url, body = LOGIN, headers = HEADERS) => axios.post(await url, body, { headers, proxy: false })
const viaGot = async (url) => got.post(await url, { headers: HEADERS, json: LOGIN, retry: { limit: 0 } })
const viaSuperagent = async (url) =>
  superagent
    .post(await url)
    .set(HEADERS)
    .send(LOGIN)
const POST = { method: 'POST', headers: HEADERS, body: JSON.stringify(LOGIN) }

function loginForm() {
  const form = new FormData()
  for (const [name, value] of Object.entries(LOGIN)) form.append(name, value)
  return form
}

export default {
  'axios response': {
    make: () => viaAxios(answering(200)),
    facts: ['status: 200', 'out of stock', 'v17', '/orders/42'],
  },
  'axios status error': {
    make: () => failure(() => viaAxios(answering(409))),
    facts: ['AxiosError', 'status code 409', 'out of stock', '/orders/42'],
  },
  'axios network error': {
    make: () => failure(() => viaAxios(hangingUp(), new URLSearchParams(LOGIN))),
    facts: ['socket hang up', 'ECONNRESET', '/orders/42'],
  },
  'axios error with a login in the URL': {
    make: () => failure(async () => viaAxios((await hangingUp()).replace('//', `//ada:${SECRET}@`), LOGIN, {})),
    facts: ['ECONNRESET', '/orders/42'],
  },
  'axios headers': { make: () => new axios.AxiosHeaders(HEADERS), facts: ['AxiosHeaders', 'trace-9'] },
  'axios instance': {
    make: () => axios.create({ baseURL: 'http://127.0.0.1/shop', headers: HEADERS }),
    facts: ['/shop'],
  },
  'got response': { make: () => viaGot(answering(200)), facts: ['statusCode: 200', 'out of stock', '/orders/42'] },
  'got status error': {
    make: () => failure(() => viaGot(answering(409))),
    facts: ['HTTPError', '409', 'ERR_NON_2XX_3XX_RESPONSE'],
  },
  'got network error': { make: () => failure(() => viaGot(hangingUp())), facts: ['RequestError', 'ECONNRESET'] },
  'ky status error': {
    make: () => failure(async () => ky.post(await answering(409), { headers: HEADERS, json: LOGIN })),
    facts: ['HTTPError', 'status: 409', '/orders/42'],
  },
  'node-fetch response': {
    make: async () => nodeFetch(await answering(200), POST),
    facts: ['Response', 'status: 200', '/orders/42', 'v17'],
  },
  'node-fetch network error': {
    make: () => failure(async () => nodeFetch(await hangingUp(), POST)),
    facts: ['FetchError', '/orders/42', 'socket hang up'],
  },
  'superagent response': { make: () => viaSuperagent(answering(200)), facts: ['status: 200', 'out of stock', 'v17'] },
  'superagent status error': {
    make: () => failure(() => viaSuperagent(answering(409))),
    facts: ['Conflict', 'status: 409', 'out of stock'],
  },
  'undici response': {
    make: async () => undici.request(await answering(200), POST),
    facts: ['statusCode: 200', 'v17'],
  },
  'undici network error': {
    make: () => failure(async () => undici.request(await hangingUp(), POST)),
    facts: ['SocketError', 'UND_ERR_SOCKET'],
  },
  'undici pool': {
    async make() {
      const pool = new undici.Pool(new URL(await answering(200)).origin)
      afterLogging(() => pool.destroy())
      await (await pool.request({ path: PATH, ...POST })).body.dump()
      return pool
    },
    facts: ['Pool', '127.0.0.1'],
  },
  'form-data form': { make: loginForm, facts: ['FormData', 'name="user"', 'ada'] },
  'form-data body': { make: () => loginForm().getBuffer().toString(), facts: ['name="user"', 'ada'] },
  'tough-cookie jar': {
    async make() {
      const jar = new CookieJar()
      await jar.setCookie('theme=dark', 'http://127.0.0.1/')
      await jar.setCookie(`token=${SECRET}`, 'http://127.0.0.1/')
      return jar
    },
    facts: ['CookieJar', 'theme', 'dark'],
  },
  'ws client': {
    async make() {
      const server = http.createServer()
      new WebSocketServer({ server })
      const socket = new WebSocket((await listen(server)).replace('http', 'ws') + PATH, { headers: HEADERS })
      await once(socket, 'open')
      afterLogging(() => socket.terminate())
      return socket
    },
    facts: ['WebSocket', '/orders/42', /readyState: 1/],
  },
}
