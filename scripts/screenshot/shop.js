// A small Express shop that serves 50 requests of its own at once. One waits for a lock, and one fails.
// It logs its answers with pino, to the same stream.
import { randomUUID } from 'node:crypto'
import { once } from 'node:events'
import { request as send } from 'node:http'
import { setTimeout as sleep } from 'node:timers/promises'
import createDebug, { withContext } from 'debugprint'
import express from 'express'
import pino from 'pino'

const REQUESTS = 50
const SLOW_CART = 37
const DECLINED_CART = 23

const access = pino({ name: 'access' }, pino.destination({ sync: true }))
const [http, cart, db, pay] = ['http', 'cart', 'db', 'pay'].map((name) => createDebug(`shop:${name}`))

class PaymentError extends Error {
  name = 'PaymentError'
  code = 'card_declined'
}

const query = (table, ms, rows) =>
  db.span(`select ${table}`, async () => {
    await sleep(ms)
    db('%s: %o', table, { rows: rows.length, cached: false })
    return rows
  })

const loadCart = (id) =>
  cart.span('load cart', async () => {
    const [user] = await query('users', 14 + ((id * 7) % 40), [{ id, name: 'Ada', since: new Date('2021-03-04') }])
    const [items] = await Promise.all([
      query('items', id === SLOW_CART ? 640 : 38, [
        { sku: 'TEA-12', count: 2, price: 4.5 },
        { sku: 'MUG-03', count: 1, price: 12 },
      ]),
      query('coupons', 21, ['XMAS']),
    ])
    const loaded = { user, items, coupons: new Set(['XMAS']), total: 18.9 }
    cart(loaded, 'after discount')
    return loaded
  })

const charge = (id, amount) =>
  pay.span('charge card', async () => {
    pay('charging %o', { amount, currency: 'EUR' })
    await sleep(70)
    if (id === DECLINED_CART) throw new PaymentError('the card was declined')
  })

// No request goes on until all have come, so they do run at once, however slow the machine is.
const waiting = []
const allHaveCome = () =>
  new Promise((resolve) => {
    if (waiting.push(resolve) === REQUESTS) for (const goOn of waiting) goOn()
  })

const app = express()
app.use((request, response, next) =>
  withContext({ requestId: request.get('x-request-id') }, () =>
    http.span(`${request.method} ${request.url}`, async () => {
      await db.span('wait for the pool', allHaveCome)
      next()
      await once(response, 'finish')
      const { statusCode: status } = response
      access[status < 400 ? 'info' : 'warn']({ requestId: request.get('x-request-id'), status }, 'answered')
    }),
  ),
)
app.get('/cart/:id', async (request, response) => response.json(await loadCart(Number(request.params.id))))
app.post('/checkout/:id', async (request, response) => {
  const id = Number(request.params.id)
  await charge(id, (await loadCart(id)).total)
  response.sendStatus(201)
})
app.use((error, _request, response, _next) => {
  http('answering 402: %s', error.code)
  response.sendStatus(402)
})

const server = app.listen(0, '127.0.0.1')
await once(server, 'listening')
await Promise.all(
  Array.from({ length: REQUESTS }, async (_, id) => {
    const [method, path] = id % 2 ? ['POST', `/checkout/${id}`] : ['GET', `/cart/${id}`]
    const headers = { 'x-request-id': randomUUID() }
    const sent = send({ host: '127.0.0.1', port: server.address().port, method, path, headers, agent: false }).end()
    const [response] = await once(sent, 'response')
    response.resume()
  }),
)
server.close()
