import { expect, test } from 'vitest'
import type { Outline } from '../../../src/encode/plan/outline.js'
import { Plan } from '../../../src/encode/plan/plan.js'
import { LIMITS, outliner, times } from './calls.js'

function planOf(value: unknown, room: number): Plan {
  const reader = outliner(LIMITS, room)
  return new Plan(reader.take(value), reader, room, LIMITS.depth)
}
const shownAtTop = (plan: Plan) => (plan.root as Outline).json

test('a key of a Map is never shown without its value', () => {
  const map = new Map(times(20, (id) => [`key ${id}`, id]))
  for (const room of times(20, (more) => 30 + more)) {
    const { entries } = shownAtTop(planOf(map, room)) as { entries: unknown[] }
    expect(entries).toEqual([...map].slice(0, entries.length))
  }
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
