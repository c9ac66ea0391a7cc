import { execFileSync } from 'node:child_process'
import { cpSync, readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { gzipSync } from 'node:zlib'
import { transformSync } from 'esbuild'
import { describe, expect, test } from 'vitest'
import { folder, home, lines, messages, node, onTerminal, records, undated } from '../support/child.js'
import { typeErrors } from '../support/types.js'

const HEAD = `import lite, { createDebug, disable, enable, enabled } from 'debugprint/lite'; const d = lite('app');\n`
const run = (code, env, files) => node(['app.mjs'], { cwd: folder({ 'app.mjs': HEAD + code, ...files }), env })
const shown = async (code, env) => lines(undated((await run(code, env)).stderr))
const AS_RECORDS = { DEBUG_TRANSPORT: 'ndjson' }

test('it is one file without imports, of at most 1.5 KB minified and gzipped', () => {
  const code = readFileSync(join(home, 'node_modules/debugprint/dist/lite.js'), 'utf8')
  const minified = transformSync(code, { minify: true, format: 'esm' }).code
  expect(minified).not.toMatch(/\bimport\b|\brequire\b|getBuiltinModule/)
  expect(gzipSync(minified).length).toBeLessThanOrEqual(1500)
})

test('loading it and logging add no global, and load no other file', async () => {
  const source = `const before = Reflect.ownKeys(globalThis).length; require('debugprint/lite')('app')('on')
    console.log(Reflect.ownKeys(globalThis).length - before, Object.keys(require.cache).length)`
  expect((await node(['app.cjs'], { cwd: folder({ 'app.cjs': source }) })).stdout).toBe('0 2\n')
})

describe('by itself', () => {
  const CALLS = `d('plain'); d('two', 'strings'); d('%s has %d', 'Ada', 3, { more: 1 }); d('100%% of %s'); d('50%')
    d('%j', { a: [1] }); d('%O', { a: { b: { c: { d: 1 } } } }); d({ a: 1 }); d(5, 6); d(undefined); d()
    d('%o and %s', { list: Array.from({ length: 12 }, (_, n) => 'number ' + n) }, 'more'); d.extend('sub').extend('x', '/')('%s', '%d', 1)`

  test('its lines are those of npm debug', async () => {
    const env = { DEBUG: 'app*' }
    const theirs = await node(['app.cjs'], {
      cwd: folder({ 'app.cjs': `const d = require('debug')('app'); ${CALLS}` }),
      env,
    })
    expect(await shown(CALLS, env)).toEqual(lines(undated(theirs.stderr)))
    expect(lines(theirs.stderr)).toHaveLength(13)
  })

  test('a value has a caption, which is no format', async () => {
    expect(await shown(`d({ total: 90 }, '100%d')`)).toEqual(['app « 100%d » { total: 90 }'])
  })

  test('on a terminal, a line has a diff, no date, and colour unless that is unwanted', async () => {
    const options = { cwd: folder({ 'app.mjs': `${HEAD} d('a %s', 'b')` }), env: { TERM: 'xterm' } }
    const { stdout } = await onTerminal('$NODE app.mjs; NO_COLOR=1 $NODE app.mjs', options)
    expect(lines(stdout)).toEqual([expect.stringMatching(/^ {2}\x1b\[1;3\dmapp\x1b\[0m a b \+0ms$/), '  app a b +0ms'])
  })

  test.each([
    ['a:*,-a:b', ['a', 'a:c']],
    ['"a.b (x"', ['a.b', '(x']],
    ['*:b', ['a:b']],
    ['', []],
  ])('DEBUG=%s switches on %j, as in the main entry', async (DEBUG, on) => {
    const code = `const names = ['a', 'a:b', 'a:c', 'a.b', 'axb', '(x']; const alone = names.filter((name) => lite(name).enabled)
      console.log(JSON.stringify([alone, names.filter((await import('debugprint')).enabled)]))`
    expect(JSON.parse((await run(code, { DEBUG })).stdout)).toEqual([on, on])
  })

  test('enable, disable and assigning to enabled reach a logger that was used', async () => {
    const code = `d(1); const list = disable(); d(2); enable(list); d(3); d.enabled = false; d(4); d.enabled = undefined; d(5)
      enable('other'); d(6); d([enabled('other'), process.env.DEBUG]); d.enabled = true; d([enabled('other'), process.env.DEBUG])`
    expect(await shown(code)).toEqual(['app 1', 'app 3', 'app 5', "app [ true, 'other' ]"])
  })

  test('DEBUG may be set after the import', async () => {
    expect(await shown(`process.env.DEBUG = 'app'; d('late')`, { DEBUG: undefined })).toEqual(['app late'])
  })

  test('a call never throws', async () => {
    const code = `const loop = {}; loop.self = loop; d('%j', loop); d('%j', 1n); d('%s', { toString() { throw 1 } })
      console.error = () => { throw 1 }; d('lost'); console.log('alive')`
    const ended = await run(code)
    expect([ended.stdout, lines(undated(ended.stderr))]).toEqual([
      'alive\n',
      [expect.stringContaining('Circular'), 'app 1n'],
    ])
  })

  test('it says once that it cannot mask', async () => {
    expect(await shown(`d(1); lite('app')(2)`, { DEBUG_REDACT: 'password' })).toEqual([
      expect.stringContaining('cannot mask'),
      'app 1',
      'app 2',
    ])
  })
})

describe('with debugprint loaded', () => {
  test('a logger that has printed by itself gives records from then on, redacted and with its caller', async () => {
    const code = `d('alone'); const { configure, withContext } = await import('debugprint')
      configure({ redact: ['password'], caller: true }); withContext({ id: 1 }, () => d({ password: 'hunter2' }, 'login')); d('two', 'strings')`
    const { stdout, stderr } = await run(code, AS_RECORDS)
    expect(undated(stderr)).toBe('app alone\n')
    expect(records(stdout)).toMatchObject([
      {
        caption: 'login',
        value: { password: { $js: 'redacted' } },
        context: { id: 1 },
        caller: expect.stringMatching(/^app\.mjs:3:/),
      },
      { msg: 'two strings' },
    ])
  })

  test('a logger that was off goes into the history', async () => {
    const code = `d('missed'); const { configure, readHistory } = await import('debugprint'); configure({ history: '*' })
      d('kept'); console.log(JSON.stringify([d.enabled, readHistory().map((record) => record.msg)]))`
    expect(await run(code, { DEBUG: '' })).toMatchObject({ stdout: '[true,["kept"]]\n', stderr: '' })
  })

  test('there is one filter, and an assigned enabled holds', async () => {
    const code = `const forced = lite('forced'); forced.enabled = true; enable('app')
      const main = await import('debugprint'); d('a'); main.disable(); d('off'); forced('b'); enable('x'); d(String(main.enabled('x')))
      main.default('x')(disable()); main.enable('app'); d(String(enabled('app'))); d.enabled = false; d('off')`
    expect(messages((await run(code, { ...AS_RECORDS, DEBUG: '' })).stdout)).toEqual(['a', 'b', 'true'])
  })

  test.each(['compat', 'register'])('%s takes lite loggers too, and DEBUG_REDACT gets no notice', async (entry) => {
    const ended = await run(`import 'debugprint/${entry}'; d('a')`, { ...AS_RECORDS, DEBUG_REDACT: 'password' })
    expect([messages(ended.stdout), ended.stderr]).toEqual([['a'], ''])
  })

  test("the hook of version 1 keeps its members, for libraries' copies of lite", async () => {
    const code = `import 'debugprint'; const hook = Reflect[Symbol.for('debugprint.lite.v1')]
      hook.enable('lib'); const adopted = hook.adopt('lib', () => {}); adopted.isOn() && adopted.logCall(['%s', hook.enabled('lib')])
      const forced = hook.adopt('other', () => {}, true); const list = hook.disable(); forced.isOn() && forced.logCall([list])`
    expect(messages((await run(code, AS_RECORDS)).stdout)).toEqual(['true', 'lib'])
  })
})

describe.each([
  [
    'router',
    `import Router from './copy/index.js'; const router = Router(); router.use('/shop', Router().get('/:id', (_, response) => response.end()))
     router({ method: 'GET', url: '/shop/7%20?a=1', headers: {} }, { end() {} }, () => {})`,
  ],
  [
    'socket.io-parser',
    `import { Decoder, Encoder } from './copy/build/esm-debug/index.js'
     new Decoder().add(new Encoder().encode({ type: 2, nsp: '/', data: ['order', { total: 90 }] })[0])`,
  ],
])('in a copy of %s, in place of npm debug', (name, program) => {
  function linesWith(library, head = '') {
    const cwd = folder({ 'app.mjs': head + program })
    cpSync(join('node_modules', name), join(cwd, 'copy'), { recursive: true })
    for (const file of readdirSync(join(cwd, 'copy'), { recursive: true }).filter((file) => file.endsWith('.js'))) {
      const path = join(cwd, 'copy', file)
      writeFileSync(path, readFileSync(path, 'utf8').replace(/(?<=require\(|from )['"]debug['"]/, `'${library}'`))
    }
    return node(['app.mjs'], { cwd, env: { DEBUG: '*' } }).then(({ stderr }) => lines(undated(stderr)))
  }

  test('its lines read as before, alone and with debugprint', async () => {
    const before = await linesWith('debug')
    expect(before.length).toBeGreaterThan(2)
    expect(await linesWith('debugprint/lite')).toEqual(before)
    expect(await linesWith('debugprint/lite', `import 'debugprint';`)).toEqual(before)
  })
})

test('pack:lite makes a package without dependencies, for both formats, with types', async () => {
  const usage = `const d: Logger = createDebug('app'); d('%s', d.extend('a').namespace)`
  const cwd = folder({
    'app.mjs': `import { createDebug } from 'debugprint-lite'; import './app.cjs'; createDebug('app')('import')`,
    'app.cjs': `require('debugprint-lite')('app')('require')`,
    'package.json': '{}',
  })
  const tarball = execFileSync(process.execPath, ['scripts/pack-lite.js', cwd], { encoding: 'utf8' }).trim()
  execFileSync('npm', ['install', '--offline', '--no-audit', '--no-fund', `./${tarball}`], { cwd })
  expect(readdirSync(join(cwd, 'node_modules')).filter((name) => name[0] !== '.')).toEqual(['debugprint-lite'])
  expect(undated((await node(['app.mjs'], { cwd })).stderr)).toBe('app require\napp import\n')

  cpSync(join(cwd, 'node_modules/debugprint-lite'), join(home, 'node_modules/debugprint-lite'), { recursive: true })
  const files = ['debugprint-lite', 'debugprint/lite'].flatMap((name, at) => [
    [`${at}.mts`, `import createDebug, { type Logger } from '${name}'; ${usage}`],
    [`${at}.cts`, `import createDebug = require('${name}'); type Logger = createDebug.Logger; ${usage}`],
  ])
  expect(await typeErrors(Object.fromEntries(files))).toBe('')
})
