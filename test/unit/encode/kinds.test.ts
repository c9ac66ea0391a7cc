import { IncomingMessage, ServerResponse } from 'node:http'
import { Socket } from 'node:net'
import { inspect } from 'node:util'
import { describe, expect, test, vi } from 'vitest'
import { createDescriber } from '../../../src/encode/encoder.js'
import { createRedactor } from '../../../src/encode/redact/redactor.js'
import { encoded, LIMITS, Model, recordOf, shown, times } from './calls.js'

class Id {
  constructor(private readonly result: () => unknown) {}
  toJSON(): unknown {
    return this.result()
  }
}
class Invalid extends Id {
  [inspect.custom](): string {
    return 'Invalid<too soon>'
  }
}
class Vague extends Id {
  override toString(): string {
    return 'no such day'
  }
}
const fail = (): never => {
  throw new Error('no')
}
const bare = (fields: object) => Object.assign(Object.create(null), fields)
const rejected = (reason: unknown) => {
  const promise = Promise.reject(reason)
  promise.catch(() => {})
  return promise
}

describe('a stand-in', () => {
  test.each<[string, unknown, unknown]>([
    ["Id 'abc'", new Id(() => 'abc'), 'abc'],
    ["Id { id: Id 'abc' }", new Id(() => ({ id: new Id(() => 'abc') })), { id: 'abc' }],
    ['Id { a: 1 }', new Id(() => bare({ a: 1 })), { a: 1 }],
    ['Id 1', new Id(() => new Id(() => 1)), 1],
    ['Id null', new Id(() => null), null],
    ['Id [threw Error: no]', new Id(fail), { $js: 'thrown', text: 'Error: no' }],
    ['Invalid <too soon>', new Invalid(() => null), null],
    ['Invalid <too soon>', new Invalid(fail), { $js: 'thrown', text: 'Error: no' }],
    ['Invalid 0', new Invalid(() => 0), 0],
    ['Vague no such day', new Vague(() => undefined), { $js: 'undefined' }],
    ['(anonymous) 1', Object.create({ toJSON: () => 1 }), 1],
    ['1', { toJSON: () => 1 }, 1],
    ['[Object: null prototype] { a: 1 }', bare({ a: 1 }), { a: 1 }],
    ["[Arguments] { '0': 7 }", new Function('return arguments')(7), { 0: 7 }],
  ])('reads %s, and the record keeps the plain value', (text, value, json) => {
    expect([shown([value]), encoded([value])]).toEqual([`[ ${text} ]`, [json]])
  })

  test('is listed with its path, in every field that holds values', () => {
    const id = new Id(() => 'abc')
    const span = { span: { id: 1, name: 'load' }, error: id }
    const record = recordOf({ context: { id }, span, parts: ['%j %o', [1], new Map([[1, id]])] })
    expect(record.msg).toBe("[1] Map(1) { 1 => Id 'abc' }")
    expect(record.standIns?.map(({ path }) => path)).toEqual([
      ['context', 'id'],
      ['error'],
      ['args', 1, 'entries', 0, 1],
    ])
  })

  test('that is closed has its name once', () => {
    expect(shown(new Id(() => ({ a: 1, b: 2 })), { depth: 0 })).toBe('[Id … 2 more fields]')
  })
})

test.each<[string, unknown]>([
  ['Promise { { id: 1 } }', Promise.resolve({ id: 1 })],
  ["Promise { <rejected> 'a\\n\\x1B\"\\\\' }", rejected('a\n\x1b"\\')],
  ['Promise { <pending>, id: 1 }', Object.assign(new Promise(() => {}), { id: 1 })],
  [
    '[ Promise { undefined }, Promise { -0 }, Promise { 1n }, Promise { false } ]',
    [undefined, -0, 1n, false].map((result) => Promise.resolve(result)),
  ],
  ["Map Iterator { 'a' }", new Map([['a', 1]]).keys()],
  ["Map Iterator { [ 'a', { b: 1 } ] }", new Map([['a', { b: 1 }]]).entries()],
  ['Set Iterator {}', new Set().values()],
  ['WeakRef { [Function: fail] }', new WeakRef(fail)],
  ['Day 1970-01-01T00:00:00.000Z', new (class Day extends Date {})(0)],
  ['1970-01-01T00:00:00.000Z', new Proxy(new Date(0), {})],
  ['Model { a: 1 }', Object.defineProperty(new Model({ a: 1 }), Symbol.toStringTag, { value: 'FormData' })],
  ['Model<1>', Object.assign(() => {}, { [inspect.custom]: () => 'Model<1>' })],
  ['[ 1, [Symbol(s)]: 2 ]', Object.assign([1], { [Symbol('s')]: 2 })],
  ['[ 1, <3 empty items> ]', Object.assign(new Array(4), [1])],
  ['{ [Symbol(s)]: 1, [Symbol(s) ]: 2 }', { [Symbol('s')]: 1, [Symbol('s')]: 2 }],
  ['{ own: 1 }', Object.assign(Object.create({ inherited: 0 }), { own: 1 })],
  [
    'Same { id: 1 }',
    new (class Same {
      id = 1
      toJSON() {
        return this
      }
    })(),
  ],
  ['Uint8Array(2) [ 1, 2 ]', new Uint8Array([1, 2])],
])('reads %s', (text, value) => {
  expect(shown(value)).toBe(text)
})

test("an error's stack is left out if its message is a secret", () => {
  expect(shown(new Error('hunter2'), { redactor: createRedactor(['message']) })).toBe('[Error: [redacted]]')
})

test('a class names the class that it extends', () => {
  expect(encoded([Invalid, Id])).toEqual([
    { $js: 'function', type: 'class', name: 'Invalid', extends: 'Id' },
    { $js: 'function', type: 'class', name: 'Id' },
  ])
})

test('an iterator is not used up, and says how many items it has beyond those shown', () => {
  const iterator = new Set(times(1200, (id) => id)).values()
  iterator.next()
  expect(shown(iterator)).toMatch(/{ 1, 2, .* 1000, … 199 more items }$/)
  expect(iterator.next().value).toBe(1)
})

test('a long list shows the symbol keys of any row, and its own named keys', () => {
  const rows: object[] = times(1001, (id) => ({ id }))
  expect(shown(rows.with(700, { id: 700, [Symbol('s')]: 1 }))).toContain('{ id: 700, [Symbol(s)]: 1 }')
  expect(shown(Object.assign(rows, { total: 5 }))).toMatch(/{ id: 1000 }, total: 5 ]$/)
})

test("a promise's result is under the limits and redaction", () => {
  const redactor = createRedactor(['token'])
  expect(shown(Promise.resolve({ token: 's', a: { b: 1 } }), { redactor, depth: 1 })).toBe(
    'Promise { { token: [redacted], a: [Object … 1 more field] } }',
  )
  expect(JSON.stringify(encoded(Promise.resolve('/a?token=hunter2'), { redactor }))).not.toContain('hunter2')
})

test('inspect.custom runs once for each object, also if it shows the objects around it', () => {
  const show = vi.fn(function (
    this: { next: object },
    _depth: number,
    _options: object,
    inner: (value: unknown) => string,
  ) {
    return `<${inner(this.next)}>`
  })
  const [a, b] = times(2, () => ({ next: {}, [inspect.custom]: show }))
  a.next = b
  b.next = a
  expect([shown([a, b]), show.mock.calls.length]).toEqual(['[ <<[Circular]>>, <[Circular]> ]', 2])
})

describe('a Proxy that makes up members', () => {
  const call = vi.fn(() => 'called')
  const claimed = { value: call, configurable: true }
  test.each<[string, ProxyHandler<Record<PropertyKey, unknown>>]>([
    ['answers every key', { get: (target, key) => (key === 'id' ? target.id : call) }],
    ['throws at unknown keys', { get: (target, key) => (key === 'id' ? target.id : fail()) }],
    [
      'claims to have every key',
      {
        has: () => true,
        get: (target, key) => (key === 'id' ? target.id : call),
        getOwnPropertyDescriptor: (target, key) => Object.getOwnPropertyDescriptor(target, key) ?? claimed,
      },
    ],
  ])('shows its own keys if it %s', (_, handler) => {
    const proxies = [{ id: 1 }, new Model({ id: 1 })].map((target) => new Proxy(target as { id: number }, handler))
    expect(shown(proxies)).toBe('[ { id: 1 }, Model { id: 1 } ]')
    expect(recordOf({ parts: ['%s %d', proxies[0], proxies[1]] }).msg).toMatch(/^{ id: 1 } (NaN|\[threw)/)
    expect(call).not.toHaveBeenCalled()
  })
})

describe('an HTTP message', () => {
  const request = () =>
    Object.assign(new IncomingMessage(new Socket()), { method: 'GET', url: '/', headers: { a: 'b' } })

  test("shows what is worth reading, and counts Node's own fields", () => {
    expect(shown(request())).toMatch(
      /^IncomingMessage { method: 'GET', url: '\/', headers: { a: 'b' }, complete: false, socket: Socket { [^{]* }, … \d+ more fields }$/,
    )
    expect(shown(new ServerResponse(request()).setHeader('A', 'b'))).toContain("statusCode: 200, headers: { a: 'b' },")
  })

  test('shows the fields that the program put on it', () => {
    const added = { _user: 1, client: 2, agent: 3, [Symbol('start')]: 4 }
    expect(shown(Object.assign(request(), added))).toContain(
      'client: 2, _user: 1, agent: 3, [Symbol(start)]: 4, socket:',
    )
  })
})

test('a host without Node shows a Request by its getters, and a promise without its state', () => {
  const value = [new Request('http://a.test/'), Promise.resolve(1)]
  expect(createDescriber()(LIMITS).encode(value, 4096, ['value']).json).toMatchObject([
    { name: 'Request', fields: { method: 'GET', url: 'http://a.test/' } },
    { $js: 'Promise', name: 'Promise' },
  ])
})
