import createDebug, {
  addFilter,
  configure,
  disable,
  enable,
  enabled,
  getFilters,
  hasFilter,
  removeFilter,
} from 'debugprint'
import { afterEach, describe, expect, test } from 'vitest'
import { app, folder, lines, node, records, undated } from '../support/child.js'

afterEach(() => {
  disable()
})

describe('a list', () => {
  test.each([
    ['v1.0,job[2],q(', ['v1.0', 'job[2]', 'q('], ['v1x0', 'job2']],
    ['a b  c ', ['a', 'b', 'c'], ['d']],
    ['*', ['a', 'a:b'], []],
    ['app:*', ['app', 'app:db', 'app:db:pool'], ['apple']],
    ['-app:db,app:*', ['app:web'], ['app:db']],
    ['*,-app:*', ['app', 'web'], ['app:db']],
    ['a*b*a', ['aba', 'a1b2a', 'abba'], ['ab', 'a', 'aa']],
    ['', ['always*'], ['a']],
  ])('%j', (list, on, off) => {
    enable(list)
    expect([...on, ...off].filter(enabled)).toEqual(on)
    expect([...on, ...off].filter((name) => createDebug(name).enabled)).toEqual(on)
  })

  test('with many stars is matched at once', () => {
    enable(`${'a*'.repeat(40)}b`)
    expect(enabled('a'.repeat(5000))).toBe(false)
  })
})

describe('changes', () => {
  test('reach existing loggers, unless one overrides them', () => {
    const d = createDebug('a')
    const states = [d.enabled]
    for (const change of [
      () => enable('a'),
      () => addFilter('a', true),
      () => (d.enabled = true),
      disable,
      () => (d.enabled = undefined),
    ]) {
      change()
      states.push(d.enabled)
    }
    expect(states).toEqual([false, true, false, true, true, false])
  })

  test('enable sets DEBUG, and disable returns the list', () => {
    enable('a, -b')
    expect([process.env.DEBUG, disable(), process.env.DEBUG]).toEqual(['a, -b', 'a,-b', undefined])
  })

  test('the list can be edited and read', () => {
    createDebug.filter = 'a'
    addFilter('b:*')
    addFilter('b:*')
    addFilter('b:c', true)
    expect(getFilters()).toEqual({ includes: ['a', 'b:*'], excludes: ['b:c'] })
    expect([hasFilter('b:c'), hasFilter('b:c', true), removeFilter('a'), removeFilter('a')]).toEqual([
      false,
      true,
      true,
      false,
    ])
    expect(createDebug.filter).toBe('b:*,-b:c')
  })

  test('code wins over the environment until it takes its filter back', () => {
    configure({ filter: 'a' })
    process.env.DEBUG = 'b'
    expect(createDebug('b').enabled).toBe(false)
    configure({ filter: undefined })
    expect(createDebug('b').enabled).toBe(true)
  })
})

describe('the environment', () => {
  test('without DEBUG nothing is printed or opened, whatever the transport', async () => {
    const run = await app(`d({ a: 1 }, 'a')`, { env: { DEBUG: undefined, DEBUG_TRANSPORT: 'nonsense,ndjson:out' } })
    expect(run).toMatchObject({ stdout: '', stderr: '', code: 0 })
    expect(() => run.read('out')).toThrow('ENOENT')
  })

  test('may be set after the logger is made', async () => {
    const run = await app(`process.env.DEBUG = 'app'; process.env.DEBUG_TRANSPORT = 'ndjson'; d('a')`, {
      env: { DEBUG: undefined },
    })
    expect(records(run.stdout)).toHaveLength(1)
  })

  test('may have quotes, spaces and capitals', async () => {
    const run = await app(`d('a')`, {
      env: { DEBUG: '"*" ', DEBUG_HIDE_DATE: 'YES ', DEBUG_TRANSPORT: "'Plain:STDOUT'" },
    })
    expect(run).toMatchObject({ stdout: 'app a\n', stderr: '' })
  })

  test('is not changed by importing', async () => {
    const run = await app(`await import('debugprint/compat'); console.log(JSON.stringify(process.env.DEBUG))`, {
      env: { DEBUG: '' },
    })
    expect(run.stdout).toBe('""\n')
  })

  test('that cannot be read counts as unset', async () => {
    const code = `process.env = new Proxy({}, { get() { throw new Error('no') } }); const create = require('debugprint'); create('a')('off'); create('b', { enable: true })('on')`
    const run = await node(['app.cjs'], { cwd: folder({ 'app.cjs': code }) })
    expect(undated(run.stderr)).toBe('b on\n')
  })

  test.each([
    ['DEBUG_TRANSPORT', 'prety', /DEBUG_TRANSPORT: prety is neither.*pretty, plain or ndjson/],
    ['DEBUG_TRANSPORT', 'ndjson:tcp://nowhere', /DEBUG_TRANSPORT: tcp:\/\/nowhere is not tcp:\/\/host:port/],
    ['DEBUG_TRANSPORT', 'ndjson:99', /DEBUG_TRANSPORT: descriptor 99 is not open/],
    ['DEBUG_TRANSPORT', 'json:out', /DEBUG_TRANSPORT: json:out is neither/],
    ['DEBUG_TRANSPORT', 'console', /DEBUG_TRANSPORT: console is neither/],
    ['DEBUG_TRANSPORT', ',', /DEBUG_TRANSPORT=, .*a list such as/],
    ['DEBUG_DEPTH', 'deep', /DEBUG_DEPTH=deep .*a whole number/],
    ['DEBUG_MAX_BYTES', '10', /DEBUG_MAX_BYTES=10 .*from 4096/],
    ['DEBUG_TIME', 'unix', /DEBUG_TIME=unix .*iso, utc, local, diff, none/],
    ['DEBUG_OVERFLOW', 'x\ny', /DEBUG_OVERFLOW=x\\ny .*drop or wait/],
    ['DEBUG_FD', '99', /DEBUG_FD .*descriptor 99 is not open/],
  ])('with %s=%j gives one line and the default output', async (name, value, notice) => {
    const run = await app(`d('a'); createDebug('app')('b')`, { env: { [name]: value } })
    expect(lines(undated(run.stderr))).toEqual([expect.stringMatching(notice), 'app a', 'app b'])
    expect(run.code).toBe(0)
  })
})

test('two copies share the filter and the sinks', async () => {
  const run = await app(
    `const require = (await import('node:module')).createRequire(import.meta.url)
     for (const file of Object.keys(require.cache)) delete require.cache[file]
     const other = require('debugprint')
     const [theirs, ours] = [other('orm'), createDebug('orm')]
     createDebug.enable('orm')
     for (let n = 0; n < 6000; n++) (n % 2 ? theirs : ours)(n)
     console.error(other === createDebug, other.default === other, other.Debug === other)`,
    { env: { DEBUG_TRANSPORT: 'ndjson' } },
  )
  expect(records(run.stdout).map((record) => record.value)).toEqual([...Array(6000).keys()])
  expect(run.stderr).toBe('false true true\n')
})

test('a million dropped loggers are collected', async () => {
  const run = await app(
    `const heap = () => (gc(), process.memoryUsage().heapUsed); const before = heap()
     for (let n = 0; n < 1e6; n++) createDebug('request:' + n)('x')
     console.log((heap() - before) / 1e6)`,
    { flags: ['--expose-gc'] },
  )
  expect(Number.parseFloat(run.stdout)).toBeLessThan(3)
})

test('switched off, it loads no dependency and none of the modules that logging needs', async () => {
  const code = `const before = new Set(process.moduleLoadList); require('debugprint')('off')('a')
    const loaded = [...process.moduleLoadList.filter((name) => !before.has(name)), ...Object.keys(require.cache)]
    console.log(loaded.filter((name) => /worker|net|tty|NativeModule (os|stream)|sonic|pino|cli\\./.test(name)))`
  expect((await node(['app.cjs'], { cwd: folder({ 'app.cjs': code }) })).stdout).toBe('[]\n')
})
