// What encoding must leave alone: the program's promises, its code and its secrets.
import { inspect } from 'node:util'
import { expect, test, vi } from 'vitest'
import { createRedactor } from '../../../src/encode/redact/redactor.js'
import { encoded, recordOf, times } from './calls.js'

const redactor = createRedactor(['password'])

test('a promise that the program keeps gets no handler, however far back it stands', () => {
  const promises = times(300, (id) => Promise.resolve(id))
  const then = vi.spyOn(Promise.prototype, 'then')
  encoded(promises)
  encoded(Object.fromEntries(promises.map((promise, id) => [`job${id}`, promise])))
  const { length } = then.mock.calls
  then.mockRestore()
  expect(length).toBe(0)
})

test.each(['config', 'cause'])("an error's own text is left out if its %s holds a secret", (key) => {
  const errorWith = (login: object): unknown =>
    Object.assign(new Error('refused'), { [key]: { login }, [inspect.custom]: () => `as ${Object.values(login)}` })
  expect(JSON.stringify(encoded(errorWith({ password: 'hunter2' }), { redactor }))).not.toContain('hunter2')
  for (const note of ['x'.repeat(99_000), times(20_000, String)]) {
    const large = errorWith({ note, inner: { password: 'hunter2' } })
    expect(encoded(large, { redactor })).not.toHaveProperty('text')
  }
  expect(encoded(errorWith({ user: 'ada' }), { redactor })).toMatchObject({ text: 'as ada' })
})

test('a function that is named after its key is masked as that is', () => {
  const routes = { '/login?password=hunter2': () => {} }
  expect(JSON.stringify(encoded(routes, { redactor }))).not.toContain('hunter2')
})

test("a Map's own size and the toString of an error's message run once, though the plan reads the value again", () => {
  const size = vi.fn(() => 0)
  const text = vi.fn(() => 'refused')
  class Cache extends Map {}
  Object.defineProperty(Cache.prototype, 'size', { get: size })
  const value: unknown[] = [new Cache(), Object.assign(new Error(), { stack: '', message: { toString: text } })]
  value.push(value)
  encoded(value)
  expect([size.mock.calls.length, text.mock.calls.length]).toEqual([1, 1])
})

test.each<[string, (proxy: object) => unknown[]]>([
  ['under %s', (proxy) => ['%s', proxy]],
  ['in a list', (proxy) => [[proxy]]],
  ['that toJSON returns', (proxy) => [{ toJSON: () => proxy }]],
  ['that inspect.custom returns', (proxy) => [{ [inspect.custom]: () => proxy }]],
])('without getters, no trap runs of a Proxy %s', (_, call) => {
  const traps: unknown[] = []
  const proxy = new Proxy({ id: 7 }, new Proxy({}, { get: (_handler, trap) => void traps.push(trap) }))
  const { msg } = recordOf({ parts: call(proxy) }, { getters: 'none', redactor })
  expect([traps, msg]).toEqual([[], expect.stringContaining('{ id: 7 }')])
})

test("with all getters, a class's getter can name the secret beside it", () => {
  class Header {
    value = 'hunter2'
    get name(): string {
      return 'password'
    }
  }
  expect(encoded(new Header(), { getters: 'all', redactor })).toMatchObject({
    fields: { name: 'password', value: { $js: 'redacted' } },
  })
})
