import { cpSync, mkdtempSync, readFileSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { runInNewContext } from 'node:vm'
import { buildSync } from 'esbuild'
import { describe, expect, onTestFinished, test } from 'vitest'
import { app, fixture, folder, home, lines, messages, node, numbered, undated } from '../support/child.js'
import { typeErrors } from '../support/types.js'

describe.each([
  ['esm', 'import'],
  ['cjs', 'import'],
  ['esm', 'require'],
  ['cjs', 'require'],
])('a one-file %s bundle of a program that uses %s, without node_modules', (format, how) => {
  test('writes a flood as pretty, NDJSON and to a file, and feeds a module', async () => {
    const head = how === 'import' ? `import createDebug from 'debugprint'` : `const createDebug = require('debugprint')`
    const source = folder({
      'app.js': `${head}; const d = createDebug('app'); for (let n = 0; n < 20000; n++) d('line %d', n); process.exit(3)`,
    })
    const cwd = mkdtempSync(join(tmpdir(), 'debugprint-bundle-'))
    onTestFinished(() => rmSync(cwd, { recursive: true }))
    const outfile = join(cwd, format === 'esm' ? 'app.mjs' : 'app.cjs')
    expect(
      buildSync({
        entryPoints: [join(source, 'app.js')],
        bundle: true,
        minify: true,
        platform: 'node',
        format,
        outfile,
      }).warnings,
    ).toEqual([])
    cpSync(
      join(folder({ 't.cjs': `module.exports = () => require('fs').createWriteStream('relayed')` }), 't.cjs'),
      join(cwd, 't.cjs'),
    )

    const run = await node([outfile], { cwd, env: { DEBUG_TRANSPORT: 'pretty,ndjson,ndjson:logs/out,./t.cjs' } })
    expect(messages(run.stdout)).toEqual(numbered(20_000))
    expect([
      run.read('logs/out') === run.stdout,
      run.read('relayed') === run.stdout,
      lines(run.stderr).length,
      run.code,
    ]).toEqual([true, true, 20_000, 3])
  })
})

test.each([['workerd'], ['edge-light'], ['worker']])(
  "bundled for a host without Node's modules (%s), it logs to the console",
  (condition) => {
    const cwd = folder({
      'app.js': `import createDebug, { configure } from 'debugprint'; import compat from 'debugprint/compat'
    createDebug('a')('off'); configure({ filter: 'a', transports: ['ndjson'] }); createDebug('a')(new Set([1n])); compat('a')('%d', 2)`,
    })
    const { outputFiles } = buildSync({
      entryPoints: [join(cwd, 'app.js')],
      bundle: true,
      platform: 'neutral',
      format: 'iife',
      conditions: [condition],
      write: false,
    })
    const seen = []
    runInNewContext(outputFiles[0].text, { console: { log: (line) => seen.push(JSON.parse(line)) } })
    expect(seen).toMatchObject([
      { namespace: 'a', value: { $js: 'Set', items: [{ $js: 'bigint', value: '1' }] } },
      { msg: '2' },
    ])
  },
)

describe('under the permission model', () => {
  const flags = [
    process.allowedNodeEnvironmentFlags.has('--permission') ? '--permission' : '--experimental-permission',
    '--allow-fs-read=*',
    '--no-warnings',
  ]

  test('a flood loses nothing, without a thread', async () => {
    const run = await node([...flags, fixture('ending.mjs'), 200_000, 'exit'], { env: { DEBUG_TRANSPORT: 'ndjson' } })
    expect(messages(run.stdout)).toEqual(numbered(200_000))
    expect(run).toMatchObject({ stderr: '', code: 3 })
  })

  test.each([
    ['ndjson:out', /cannot open out/],
    [fixture('print-transport.mjs'), /needs a thread/],
  ])('what is forbidden falls back to stderr: %s', async (transport, notice) => {
    const run = await app(`d('a')`, { flags, env: { DEBUG_TRANSPORT: transport } })
    expect(lines(undated(run.stderr))).toEqual([expect.stringMatching(notice), 'app a'])
  })
})

test.each(['--detectOpenHandles', '--maxWorkers=2'])(
  'Jest with 20 files that log ends by itself, with %s',
  async (flag) => {
    const source = `test('logs', () => { const d = require('debugprint')('app'); for (let n = 0; n < 1500; n++) d({ n }) })`
    const files = Object.fromEntries(Array.from({ length: 20 }, (_, n) => [`${n}.test.js`, source]))
    const cwd = folder({ ...files, 'package.json': '{ "jest": { "transform": {} } }' })
    const run = await node([join(home, 'node_modules/jest/bin/jest.js'), flag], {
      cwd,
      env: { DEBUG_TRANSPORT: 'ndjson:out' },
    })
    expect(lines(run.read('out'))).toHaveLength(30_000)
    expect(run.stderr).toContain('20 passed')
    expect(run.stderr).not.toMatch(/open handle|did not exit|failed to exit|warning|debugprint:/i)
    expect(run.code).toBe(0)
  },
)

describe('the types', () => {
  const usage = `const d: Logger = createDebug('a', { color: 'red' }); const sum: number = d.value(1 + 2, 'sum')
    createDebug.formatters.h = (value: Buffer) => value.toString('hex')
    createDebug.configure({ transports: ['pretty', (record) => record.namespace.length + sum] })
    // @ts-expect-error
    createDebug('a', { color: 'mauve' })`

  test('serve ESM and CommonJS', async () => {
    const files = {
      'a.mts': `import createDebug, { type Logger } from 'debugprint'; ${usage}`,
      'b.cts': `import createDebug = require('debugprint'); type Logger = createDebug.Logger; ${usage}`,
      'c.cts': `import createDebug, { type Logger, enable } from 'debugprint'; enable('a'); ${usage}`,
    }
    expect(await typeErrors(files)).toBe('')
  })

  test('take undefined for an option under exactOptionalPropertyTypes, and a type for what is captured', async () => {
    const source = `import { configure, createDebug } from 'debugprint'; import { capture } from 'debugprint/testing'
      configure({ history: undefined, redact: undefined }); createDebug('a', { color: undefined }).update({ enable: undefined })
      const [record] = await capture<{ total: number }>('a', () => {})
      export const total: number | undefined = record?.value?.total`
    const tsconfig = {
      exactOptionalPropertyTypes: true,
      strict: true,
      noEmit: true,
      module: 'nodenext',
      target: 'es2022',
    }
    const cwd = folder({ 'a.mts': source, 'tsconfig.json': JSON.stringify({ compilerOptions: tsconfig }) })
    expect(await node([join(home, 'node_modules/typescript/bin/tsc')], { cwd })).toMatchObject({ stdout: '', code: 0 })
  })

  test('have an editor strike out the export `debug`, which is no logger, and no other', () => {
    const declarations = readFileSync(join(home, 'node_modules/debugprint/dist/index.d.ts'), 'utf8')
    expect(declarations.match(/(?<=@deprecated[^/]*overrid[^/]*\/\n).*/g)).toEqual([
      'export declare const debug: Factory;',
    ])
  })

  test("of a transport module give Node's Writable", async () => {
    const source = `import type { Writable } from 'node:stream'; import plain from 'debugprint/transports/plain'
      export const stream: Writable = plain()
      // @ts-expect-error
      plain().noSuchMethod()`
    expect(await typeErrors({ 'a.mts': source })).toBe('')
  })

  test('of compat take code that is typed against @types/debug', async () => {
    const code = `const d: debug.Debugger = debug('a').extend('b', '/'); d('%h', 1); d.log = console.log.bind(console); d.enabled = true
      debug.formatters.h = (value) => value.toString('hex'); debug.log = (text: string, count: number) => text.repeat(count)
      debug.formatArgs = function (args) { args[0] = this.namespace + args[0].trim() }
      const sum: number = debug.humanize('2h') + d.diff; const names: string[] = [...debug.names, debug.disable(), d.color, debug.humanize(sum)]
      if (debug.inspectOpts) debug.inspectOpts.depth = names.length
      const factory: debug.IDebug = debug.default; const typed: import('debug').Debug = factory; export const logger: import('debug').Debugger = d; typed('x')`
    const named = code.replaceAll('debug.Debugger', 'Debugger').replaceAll('debug.IDebug', 'IDebug')
    const files = {
      'a.cts': `import debug = require('debugprint/compat'); ${code}`,
      'b.mts': `import compat from 'debugprint/compat'; ${code.replace(/\bdebug(?=[.(])/g, 'compat')}`,
      'c.mts': `import debug, { type Debugger, type IDebug } from 'debugprint/compat'; ${named}`,
      'd.cts': `import debug = require('debug'); ${code}`,
    }
    expect(await typeErrors(files)).toBe('')
  })
})
