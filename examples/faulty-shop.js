// A service with four bugs, to try the history and attach on. docs/history.md explains both.
//
//   DEBUG_HISTORY='*' DEBUG_ATTACH=1 node --import debugprint/register examples/faulty-shop.js
//
//   curl localhost:3000/price/tea     works; `npx debugprint attach --filter 'shop:db'` shows it
//   curl localhost:3000/price/cake    fails, and the service prints that request's records
//   curl localhost:3000/hang          spins for 15 s; `npx debugprint attach` shows where
//   curl localhost:3000/checkout      never answers; `npx debugprint attach --stack` shows what it waits for
//   curl localhost:3000/crash         ends the service, which prints its history first
import { setTimeout as sleep } from 'node:timers/promises'
import createDebug, { dump, withContext } from 'debugprint'
import express from 'express'

const http = createDebug('shop:http')
const db = createDebug('shop:db')

const PRODUCTS = { tea: { cents: 450 }, coffee: { cents: 520 } }
let requests = 0

async function findProduct(name) {
  db('looking up %s', name)
  await sleep(5)
  return db.value(PRODUCTS[name], 'found')
}

function waitForLock(seconds) {
  db('waiting for a lock that nobody will release')
  const deadline = Date.now() + seconds * 1000
  while (Date.now() < deadline);
}

const app = express()

app.use((request, response, next) => {
  response.locals.requestId = `r${++requests}`
  withContext({ requestId: response.locals.requestId }, () => {
    http('%s %s', request.method, request.url)
    next()
  })
})

app.get('/price/:name', async (request, response) => {
  const product = await findProduct(request.params.name)
  response.send(`${product.cents}\n`)
})

app.get('/hang', (request, response) => {
  waitForLock(Number(request.query.seconds ?? 15))
  response.send('gave up\n')
})

app.get('/checkout', async (_request, response) => {
  const takeConnection = () => new Promise(() => {})
  await http.span('checkout', () => db.span('take a connection', takeConnection))
  response.send('paid\n')
})

app.get('/crash', (_request, response) => {
  // Nobody awaits this promise, so Express never sees its error.
  findProduct('gift wrap').then((product) => response.send(`${product.cents}\n`))
})

app.use((error, _request, response, _next) => {
  http(error, 'failed')
  dump({ requestId: response.locals.requestId })
  response.status(500).send('sorry\n')
})

const server = app.listen(Number(process.env.PORT ?? 3000), '127.0.0.1', (error) => {
  if (error) throw error
  console.log(`listening on http://127.0.0.1:${server.address().port}`)
})
