// Logging changes nothing, hides nothing unmarked, and takes bounded time and memory.
import { describe, expect, test } from 'vitest'
import { folder, lines, node, records, shell } from '../support/child.js'

const HEAD = `const { inspect } = require('node:util'), createDebug = require('debugprint'), d = createDebug('app')\n`
const PLAIN = { DEBUG: 'app', DEBUG_TIME: 'none' }
const NDJSON = { DEBUG: 'app', DEBUG_TRANSPORT: 'ndjson:out' }

const run = (code, env, flags = []) => node([...flags, 'app.cjs'], { cwd: folder({ 'app.cjs': HEAD + code }), env })

/** What the program logs in the plain format, without the namespace. */
async function text(code, env) {
  const { stderr, code: exitCode } = await run(code, { ...PLAIN, ...env })
  expect(exitCode, stderr).toBe(0)
  return stderr.replace(/^app /gm, '').trimEnd()
}

describe("the runtime's lazy getters", () => {
  test('do not run for process, so stdin can still be read', async () => {
    const cwd = folder({ 'app.cjs': `${HEAD}d(process); console.log(require('node:fs').readFileSync(0, 'utf8'))` })
    const result = await shell('(sleep 1; echo late) | $NODE app.cjs', { cwd, env: PLAIN })
    expect([result.stdout, result.code]).toEqual(['late\n\n', 0])
    expect(result.stderr).toContain('stdin: [Getter]')
  })

  test.each(['own', 'all'])('do not run for the global object or any module, with getters: %s', async (getters) => {
    const result = await run(
      `const names = require('node:module').builtinModules.filter((name) => !/^(_|sys|punycode|wasi|repl|domain|trace_events|node:)/.test(name))
      const holders = [globalThis, ...names.map((name) => require(name))], ran = []
      let isLogging = false
      for (const [at, holder] of holders.entries())
        for (const [key, { get, configurable }] of Object.entries(Object.getOwnPropertyDescriptors(holder)))
          if (get && configurable && !/^(process|Buffer|performance)$/.test(key))
            Object.defineProperty(holder, key, { get() { if (isLogging) ran.push(names[at - 1] + '.' + key); return get.call(this) } })
      d('first'); d({ [inspect.custom]: () => 'warm' })
      isLogging = true
      for (const holder of holders) d.value(holder)
      console.log(JSON.stringify(ran.filter((name) => name !== 'process._exiting')))`,
      { ...NDJSON, DEBUG_GETTERS: getters, DEBUG_SYNC: '1' },
    )
    expect([result.stdout, result.stderr]).toEqual(['[]\n', ''])
  })
})

describe('getters', () => {
  const CART = `let runs = 0
    class Cart extends require('node:stream').Readable { get total() { return ++runs } }
    class Line { get cents() { return ++runs } }
    const own = { id: 1, get lazy() { return ++runs } }\n`

  test.each([
    ['own', '{ id: 1, lazy: 1 }\nLine {}\n1'],
    ['all', '{ id: 1, lazy: 1 }\nLine { cents: 2 }\n2'],
    ['none', '{ id: 1, lazy: [Getter] }\nLine {}\n0'],
  ])('%s', async (getters, expected) => {
    expect(await text(`${CART}d(own); d(new Line()); d(runs)`, { DEBUG_GETTERS: getters })).toBe(expected)
  })

  test("all leaves out those of the runtime's classes", async () => {
    const shown = await text(`${CART}d(new Cart())`, { DEBUG_GETTERS: 'all' })
    expect([shown.includes('total: 1'), shown.includes('readableLength')]).toEqual([true, false])
  })

  test('none shows the target of a Proxy without a trap, and can be set for one logger', async () => {
    const code = `let traps = 0
      const spy = (target) => new Proxy(target, new Proxy({}, { get: () => void traps++ }))
      createDebug('app', { getters: 'none' })({ a: spy(spy({ id: 1 })), b: spy([spy(new Map([[1, 2]]))]), c: spy(function f() {}) })
      d(traps)`
    expect(await text(code)).toBe('{ a: { id: 1 }, b: [ Map(1) { 1 => 2 } ], c: [Function: f] }\n0')
  })

  test("none runs no getter that names a class or a brand, or gives an error's message", async () => {
    const code = `let runs = 0
      class Odd { static get name() { runs++; return 'Odd' } get [Symbol.toStringTag]() { runs++; return 'Odd' } get toJSON() { runs++ } }
      class Late extends Error { get message() { runs++; return 'late' } }
      class Sized extends Map { get size() { runs++; return 0 } }
      const late = new Late(); late.stack = ''; runs = 0
      d([new Odd(), late, new Sized()]); d(runs); d('%s', new DOMException('gone', 'AbortError').message)`
    expect(await text(code, { DEBUG_GETTERS: 'none' })).toBe(
      '[ (anonymous) {}, [Late Error: [Getter]], Sized(0) {} ]\n0\ngone',
    )
  })
})

describe('toJSON', () => {
  const USER = `class User { id = 1; role = 'admin'; hash = 'h'; _own = 1; toJSON() { return { id: this.id } } }\n`

  test('wins, and the text counts the public fields that it leaves out', async () => {
    expect(await text(`${USER}d([new User()]); d('%o', new User()); d({ a: 1, b: 2, toJSON: () => ({ a: 1 }) })`)).toBe(
      '[ User { id: 1 } (toJSON leaves out 2 fields) ]\nUser { id: 1 } (toJSON leaves out 2 fields)\n{ a: 1 } (toJSON leaves out 1 field)',
    )
    const [record] = records((await run(`${USER}d([new User()])`, NDJSON)).read('out'))
    expect(record).toMatchObject({ value: [{ id: 1 }], unshown: [{ path: ['value', 0], fields: 2 }] })
    expect(record.standIns).toEqual([{ path: ['value', 0], name: 'User' }])
  })

  test('gives way to inspect.custom or the fields with DEBUG_TOJSON=0, under redaction', async () => {
    const code = `${USER}d(new User()); d({ toJSON: () => 1, [inspect.custom]: () => 'custom' })`
    expect(await text(code, { DEBUG_TOJSON: '0', DEBUG_REDACT: 'hash' })).toBe(
      "User { id: 1, role: 'admin', hash: [redacted], _own: 1 }\ncustom",
    )
  })
})

test.each([
  [
    'both errors of a SuppressedError',
    `const bare = (error) => Object.assign(error, { stack: '' })
    d(Object.defineProperties(bare(new Error('both')), { error: { value: bare(new Error('close')) }, suppressed: { value: bare(new Error('body')) } }))`,
    '[Error: both] { error: [Error: close], suppressed: [Error: body] }',
  ],
  [
    'what an event carries',
    `d(new CustomEvent('paid', { detail: { id: 7 } }))`,
    "CustomEvent { type: 'paid', detail: { id: 7 } }",
  ],
  [
    'the fields of an event class',
    `class Paid extends Event { total = 90 }; d(new Paid('paid'))`,
    "Paid { type: 'paid', total: 90 }",
  ],
  [
    'the fields of an EventTarget',
    'class Cart extends EventTarget { total = 90 }; d(new Cart())',
    'Cart { total: 90 }',
  ],
  [
    'the fields of a URL class',
    `class Link extends URL { rel = 'next' }; d(new Link('http://a.test/'))`,
    "Link { href: 'http://a.test/', rel: 'next' }",
  ],
  [
    "the text of an error's inspect.custom",
    `class ApiError extends Error { key = 'sk-1'; [inspect.custom]() { return 'ApiError: GET /a, key sk-…' } }; d({ error: new ApiError() })`,
    '{ error: ApiError: GET /a, key sk-… }',
  ],
  [
    'an error whose inspect.custom shows the error itself',
    `class Failed extends Error { stack = ''; [inspect.custom](depth, options, show) { return show(this) + ' at GET /a' } }; d(new Failed('no'))`,
    '[Failed Error: no] at GET /a',
  ],
  [
    'the toString of an object that only mentions redaction',
    `createDebug.configure({ redact: ['password'] }); d('%s', { note: 'unredacted [redacted]', toString: () => 'own' })`,
    'own',
  ],
  [
    'two strings as text, if asked',
    `createDebug('app', { twoStrings: 'text' })('failed', 'no route')`,
    'failed no route',
  ],
])('shows %s', async (_, code, expected) => {
  expect(await text(code)).toBe(expected)
})

test('what inspect.custom shows through its function is wrapped, and on one line under %o', async () => {
  const shown = await text(
    `const fields = Object.fromEntries([...'abcdef'].map((key) => [key, key.repeat(20)]))
    const value = { [inspect.custom]: (depth, options, show) => 'Box ' + show(fields, options) }
    d(value); d('%o', value); d('%o', new Event('tick'))`,
  )
  expect(lines(`${shown}\n`).map((line) => line.length > 80)).toEqual([...Array(8).fill(false), true, true])
})

test.each([
  ["d('Authorization:', 'Bearer S3')", "« [redacted] » 'Authorization:'"],
  ["d('S3', 'password')", '« password » [redacted]'],
  ["d(1234, 'new password')", '« new password » [redacted]'],
  ["d('password', 1234, 'next')", 'password [redacted] next'],
  ["d('login password: %s', 'correct horse')", 'login password: [redacted]'],
  ["d({ length: 9 }, 'password')", '« password » { length: 9 }'],
  ["d('wrong password', 'login')", "« login » 'wrong password'"],
])('one argument can name the other: %s', async (call, expected) => {
  expect(await text(call, { DEBUG_REDACT: 'password,authorization' })).toBe(expected)
})

describe('cost', () => {
  test('100,000 small instances give a cut record in a heap of 64 MB', async () => {
    const result = await run(
      `class Row { constructor(id) { this.id = id; this.name = 'row' } }
      d(Array.from({ length: 100_000 }, (_, id) => new Row(id)))`,
      NDJSON,
      ['--max-old-space-size=64'],
    )
    expect([result.stderr, result.code]).toEqual(['', 0])
    const [{ value }] = records(result.read('out'))
    expect(value.length - 1 + value.at(-1).more).toBe(100_000)
    expect(value[40_000].fields).toEqual({ id: 40_000, name: 'row' })
  })

  test('no cache keeps a logged string alive', async () => {
    const result = await run(
      `const { randomUUID } = require('node:crypto')
      for (let n = 0; n < 200; n++) d.value(JSON.stringify({ [randomUUID()]: randomUUID(), password: n, pad: 'x'.repeat(300_000) }))
      gc(); console.log(process.memoryUsage().heapUsed)`,
      { DEBUG_HISTORY: '*', DEBUG_REDACT: 'password' },
      ['--expose-gc'],
    )
    expect(Number(result.stdout)).toBeGreaterThan(0)
    expect(Number(result.stdout)).toBeLessThan(20e6)
  })

  test('a huge text is searched only as far as it is shown, and what is missing is counted', async () => {
    const result = await run(
      `const text = '{"password":"hunter2","id":1},'.repeat(700_000)
      d.value(text); d(text); d('%s', text); d(1, text); d(new Error(text)); console.log(text.length)`,
      { ...NDJSON, DEBUG_REDACT: 'password', DEBUG_MAX_BYTES: '4k' },
      ['--max-old-space-size=160'],
    )
    const out = result.read('out')
    expect([records(out).length, out.includes('hunt')]).toEqual([5, false])
    for (const line of lines(out)) {
      const more = Number(/"more":(\d+)|… (\d+) more characters/.exec(line).findLast(Boolean))
      expect(Math.abs(more - Number(result.stdout))).toBeLessThan(8000)
    }
  })

  test.each(['0', "'1970年1月1日'"])('a date is the same in a flood when its toJSON gives %s', async (result) => {
    const { read } = await run(
      `Date.prototype.toJSON = Date.prototype.toISOString = () => ${result}
      d(new Date(0)); for (let n = 0; n < 20_000; n++) d({ n }); d(new Date(0)); for (let n = 0; n < 100; n++) d({ n })`,
      { DEBUG: 'app', DEBUG_TRANSPORT: 'ndjson:out,plain:text' },
    )
    const all = records(read('out'))
    expect([all.length, lines(read('text')).length]).toEqual([20_102, 20_102])
    for (const at of [0, 20_001]) expect(all[at].value).toEqual({ $js: 'Date', value: '1970-01-01T00:00:00.000Z' })
  })

  test('arrays stay arrays when a library has given them a toJSON', async () => {
    const { read } = await run(`Array.prototype.toJSON = () => 'list'; d({ list: [1] })`, NDJSON)
    expect(records(read('out'))[0].value).toEqual({ list: [1] })
  })
})
