import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { app, folder, home, lines, messages, node, records, undated } from '../support/child.js'
import { expectSameOutput, withRegister } from '../support/forks.js'
import { PRELOADED } from '../support/programs.js'
import { LIBRARIES, ROUNDABOUT } from '../support/roundabout.js'

const env = { DEBUG: '*', DEBUG_TRANSPORT: 'ndjson' }

test.each(PRELOADED)('with %s, %s gives NDJSON', async (flag, name, namespace, source) => {
  const run = await node([flag, 'debugprint/register', name], { cwd: folder({ [name]: source }), env })
  expect(records(run.stdout).map((record) => record.namespace)).toContain(namespace)
  expect(run).toMatchObject({ stderr: '', code: 0 })
})

test("a dependency's lines carry the context", async () => {
  const run = await app(`import express from 'express4'; withContext({ id: 1 }, () => express())`, {
    flags: ['--import', 'debugprint/register'],
    env,
  })
  expect(records(run.stdout).find((record) => record.namespace === 'express:application').context).toEqual({ id: 1 })
})

const run = (flags, name, source, more) =>
  node([...flags, name], { cwd: folder({ ...LIBRARIES, [name]: source }), env: { ...env, ...more } })
const PRELOAD = ['--import', 'debugprint/register']

test.each(ROUNDABOUT)('it reaches debug through %s', async (_way, flags, name, source) => {
  const ended = await run(flags, name, source)
  expect([messages(ended.stdout), ended.stderr, ended.code]).toEqual([['hello'], '', 0])
})

test('it works under the permission model, where no thread may start', async () => {
  const permission = process.allowedNodeEnvironmentFlags.has('--permission')
    ? '--permission'
    : '--experimental-permission'
  const flags = [permission, '--allow-fs-read=*', '--no-warnings', ...PRELOAD]
  const ended = await run(flags, 'app.mjs', `import './library.mjs'; import log from './library.cjs'; log()`)
  expect([messages(ended.stdout), ended.stderr]).toEqual([['hello', 'hello'], ''])
})

test('in NODE_OPTIONS it reaches a spawned program, and as a flag it does not', async () => {
  const source = `require('child_process').execFileSync(process.execPath, ['library.mjs'], { stdio: 'inherit' })`
  expect(messages((await run([], 'app.cjs', source, { NODE_OPTIONS: PRELOAD.join(' ') })).stdout)).toEqual(['hello'])
  expect(undated((await run(PRELOAD, 'app.cjs', source)).stderr)).toBe('library hello\n')
})

describe('loaded after a package that has loaded debug', () => {
  const late = `const log = require('./library.cjs'); const old = require('debug'); require('debugprint/register');`
  const NOTICE = expect.stringMatching(/^debugprint: npm debug was loaded before .* not redacted/)

  test('it says so once, and later packages get records', async () => {
    const ended = await run([], 'app.cjs', `${late} log(); log(); require('debug')('later')('record')`)
    expect(lines(undated(ended.stderr))).toEqual([NOTICE, 'library hello', 'library hello'])
    expect(messages(ended.stdout)).toEqual(['record'])
  })

  test('it is silent until that copy logs', async () => {
    const ended = await run([], 'app.cjs', `${late} log(); console.error('on'); old.enable('*'); log()`, { DEBUG: '' })
    expect(lines(undated(ended.stderr))).toEqual(['on', NOTICE, 'library hello'])
  })
})

describe('in place of obug', () => {
  const cwd = () =>
    folder({
      'app.mjs': `import { createDebug, disable, enable, enabled, namespaces } from 'obug'
        const d = createDebug('app'); d('%s has %o', 'Ada', { a: { b: { c: { d: 1 } } } }, 'more'); d.extend('sub')('child')
        const list = disable(); d('off'); enable(list); console.log(namespaces(), enabled('app'), d.enabled, d.humanize(1500))
        const hex = createDebug('app:hex', { color: 3, inspectOpts: { depth: 0 }, formatters: { h: (n) => n.toString(16) } })
        hex('%h', 255, { a: { b: 1 } }); hex.extend('x', '/')('%h', 16)
        createDebug('app:own', { formatArgs(diff, args) { args[0] = diff + this.namespace + args[0] }, log: console.log })('!')`,
    })

  test.each([{}, { DEBUG_COLORS: '1' }])('its exports and options give the same lines with %j', (more) =>
    expectSameOutput(cwd(), { DEBUG: 'app*', ...more }),
  )

  test('its calls become records', async () => {
    const { stderr } = await withRegister(cwd(), { DEBUG: 'app*', DEBUG_TRANSPORT: 'ndjson:stderr' })
    expect(messages(stderr)).toEqual([
      'Ada has { a: { b: { c: { d: 1 } } } } more',
      'child',
      'ff { a: { b: 1 } }',
      '10',
    ])
  })

  test('require gets it too', async () => {
    const ended = await run(PRELOAD, 'app.cjs', `require('obug').createDebug('app')('hello')`)
    expect(messages(ended.stdout)).toEqual(['hello'])
  })
})

describe('in a Vite build, which has obug within its own files', () => {
  const build = (flags, more) =>
    node([...flags, join(home, 'node_modules/vite/bin/vite.js'), 'build', '--logLevel', 'error'], {
      cwd: folder({ 'index.html': '<script type="module">console.log(1)</script>', '.env': 'VITE_KEY=hunter2' }),
      env: { DEBUG: 'vite:*', ...more },
    })

  test("each of Vite's lines becomes a record, and is redacted", async () => {
    const own = await build([])
    const ours = await build(PRELOAD, { DEBUG_TRANSPORT: 'ndjson:log', DEBUG_REDACT: 'VITE_KEY' })
    expect([own.stderr.includes('hunter2'), ours.read('log').includes('hunter2')]).toEqual([true, false])
    expect(records(ours.read('log')).map((record) => record.namespace)).toEqual(
      own.stderr.match(/(?<=^\S+Z )vite:\S+/gm),
    )
    expect([ours.stderr, ours.code, ours.read('dist/index.html')]).toEqual(['', 0, own.read('dist/index.html')])
  })
})
