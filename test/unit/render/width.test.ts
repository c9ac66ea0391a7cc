import { expect, test } from 'vitest'
import { columnsOf, rowStarts, rowsOf } from '../../../src/render/width.js'

test('colour codes take no columns, and wide characters take two', () => {
  expect(['abc', '\x1b[38;5;1mé\x1b[0m', '抹茶', '🍵✅'].map(columnsOf)).toEqual([3, 1, 4, 4])
})

test('a line that fills its last row does not begin another', () => {
  expect(['', 'abcd', 'abcde', 'abcdefgh', 'a\n\n\x1b[1mabcd'].map((text) => rowsOf(text, 4))).toEqual([1, 1, 2, 2, 3])
})

test('a wide character that meets the edge moves to the next row', () => {
  expect([rowsOf('抹茶抹', 3), rowsOf('🍵🍵🍵', 3)]).toEqual([3, 3])
  expect([rowStarts('抹茶抹', 3), rowStarts('ab🍵c', 3)]).toEqual([
    [0, 1, 2],
    [0, 2],
  ])
})
