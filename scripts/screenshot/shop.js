// A small Express shop that serves a few overlapping requests of its own, one of which fails.
import { once } from 'node:events'
import { request as send } from 'node:http'
import { setTimeout as sleep } from 'node:timers/promises'
import createDebug, { withContext } from 'debugprint'
import express from 'express'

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
    const [user] = await query('users', 14 + id * 3, [{ id, name: 'Ada', since: new Date('2021-03-04') }])
    const items = await query('items', 38, [
      { sku: 'TEA-12', count: 2, price: 4.5 },
      { sku: 'MUG-03', count: 1, price: 12 },
    ])
    const loaded = { user, items, coupons: new Set(['XMAS']), total: 18.9 }
    cart(loaded, 'after discount')
    return loaded
  })

const charge = (id, amount) =>
  pay.span('charge card', async () => {
    pay('charging %o', { amount, currency: 'EUR' })
    await sleep(70)
    if (id === 3) throw new PaymentError('the card was declined')
  })

const app = express()
app.use((request, response, next) =>
  withContext({ requestId: request.get('x-request-id') }, () =>
    http.span(`${request.method} ${request.url}`, () => {
      next()
      return once(response, 'finish')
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
const calls = ['GET /cart/1', 'POST /checkout/1', 'GET /cart/3', 'POST /checkout/3']
await Promise.all(
  calls.map(async (call, at) => {
    const [method, path] = call.split(' ')
    await sleep(at * 75)
    const headers = { 'x-request-id': `r${at + 1}` }
    const sent = send({ host: '127.0.0.1', port: server.address().port, method, path, headers, agent: false }).end()
    const [response] = await once(sent, 'response')
    response.resume()
  }),
)
server.close()
