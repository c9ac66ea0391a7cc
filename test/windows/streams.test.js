// Standard streams on Windows: files, pipes and the console.
import { describe, expect, test } from 'vitest'
import { folder, lines, messages, numbered, PRELUDE, records, undated, until } from '../support/child.js'
import { app, cmd, onConsole, piped, startNode, windowsFixture } from './wine.js'

const ENDING = windowsFixture('ending.mjs')
const EXIT_CODES = { normally: 0, exit: 3, throw: 1 }
const FLOOD = 20_000
const NON_ASCII = 'Zoë ✓ Привет'
const NDJSON = { DEBUG_TRANSPORT: 'ndjson' }

test('the three formats are the same as elsewhere', async () => {
  const run = await app(`d({ on: process.platform, m: new Map([['${NON_ASCII}', 7n]]) }, 'c')`, {
    env: { DEBUG_TRANSPORT: 'pretty,plain,ndjson' },
  })
  const value = `« c » { on: 'win32', m: Map(1) { '${NON_ASCII}' => 7n } }`
  expect(undated(run.stderr)).toBe(`  app ${value} +0ms\napp ${value}\n`)
  expect(records(run.stdout)).toMatchObject([{ caption: 'c', value: { on: 'win32', m: { $js: 'Map' } } }])
})

test('a stream on which fstat fails gets its records', async () => {
  const run = await app(`d('a')`, { env: { DEBUG_TRANSPORT: 'plain,ndjson' } })
  expect([undated(run.stderr), messages(run.stdout)]).toEqual(['app a\n', ['a']])
})

test('quiet lines are in order with console.log in a pipe', async () => {
  const cwd = folder({ 'app.mjs': `${PRELUDE} console.error('a'); d('b'); console.error('c'); d('d')` })
  expect(undated((await piped(['app.mjs'], { cwd })).stderr)).toBe('a\napp b\nc\napp d\n')
})

describe.each(Object.keys(EXIT_CODES))('a flood that ends by %s', (ending) => {
  test("arrives whole through cmd's >", async () => {
    const run = await cmd(`node ${ENDING} ${FLOOD} ${ending} >out.log\r\nexit %errorlevel%`, { env: NDJSON })
    expect(messages(run.read('out.log'))).toEqual(numbered(FLOOD))
    expect(run.code).toBe(EXIT_CODES[ending])
  })

  test('arrives whole in a pipe that is read late', async () => {
    const run = await piped([ENDING, FLOOD, ending], { env: { ...NDJSON, READER_DELAY: 2000 } })
    expect(messages(run.stdout)).toEqual(numbered(FLOOD))
    expect(run.stderr).not.toContain('debugprint:')
    expect(run.code).toBe(EXIT_CODES[ending])
  })
})

test('a flood arrives whole while the main thread spins', async () => {
  const run = startNode([ENDING, FLOOD, 'spin'], { env: NDJSON })
  await until(() => run.stdout.endsWith(`line ${FLOOD - 1}"}\n`))
  expect(messages(run.stdout)).toEqual(numbered(FLOOD))
})

test("cmd's >> appends, and 2>&1 joins the streams", async () => {
  const run = await cmd(`node ${ENDING} 1 >>out.log 2>&1\r\nnode ${ENDING} 2 >>out.log 2>&1`)
  expect(undated(run.read('out.log'))).toBe('app line 0\napp line 0\napp line 1\n')
})

test("the line for cmd in the docs works, with the spaces that cmd's set keeps", async () => {
  const cwd = folder({ 'app.js': `require('debugprint')('shop:cart')('ready')` })
  const run = await cmd('set DEBUG=shop:* & set DEBUG_TRANSPORT=ndjson & node app.js >debug.log', { cwd })
  expect(messages(run.read('debug.log'))).toEqual(['ready'])
})

test.each([3, FLOOD])('ndjson:3 writes %i records to a pipe', async (count) => {
  const run = await piped([ENDING, count, 'exit'], { env: { DEBUG_TRANSPORT: 'ndjson:3' } })
  expect(lines(run.stderr).slice(0, 2)).toEqual([])
  expect(messages(run.read('fd3'))).toEqual(numbered(count))
})

test('a pipe whose reader has gone leaves the program alone', async () => {
  const cwd = folder({
    'parent.cjs': `const child = require('child_process').spawn(process.execPath, process.argv.slice(2), { stdio: ['ignore', 'pipe', 'inherit'] })
      child.stdout.destroy(); child.on('exit', (code) => process.exit(code))`,
  })
  const run = await startNode(['parent.cjs', ENDING, FLOOD, 'exit'], { cwd, env: NDJSON }).ended
  expect([run.stderr, run.code]).toEqual(['', 3])
})

describe('a console shows non-ASCII text', () => {
  const log = `${PRELUDE} d('${NON_ASCII}')`
  const shown = async (files, env) =>
    (await onConsole('node app.mjs', { cwd: folder(files), env: { NO_COLOR: '1', ...env } })).screen

  test('from the main thread, in the pretty format', async () => {
    expect(await shown({ 'app.mjs': log })).toContain(`  app ${NON_ASCII} +0ms`)
  })

  test('from a Worker', async () => {
    const main = `import { Worker } from 'node:worker_threads'; new Worker('./worker.mjs')`
    expect(await shown({ 'app.mjs': main, 'worker.mjs': log })).toContain(`app ${NON_ASCII}`)
  })

  test('from a built-in transport module', async () => {
    const screen = await shown({ 'app.mjs': log }, { DEBUG_TRANSPORT: 'debugprint/transports/plain' })
    expect(screen).toContain(`app ${NON_ASCII}`)
  })

  test("from a transport module's console.log", async () => {
    const module = `import { defineTransport } from 'debugprint/transport'; export default defineTransport((record) => console.log('got ' + record.msg))`
    const screen = await shown({ 'app.mjs': log, 't.mjs': module }, { DEBUG_TRANSPORT: './t.mjs' })
    expect(screen).toContain(`got ${NON_ASCII}`)
  })

  test('from compat', async () => {
    const source = `import debug from 'debugprint/compat'; debug('app')('${NON_ASCII}')`
    expect(await shown({ 'app.mjs': source })).toContain(`app ${NON_ASCII}`)
  })
})
