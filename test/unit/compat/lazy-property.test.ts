import { expect, test, vi } from 'vitest'
import { lazyProperty } from '../../../src/compat/lazy-property.js'

function holders() {
  const compute = vi.fn((holder: { id: number }) => holder.id * 10)
  const value = lazyProperty('value', compute)
  const [first, second] = [1, 2].map((id) => Object.defineProperties({ id, value: 0 }, { value }))
  return { compute, first, second }
}

test('is computed once for each object, when it is read', () => {
  const { compute, first, second } = holders()
  expect(compute).not.toHaveBeenCalled()
  expect([first.value, first.value, second.value]).toEqual([10, 10, 20])
  expect(compute).toHaveBeenCalledTimes(2)
})

test('is never computed if it is assigned first', () => {
  const { compute, first } = holders()
  first.value = 5
  expect([first.value, compute.mock.calls]).toEqual([5, []])
})

test('can be read on a frozen object', () => {
  expect(Object.freeze(holders().first).value).toBe(10)
})
