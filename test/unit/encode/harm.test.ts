// What encoding must leave alone: the program's promises, its code and its secrets.
import { inspect } from 'node:util'
import { expect, test, vi } from 'vitest'
import { createRedactor } from '../../../src/encode/redact/redactor.js'
import { encoded, times } from './calls.js'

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
  const errorWith = (login: Record<string, string>): unknown =>
    Object.assign(new Error('refused'), { [key]: { login }, [inspect.custom]: () => `as ${Object.values(login)}` })
  expect(JSON.stringify(encoded(errorWith({ password: 'hunter2' }), { redactor }))).not.toContain('hunter2')
  expect(encoded(errorWith({ user: 'ada' }), { redactor })).toMatchObject({ text: 'as ada' })
})

test('a function that is named after its key is masked as that is', () => {
  const routes = { '/login?password=hunter2': () => {} }
  expect(JSON.stringify(encoded(routes, { redactor }))).not.toContain('hunter2')
})
