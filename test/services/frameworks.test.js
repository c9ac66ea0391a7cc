// The recipes for a request's context, under concurrent load, with a real database and a second service.
import { once } from 'node:events'
import { existsSync, readFileSync } from 'node:fs'
import { Agent, request } from 'node:http'
import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest'
import { records, until } from '../support/child.js'
import { startPostgres } from './postgres.js'
import { project, RECIPES, serve, variablesOf } from './project.js'

const ORDERS = Array.from({ length: 60 }, (_, n) => n)
const isFailing = (n) => n % 5 === 0

let database
beforeAll(async () => {
  database = await startPostgres(
    `create table prices as select 'sku' || n as sku, n as cents from generate_series(0, 99) n`,
  )
})
afterAll(() => database?.stop())

async function startShop(framework, files) {
  const cwd = project(files)
  const logOf = (name) => () => {
    const text = existsSync(join(cwd, name)) ? readFileSync(join(cwd, name), 'utf8') : ''
    return records(text.slice(0, text.lastIndexOf('\n') + 1)).filter(({ namespace }) => namespace !== 'debugprint')
  }
  const stock = await serve(cwd, ['stock.mjs'], { env: { DEBUG: 'stock', DEBUG_TRANSPORT: 'ndjson:stock.log' } })
  const shop = await serve(cwd, [`${framework}.mjs`], {
    env: { ...variablesOf('DEBUG_HISTORY'), ...database.env, DEBUG_TRANSPORT: 'ndjson:shop.log', STOCK_URL: stock.url },
    ports: [stock.port, database.env.PGPORT],
  })
  // Few connections, so that each serves many requests.
  const agent = new Agent({ keepAlive: true, maxSockets: 12 })
  onTestFinished(() => agent.destroy())

  /** Starts request number `n`. Its body is still to be written. */
  const open = (path, n, type, headers = { 'x-request-id': `r${n}` }) =>
    request(shop.url + path, {
      method: 'POST',
      agent,
      headers: { 'content-type': type, 'x-user': `u${n}`, authorization: 'Bearer hunter2hunter2', ...headers },
    })
  /** Sends the body in parts, which come after the handler has started. Resolves with the status. */
  const finish = async (sent, parts) => {
    const answered = once(sent, 'response')
    sent.flushHeaders()
    for (const part of parts) sent.write(await sleep(15, part))
    sent.end()
    const [response] = await answered
    await response.toArray()
    return response.statusCode
  }
  const order = (n, headers) =>
    finish(open('/orders', n, 'application/json', headers), [`{"sku":"sku${n}",`, `"fails":${isFailing(n)}}`])
  return { open, finish, order, dumped: logOf('shop.log'), stockLog: logOf('stock.log') }
}

const ofRequest = (all, n) => all.filter((record) => record.context?.requestId === `r${n}`)
const textOf = (record) => record.caption ?? record.msg.replace(/ [\d.]+m?s$/, '')
const count = (all, pattern) => all.filter((record) => pattern.test(textOf(record))).length

describe.each(['express', 'fastify', 'nest'])('%s', (framework) => {
  test('each failing request is dumped alone and whole, and its id reaches the second service', async () => {
    const shop = await startShop(framework)
    const statuses = await Promise.all(ORDERS.map((n) => shop.order(n)))
    expect(statuses.map((status) => status === 500)).toEqual(ORDERS.map(isFailing))
    const failing = ORDERS.filter(isFailing)
    await until(() => count(shop.dumped(), /^answered/) >= failing.length && shop.stockLog().length >= ORDERS.length)

    const all = shop.dumped()
    expect(all).toHaveLength(failing.length * 6)
    for (const n of failing) {
      const own = ofRequest(all, n)
      expect(own.map((record) => [textOf(record), record.context.userId])).toEqual([
        ['logging in', undefined],
        [`▸ order sku${n}`, `u${n}`],
        ['prices', `u${n}`],
        ['reserved', `u${n}`],
        [`◂ order sku${n}`, `u${n}`],
        [`answered sku${n}`, `u${n}`],
      ])
      expect(own[0].value).toMatchObject({ 'x-user': `u${n}`, authorization: { $js: 'redacted' } })
      expect(own[2].value).toEqual([{ cents: n }])
      expect(own[4].error.message).toBe(`no payment for sku${n}`)
      expect(all.slice(all.indexOf(own[0])).slice(0, own.length)).toEqual(own)
    }
    for (const n of ORDERS) expect(ofRequest(shop.stockLog(), n).map(textOf)).toEqual([`sku${n}`])
  })

  test("records from a request's events have its context", async () => {
    const shop = await startShop(framework)
    const upload = (n) => shop.finish(shop.open('/upload', n, 'application/octet-stream'), [`a${n}`, `b${n}`, `c${n}`])
    await Promise.all(ORDERS.map(upload))
    await until(() => count(shop.dumped(), /^upload ended/) >= ORDERS.length)
    for (const n of ORDERS) {
      const [, ...events] = ofRequest(shop.dumped(), n)
      expect(events.map((record) => record.msg.replace('got ', '')).join('')).toBe(`a${n}b${n}c${n}upload ended`)
      expect(new Set(events.map((record) => record.context.userId))).toEqual(new Set([`u${n}`]))
    }
  })

  test('a request without an id gets one, and one whose client hangs up is dumped', async () => {
    const shop = await startShop(framework)
    await shop.order(0, {})
    const abandoned = shop.open('/upload', 1, 'application/octet-stream').on('error', () => {})
    abandoned.write('a', () => abandoned.socket.end())
    await until(() => count(shop.dumped(), /^logging in/) >= 2 && shop.stockLog().length > 0)
    const { requestId } = shop.stockLog()[0].context
    expect(requestId).toMatch(/^[\da-f-]{36}$/)
    expect(new Set(shop.dumped().map((record) => record.context.requestId))).toEqual(new Set([requestId, 'r1']))
  })
})

test("without bindContext, the pool's callbacks do run in other requests' contexts", async () => {
  const shop = await startShop('express', {
    'prices.mjs': RECIPES['prices.mjs'].replace('bindContext(answered)', 'answered'),
  })
  await Promise.all(ORDERS.map((n) => shop.order(n)))
  const failing = ORDERS.filter(isFailing)
  await until(() => count(shop.dumped(), /^answered/) >= failing.length)
  const pricesOf = (n) =>
    ofRequest(shop.dumped(), n).flatMap(({ caption, value }) => (caption === 'prices' ? value : []))
  expect(failing.map(pricesOf)).not.toEqual(failing.map((n) => [{ cents: n }]))
})
