import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import {
  app,
  fixture,
  folder,
  lines,
  messages,
  node,
  numbered,
  PRELUDE,
  records,
  runtime,
  start,
  until,
} from '../support/child.js'
import { datagramCollector, freePort, streamCollector } from '../support/servers.js'

const to = (url, more) => ({ env: { DEBUG_TRANSPORT: `ndjson:${url}`, ...more } })
const COLLECTORS = {
  tcp: () => streamCollector(),
  unix: () => streamCollector({ path: join(folder(), 's.sock') }),
  udp: datagramCollector,
}

describe.each(Object.keys(COLLECTORS))('%s', (protocol) => {
  // A receiver's buffer bounds how many datagrams can come at once.
  const count = protocol === 'udp' ? 100 : 20_000

  test.each(['normally', 'exit', 'throw', 'flush-and-kill', 'spin'])(
    'gets every record when the program ends by %s',
    async (ending) => {
      const collector = await COLLECTORS[protocol]()
      const run = start(runtime, [fixture('ending.mjs'), count, ending], to(collector.url))
      await until(() => collector.text().endsWith(`line ${count - 1}"}\n`))
      expect(messages(collector.text())).toEqual(numbered(count))
      if (ending !== 'spin') expect((await run.ended).stderr).not.toContain('debugprint:')
    },
  )

  test('lets a script that awaits flush end by itself', async () => {
    const collector = await COLLECTORS[protocol]()
    const run = await app(`d('x'); await flush(); console.log('done')`, to(collector.url))
    await until(collector.text)
    expect([run.stdout, run.stderr, run.code, messages(collector.text())]).toEqual(['done\n', '', 0, ['x']])
  })

  test('carries text of several lines', async () => {
    const collector = await COLLECTORS[protocol]()
    await app(`d('a\\nb')`, { env: { DEBUG_TRANSPORT: `plain:${collector.url}`, DEBUG_TIME: 'none' } })
    await until(collector.text)
    expect(collector.text()).toBe('app a\n    b\n')
  })
})

test('each datagram is one record, and one that is too large is replaced', async () => {
  const collector = await datagramCollector()
  await app(`d('a'); d('x'.repeat(70000), 'big'); d('b')`, to(collector.url))
  await until(() => collector.datagrams.length === 3)
  expect(collector.datagrams.map((text) => JSON.parse(text).msg)).toEqual([
    'a',
    expect.stringMatching(/^a record of 70\d{3} bytes is too large for a datagram: big$/),
    'b',
  ])
})

test('a collector that starts late gets the backlog, and one that hangs up is called again', async () => {
  const port = await freePort()
  const code = `d('early'); for await (const line of process.stdin) d('later')`
  const run = start(runtime, ['app.mjs'], {
    cwd: folder({ 'app.mjs': PRELUDE + code }),
    ...to(`tcp://127.0.0.1:${port}`),
  })
  await until(() => run.stderr.includes('cannot be reached'))
  const collector = await streamCollector({ port })
  await until(collector.text)
  collector.sockets[0].end()
  await until(collector.idle)
  run.child.stdin.end('go')
  await run.ended
  await until(() => collector.connections[1])
  expect(collector.connections.map(messages)).toEqual([['early'], ['later']])
  expect(lines(run.stderr)).toHaveLength(1)
})

test('a connection that is cut in a flood is followed by one that starts on a whole line', async () => {
  const collector = await streamCollector(
    { port: 0 },
    (socket) => collector.sockets.length === 1 && socket.once('data', () => socket.resetAndDestroy()),
  )
  await node([fixture('ending.mjs'), 200_000], to(collector.url, { DEBUG_OVERFLOW: 'wait' }))
  await until(collector.idle)
  const after = messages(collector.connections.at(-1))
  expect(after.length).toBeGreaterThan(0)
  expect(after).toEqual(numbered(200_000).slice(-after.length))
})

test('a collector that never comes costs a notice with the count, and the other transport has all', async () => {
  const run = await node([fixture('ending.mjs'), 100_000, 'exit'], to(`tcp://127.0.0.1:${await freePort()},ndjson`))
  expect(lines(run.stderr)).toEqual([
    expect.stringContaining('cannot be reached'),
    expect.stringContaining('100000 records were not delivered'),
  ])
  expect(messages(run.stdout)).toEqual(numbered(100_000))
  expect(run.code).toBe(3)
})

test('a collector that stalls has records dropped, and is told how many', async () => {
  const collector = await streamCollector({ port: 0 }, (socket) => socket.pause())
  const run = start(runtime, [fixture('bulk.mjs'), 40_000], to(collector.url))
  await until(() => existsSync(join(run.cwd, 'peak')))
  collector.sockets[0].resume()
  await run.ended
  await until(collector.idle)
  const all = records(collector.text())
  expect(all.at(-1).dropped).toBeGreaterThan(0)
  expect(all.reduce((sum, record) => sum + (record.dropped ?? 1), 0)).toBe(40_000)
})

test('with DEBUG_OVERFLOW=wait a collector that stalls loses nothing', async () => {
  const collector = await streamCollector({ port: 0 }, (socket) =>
    setTimeout(() => socket.resume(), 2000, socket.pause()),
  )
  await node([fixture('bulk.mjs'), 40_000], to(collector.url, { DEBUG_OVERFLOW: 'wait' }))
  await until(collector.idle)
  expect(lines(collector.text())).toHaveLength(40_000)
})

test('with DEBUG_SYNC a record is sent before the call returns', async () => {
  const collector = await streamCollector()
  await node([fixture('ending.mjs'), 50, 'kill'], to(collector.url, { DEBUG_SYNC: '1' }))
  await until(collector.idle)
  expect(messages(collector.text())).toEqual(numbered(50))
})

test('a frozen Date does not make the end wait for ever', async () => {
  const cwd = folder({ 'app.cjs': `Date.now = () => 0; require('debugprint')('app')('a')` })
  expect((await node(['app.cjs'], { cwd, ...to('unix://absent.sock') })).stderr).toContain('1 record was not delivered')
})

test('an absent collector that is no longer configured is given up', async () => {
  const code = `d('a'); configure({ transports: ['ndjson'] }); d('b'); process.stdin.resume()`
  const run = start(runtime, ['app.mjs'], {
    cwd: folder({ 'app.mjs': PRELUDE + code }),
    ...to('unix://absent.sock'),
  })
  await until(() => run.stderr.includes('1 record was not delivered'))
  run.child.stdin.end()
  expect(lines((await run.ended).stderr)).toHaveLength(2)
})
