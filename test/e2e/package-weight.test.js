import { cpSync, readdirSync, readFileSync, statSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { app, folder, home, node, shell } from '../support/child.js'

const root = join(home, 'node_modules/debugprint')

test('the package unpacks to at most 1,400 KB', () => {
  const files = readdirSync(root, { recursive: true }).map((file) => statSync(join(root, file)))
  const bytes = files.reduce((sum, file) => sum + (file.isFile() ? file.size : 0), 0)
  expect(bytes).toBeGreaterThan(0)
  expect(bytes).toBeLessThanOrEqual(1_400_000)
})

test('package.json has at most 200 lines', () => {
  expect(readFileSync(join(root, 'package.json'), 'utf8').trimEnd().split('\n').length).toBeLessThanOrEqual(200)
})

const built = (extension) =>
  readdirSync(join(root, 'dist'), { recursive: true })
    .filter((file) => file.endsWith(extension))
    .map((file) => readFileSync(join(root, 'dist', file), 'utf8'))
    .join('\n')

test.each(['.js', '.cjs'])('beside the threads and the HTML page, the %s files have each source once', (extension) => {
  const code = built(extension).replace(/^const (\w*THREAD_SOURCE|PAGE_\w+) = `.*?^`;$/gms, '')
  const sources = code.match(/^\/\/ (src|transports)\/\S+$/gm)
  expect(sources).toContain('// src/core/channel.ts')
  expect(sources.filter((source, at) => sources.indexOf(source) !== at)).toEqual([])
})

test("a stack trace has the library's own names, on lines that can be read", async () => {
  const run = await app(
    `configure({ transports: [() => console.log(new Error().stack)] }); Error.stackTraceLimit = 50; d('a')`,
  )
  const [, file, line] = /at Channel\.send \((.+):(\d+):\d+\)/.exec(run.stdout)
  expect(readFileSync(file, 'utf8').split('\n')[line - 1]).toMatch(/^\t+this\.open\(\)\.send\(/)
})

test("the threads' code can be read too, and has a name", () => {
  expect(built('.cjs')).toMatch(
    /const THREAD_SOURCE = `.*?\nfunction drain\(.*?sourceURL=debugprint\/src\/sink\/thread\/main/s,
  )
})

const ENGINE_IS_LOADED = `Object.keys(require.cache).some((file) => file.endsWith('/engine.cjs'))`
const runCommonJs = (code, env) => node(['app.cjs'], { cwd: folder({ 'app.cjs': code }), env: { DEBUG: '', ...env } })

test.each([
  ['a logger and a call', `createDebug('app')('off')`, {}, false],
  ['compat', `require('debugprint/compat')('app')('off')`, {}, false],
  [
    'options, a context and flush',
    `createDebug.configure({ depth: 2 }); createDebug.withContext({}, createDebug.flush)`,
    {},
    false,
  ],
  ['enable', `createDebug.enable('other')`, {}, true],
  ['DEBUG', '', { DEBUG: 'other' }, true],
  ['another variable', '', { DEBUG_TRANSPORT: 'ndjson' }, true],
])('after %s, the engine is loaded only if it may be needed', async (_what, code, env, loaded) => {
  const run = await runCommonJs(
    `const createDebug = require('debugprint'); ${code}; console.log(${ENGINE_IS_LOADED})`,
    env,
  )
  expect(run).toMatchObject({ stdout: `${loaded}\n`, stderr: '' })
})

test.each([
  ['', false],
  ['other', true],
])('with DEBUG=%s, whether an ES module loads the engine is %s', async (DEBUG, loaded) => {
  const run = await app(
    `d('off'); const require = (await import('node:module')).createRequire(import.meta.url); console.log(${ENGINE_IS_LOADED})`,
    { env: { DEBUG } },
  )
  expect(run).toMatchObject({ stdout: `${loaded}\n`, stderr: '' })
})

test('an engine that cannot be loaded costs one notice, and is tried again', async () => {
  const run = await runCommonJs(
    `const Module = require('node:module'), createDebug = require('debugprint'), load = Module._load
     Module._load = () => { throw new Error('no files') }
     const d = createDebug('app', { enable: true, time: 'none' }); d('lost'); d('lost too')
     Module._load = load; d('found')`,
  )
  expect(run).toMatchObject({ stderr: 'debugprint: a record of app was lost: Error: no files\napp found\n', code: 0 })
})

test('the entry point and the engine meet although the global object is frozen', async () => {
  const run = await runCommonJs(
    `Object.preventExtensions(globalThis); const createDebug = require('debugprint')
     createDebug.configure({ filter: 'app', time: 'none', redact: ['key'] }); createDebug('app')({ key: 1 })`,
  )
  expect(run.stderr).toBe('app { key: [redacted] }\n')
})

test('the engine serves after the package was removed and descriptors have run out', async () => {
  const cwd = folder({
    'app.cjs': `const fs = require('node:fs'), d = require('./copy/dist/index.cjs')('app')
      fs.rmSync('copy', { recursive: true })
      try { for (;;) fs.openSync('app.cjs') } catch (error) { d(new Map([['code', error.code]])) }`,
  })
  cpSync(root, join(cwd, 'copy'), { recursive: true })
  const run = await shell('ulimit -n 64; $NODE app.cjs', { cwd, env: { DEBUG: 'app', DEBUG_TIME: 'none' } })
  expect(run).toMatchObject({ stderr: "app Map(1) { 'code' => 'EMFILE' }\n", code: 0 })
})

test('loading it and logging a line touch no more than docs/footprint.md says', async () => {
  const run = await runCommonJs(
    `const look = () => [globalThis, Reflect, process, process._events].flatMap((holder) => Reflect.ownKeys(holder).map(String))
     const before = look(); require('debugprint')('app')('a line')
     console.log(look().filter((key) => !before.includes(key)).join())`,
    { DEBUG: 'app' },
  )
  expect([run.stdout, run.stderr]).toEqual([
    'Symbol(debugprint.v1),Symbol(debugprint.lite.v1)\n',
    expect.stringContaining('a line'),
  ])
})
