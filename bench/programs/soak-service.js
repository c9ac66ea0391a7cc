// The service of ../soak.js.
import { setTimeout as sleep } from 'node:timers/promises'
import createDebug, { dump, withContext } from 'debugprint'
import express from 'express'

const NOISE_EVERY_MS = 100
const NOISY_RECORDS = 1000
const MEGABYTE = 2 ** 20

const [start, http, db, reprice] = ['start', 'http', 'db', 'reprice'].map((name) => createDebug(`shop:${name}`))
let dumpTimes = []

start.span('never ends', () => new Promise(() => {}))
const noise = setInterval(() => {
  for (let n = 0; n < NOISY_RECORDS; n++) reprice('item %d', n)
}, NOISE_EVERY_MS)

async function query({ fails }) {
  db('select %s', 'orders')
  await sleep(2)
  if (fails) throw new Error('the database is down')
}

async function serve({ params, body }, response) {
  const fields = { service: 'shop', requestId: params.id }
  try {
    await withContext(fields, () =>
      http.span('request', () => {
        http(body, 'body')
        return db.span('query', () => query(body))
      }),
    )
  } catch {
    const before = performance.now()
    dump(fields)
    dumpTimes.push(performance.now() - before)
  }
  response.end()
}

const server = express()
  .post('/:id', express.json({ limit: '1mb', type: () => true }), serve)
  .listen(0, '127.0.0.1', () => process.send(server.address().port))

process.on('message', () => {
  globalThis.gc()
  const { heapUsed, rss } = process.memoryUsage()
  const times = dumpTimes.sort((a, b) => a - b)
  const figures = { count: times.length, median: times[times.length >> 1], slowest: times.at(-1) }
  process.send({ ...figures, heap: heapUsed / MEGABYTE, rss: rss / MEGABYTE })
  dumpTimes = []
})
process.on('disconnect', () => {
  clearInterval(noise)
  server.close().closeAllConnections()
})
