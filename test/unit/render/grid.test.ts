import { expect, test } from 'vitest'
import { createRenderer } from '../../../src/render/line.js'
import { columnsOf } from '../../../src/render/width.js'
import { record, times } from './records.js'

test.each([20_000, 100_000, 250_000])('%d numbers stand in columns', (length) => {
  const rows = createRenderer('plain', {})(record({ value: times(length, (n) => n % 1000) })).split('\n')
  expect(rows.length).toBe(Math.ceil(length / 15) + 2)
  expect(rows[1]).toMatch(/^ +0, {3}1, {3}2,/)
})

test('the columns of a table line up in any script', () => {
  const names = ['Ada', 'น้ำผึ้ง', 'हिन्दी', 'Rene\u0301', '⛽', '👨‍👩‍👧‍👦', '抹茶']
  const value = names.map((name) => ({ name, aTitleOfSomeLength: 'x', anotherTitleOfSomeLength: 1, last: 'END' }))
  const rows = createRenderer('pretty', { width: 80 })(record({ value })).match(/.*'END'/g) ?? []
  expect([rows.length, new Set(rows.map(columnsOf)).size]).toEqual([names.length, 1])
})
