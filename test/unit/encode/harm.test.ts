// What encoding must leave alone: the program's promises, its code and its secrets.
import { expect, test, vi } from 'vitest'
import { encoded, times } from './calls.js'

test('a promise that the program keeps gets no handler, however far back it stands', () => {
  const promises = times(300, (id) => Promise.resolve(id))
  const then = vi.spyOn(Promise.prototype, 'then')
  encoded(promises)
  encoded(Object.fromEntries(promises.map((promise, id) => [`job${id}`, promise])))
  const { length } = then.mock.calls
  then.mockRestore()
  expect(length).toBe(0)
})
