import { expect, test } from 'vitest'
import { outlineObject } from '../../../src/encode/kinds.js'
import { Plan } from '../../../src/encode/plan.js'
import { Reader } from '../../../src/encode/reader.js'
import { LIMITS, times } from './calls.js'

function planOf(value: unknown, room: number): Plan {
  const reader: Reader = new Reader(LIMITS, (object) => outlineObject(object, reader, {}))
  return new Plan(reader.take(value), reader, room, LIMITS.depth)
}
const shownAtTop = (plan: Plan) => [...plan.homes.values()][0].shown[0]

test('a key of a Map is never shown without its value', () => {
  const map = new Map(times(20, (id) => [`key ${id}`, id]))
  expect(times(20, (more) => shownAtTop(planOf(map, 30 + more)).length % 2)).toEqual(times(20, () => 0))
})

test('a string that would just fit leaves room for the members behind it', () => {
  expect(shownAtTop(planOf(['x'.repeat(990), 1, 2], 1000))).toMatchObject([{ $js: 'cut' }, 1, 2])
})

test('tiny objects are limited by their number, since each takes far more memory than room', () => {
  const plan = planOf(
    times(21_000, () => []),
    100_000,
  )
  expect([plan.isCut, plan.room > 0]).toEqual([true, true])
})
