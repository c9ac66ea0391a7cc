import { EventEmitter } from 'node:events'
import { expect, test } from 'vitest'
import { Model, shown, times } from './calls.js'

const rows = () => times(200, (id) => ({ id, deep: { name: `row-${id}` } }))
const isWhole = (value: unknown, limits?: object) => shown(value, limits).includes('row-199')
const handler = () => {}
const functions = (count: number) => Object.fromEntries(times(count, (id) => [`f${id}`, () => {}]))
class Service extends Model {}
Object.assign(Service.prototype, functions(41))

test("the program's fields stay open beside machinery, however deep they are", () => {
  const text = shown(
    new Model({ body: { rows: rows() }, handler, [Symbol('context')]: { routes: times(200, () => ({ a: 'route' })) } }),
  )
  expect(text).toContain('row-199')
  expect(text).toMatch(/{ a: 'route' }, \[Object … 1 more field]/)
})

test.each<[string, object]>([
  ['a symbol key', { [Symbol('state')]: rows() }],
  ['a private key beside a function', new Model({ _state: { rows: rows() }, handler })],
  [
    'an object of many functions',
    { server: { ...functions(4), part: new Model({ part: new Model({ state: rows() }) }) } },
  ],
  ['a class of many methods', { handler, server: new Service({ parts: [new Model({ state: rows() })] }) }],
  ["a class of Node's", { a: { b: { server: Object.assign(new EventEmitter(), { state: rows() }) } } }],
  ['a function', { handler: Object.assign(() => {}, { state: rows() }) }],
])('what lies deep behind %s is closed, unless instanceDepth is raised', (_, value) => {
  expect([isWhole(value), isWhole(value, { instanceDepth: 5 })]).toEqual([false, true])
})

test('instances that hold nothing but data stay open', () => {
  expect(isWhole(new Model({ _items: rows().map((row) => new Model(row)) }))).toBe(true)
  expect(isWhole({ _private: rows(), handler })).toBe(true)
})

class Emitter extends EventEmitter {}
const lines = (more?: object) => rows().map((product) => new Model({ product: new Model(product), ...more }))

function withBackReferences(order: Model): Model {
  return Object.assign(order, { lines: lines({ order }) })
}

test.each<[string, object]>([
  ['a callback', new Model({ lines: lines(), handler })],
  ['a callback on each line', new Model({ lines: lines({ handler }) })],
  ['a symbol key on each line', new Model({ lines: lines({ [Symbol('id')]: 1 }) })],
  ['an EventEmitter for a base', Object.assign(new Emitter().on('paid', handler), { lines: lines() })],
  ['an EventEmitter in a field', new Model({ events: new EventEmitter(), lines: lines() })],
  ['a private list', new Model({ _items: lines(), handler })],
  ['a private Map', new Model({ _items: new Map(lines().entries()), handler })],
  ['lines by their id', new Model({ lines: { ...lines() }, handler })],
  ['back references', withBackReferences(new Model({ handler }))],
])('an order with %s is whole: alone, in an object and in a list', (_, order) => {
  expect([order, { order }, { shop: { orders: [order] } }].map((value) => isWhole(value))).toEqual([true, true, true])
})

test('plain data within a machine stays open', () => {
  expect(isWhole({ request: new Model({ ...functions(9), body: { rows: rows() } }) })).toBe(true)
})

test("a class's data behind a hidden key is open as far as console.log shows it", () => {
  expect(shown(new Model({ [Symbol('items')]: rows(), handler }))).toContain('{ id: 199,')
})

test('hidden machinery does not use up the allowance of other fields', () => {
  const user = new Model({ profile: { city: { name: 'Oslo' } } })
  expect(
    shown({ app: new Service({ _state: { all: times(99, () => ({ a: 1 })) }, users: [user], handler }) }),
  ).toContain('Oslo')
})

test('a wide instance lists its private fields last', () => {
  const wide = Object.fromEntries(times(20, (id) => [`f${id}`, id]))
  expect(shown(new Model({ _a: 1, ...wide }))).toMatch(/f19: 19, _a: 1 }$/)
  expect(shown(new Model({ _a: 1, b: 2 }))).toBe('Model { _a: 1, b: 2 }')
})

test('the data in a plain object of callbacks stays open', () => {
  const options = { onA: handler, onB: handler, onC: handler, onD: handler, rows: rows() }
  expect(isWhole({ app: { grid: { options } } })).toBe(true)
})
