// Files, transport modules, sockets and named pipes on Windows.
import { readFileSync, rmSync } from 'node:fs'
import { basename, join } from 'node:path'
import { describe, expect, onTestFinished, test } from 'vitest'
import { folder, lines, messages, numbered, undated, until } from '../support/child.js'
import { datagramCollector, streamCollector } from '../support/servers.js'
import { app, DRIVE_C, node, startNode, windowsFixture, windowsPath } from './wine.js'

const ENDING = windowsFixture('ending.mjs')
const FLOOD = 20_000
const to = (transport, cwd) => ({ cwd, env: { DEBUG_TRANSPORT: transport } })

describe('a file', () => {
  test.each(['exit', 'throw'])(
    'gets all of a flood that ends by %s, in folders that are made for it',
    async (ending) => {
      const run = await node([ENDING, FLOOD, ending], to('ndjson:logs\\Zoë and I\\out.log'))
      expect(messages(run.read('logs/Zoë and I/out.log'))).toEqual(numbered(FLOOD))
    },
  )

  test.each([
    ['a drive and backslashes', (path) => path],
    ['a drive and slashes', (path) => path.replaceAll('\\', '/')],
    ['a file: URL', (path) => `file:///${path.replaceAll('\\', '/')}`],
  ])('may be named with %s', async (_form, spell) => {
    const cwd = folder()
    const run = await node([ENDING, 2], to(`ndjson:${spell(windowsPath(join(cwd, 'out.log')))}`, cwd))
    expect([run.stderr, messages(run.read('out.log'))]).toEqual(['', numbered(2)])
  })

  test.each(['~\\x.log', '~/x.log'])('named %s is in the home folder', async (name) => {
    const run = await app(
      `process.env.USERPROFILE = process.cwd() + '\\\\home'; configure({ transports: [${JSON.stringify(`plain:${name}`)}] }); d('a')`,
    )
    expect(undated(run.read('home/x.log'))).toBe('app a\n')
  })

  test("may be in a drive's root", async () => {
    const cwd = folder()
    const name = `${basename(cwd)}.log`
    onTestFinished(() => rmSync(join(DRIVE_C, name), { force: true }))
    const run = await node([ENDING, 2], to(`ndjson:C:\\${name}`, cwd))
    expect([run.stderr, messages(readFileSync(join(DRIVE_C, name), 'utf8'))]).toEqual(['', numbered(2)])
  })

  test.each([
    ['renamed', `fs.renameSync('out', 'old')`],
    ['renamed and made anew', `fs.renameSync('out', 'old'); fs.writeFileSync('out', '')`],
    ['copied and truncated', `fs.copyFileSync('out', 'old'); fs.truncateSync('out')`],
  ])('is followed when it is %s', async (_how, rotate) => {
    const run = await app(
      `import fs from 'node:fs'; d('before'); ${rotate}; await new Promise((done) => setTimeout(done, 1500)); d('after')`,
      { env: { DEBUG_TRANSPORT: 'ndjson:out' } },
    )
    expect([run.stderr, messages(run.read('old')), messages(run.read('out'))]).toEqual(['', ['before'], ['after']])
  })

  test('that cannot be opened gets one notice, and stderr the records', async () => {
    const run = await node([ENDING, 1], to('ndjson:Q:\\no such drive\\out.log'))
    expect(lines(undated(run.stderr))).toEqual([expect.stringMatching(/^debugprint: cannot open Q:/), 'app line 0'])
  })
})

describe('a transport module', () => {
  const MODULE = windowsFixture('print-transport.mjs')

  test.each(['normally', 'exit', 'throw'])('gets every record when the program ends by %s', async (ending) => {
    expect(messages((await node([ENDING, 3000, ending], to(MODULE))).stdout)).toEqual(numbered(3000))
  })

  test('may be named by a relative path with backslashes', async () => {
    const cwd = folder({ 'lib/t.cjs': `module.exports = () => require('fs').createWriteStream('out')` })
    const run = await node([ENDING, 2], to('.\\lib\\t.cjs', cwd))
    expect([run.stderr, messages(run.read('out'))]).toEqual(['', numbered(2)])
  })

  test("may be one of pino's", async () => {
    expect((await node([ENDING, 2], to('pino-pretty'))).stdout).toMatch(/line 0.*line 1/s)
  })
})

describe('a socket', () => {
  test.each(['normally', 'exit', 'throw'])('gets every record over TCP when the program ends by %s', async (ending) => {
    const collector = await streamCollector()
    await node([ENDING, 3000, ending], to(`ndjson:${collector.url}`))
    await until(collector.idle)
    expect(messages(collector.text())).toEqual(numbered(3000))
  })

  test('gets a record in each UDP datagram', async () => {
    const collector = await datagramCollector()
    await node([ENDING, 5], to(`ndjson:${collector.url}`))
    await until(() => collector.datagrams.length === 5)
    expect(messages(collector.text())).toEqual(numbered(5))
  })
})

test.each([
  ['as a socket', (name) => `unix:////./pipe/${name}`],
  ['by its path', (name) => `\\\\.\\pipe\\${name}`],
])('a named pipe gets every record, named %s', async (_form, spell) => {
  const cwd = folder({
    'collector.cjs': `const server = require('net').createServer((socket) => socket.on('close', () => server.close()).pipe(process.stdout))
      server.listen('//./pipe/' + process.argv[2], () => console.error('listening'))`,
  })
  const collector = startNode(['collector.cjs', basename(cwd)], { cwd })
  await until(() => collector.stderr.includes('listening'))
  const run = await node([ENDING, 3000, 'exit'], to(`ndjson:${spell(basename(cwd))}`))
  expect(lines(run.stderr).slice(0, 2)).toEqual([])
  expect(messages((await collector.ended).stdout)).toEqual(numbered(3000))
})
