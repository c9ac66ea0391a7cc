import { expect, test } from 'vitest'
import { Model, shown, times } from './calls.js'

const rows = () => times(200, (id) => ({ id, deep: { name: `row-${id}` } }))
const isWhole = (value: unknown, limits?: object) => shown(value, limits).includes('row-199')
const handler = () => {}

test("the program's fields stay open beside machinery, however deep they are", () => {
  const text = shown(
    new Model({ body: { rows: rows() }, handler, [Symbol('context')]: { routes: times(200, () => ({ a: 'route' })) } }),
  )
  expect(text).toContain('row-199')
  expect(text).toMatch(/{ a: 'route' }, \[Object … 1 more field]/)
})

test.each<[string, object]>([
  ['a symbol key', { [Symbol('state')]: rows() }],
  ['a private key beside a function', new Model({ _state: rows(), handler })],
  ['a second instance beside a function', new Model({ server: new Model({ state: rows() }), handler })],
  ['a second instance beside a symbol key', new Model({ server: new Model({ state: rows() }), [Symbol('id')]: 1 })],
  ['a function', { handler: Object.assign(() => {}, { state: rows() }) }],
])('what lies deep behind %s is closed, unless instanceDepth is raised', (_, value) => {
  expect([isWhole(value), isWhole(value, { instanceDepth: 5 })]).toEqual([false, true])
})

test('instances that hold nothing but data stay open', () => {
  expect(isWhole(new Model({ _items: rows().map((row) => new Model(row)) }))).toBe(true)
  expect(isWhole({ _private: rows(), handler })).toBe(true)
})

test('instances that refer back to each other get a few pages', () => {
  const owned = (length: number) => {
    const owner = new Model({})
    return {
      owner: Object.assign(owner, {
        rows: rows()
          .slice(-length)
          .map((row) => new Model({ ...row, owner })),
      }),
    }
  }
  expect([isWhole(owned(30)), isWhole(owned(200))]).toEqual([true, false])
})

test("a class's data behind a hidden key is open as far as console.log shows it", () => {
  expect(shown(new Model({ [Symbol('items')]: rows(), handler }))).toContain('{ id: 199,')
})

test('the parts of a hidden instance, and a hidden object with pages of fields, close sooner', () => {
  const wide = Object.fromEntries(times(99, (id) => [`f${id}`, id]))
  expect(shown(new Model({ _core: new Model({ list: rows() }), handler }))).toContain('list: [Array … 200 more items]')
  expect(shown(new Model({ [Symbol('context')]: { wide } }))).toContain('wide: [Object … 99 more fields]')
})

test('hidden machinery does not use up the allowance of other fields', () => {
  const user = new Model({ profile: { city: { name: 'Oslo' } } })
  expect(shown(new Model({ _state: times(99, () => ({ a: { b: 1 } })), user, handler }))).toContain('Oslo')
})

test('a wide instance lists its private fields last', () => {
  const wide = Object.fromEntries(times(20, (id) => [`f${id}`, id]))
  expect(shown(new Model({ _a: 1, ...wide }))).toMatch(/f19: 19, _a: 1 }$/)
  expect(shown(new Model({ _a: 1, b: 2 }))).toBe('Model { _a: 1, b: 2 }')
})
