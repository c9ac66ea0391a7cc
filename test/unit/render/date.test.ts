import fc from 'fast-check'
import { expect, test } from 'vitest'
import { isoDate } from '../../../src/record/iso-date.js'

test('a date reads as toISOString has it', () => {
  const edges = ['0000-01-01', '0999-02-03', '+010000-01-01'].flatMap((day) => [Date.parse(day), Date.parse(day) - 1])
  const times = [...edges, 0.5, ...fc.sample(fc.integer({ min: -1e13, max: 1e13 }), { seed: 1, numRuns: 200 })]
  expect(times.map(isoDate)).toEqual(times.map((time) => new Date(time).toISOString()))
})
