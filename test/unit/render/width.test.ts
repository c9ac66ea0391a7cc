import fc from 'fast-check'
import { expect, test } from 'vitest'
import { columnsOf, fitsRows, rowStarts, rowsOf } from '../../../src/render/width.js'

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

test.each<[string, string, number]>([
  ['Thai, with marks above and below', 'น้ำผึ้ง', 4],
  ['Hindi, whose spacing vowels take a column', 'हिन्दी', 5],
  ['a decomposed accent', 'e\u0301', 1],
  ['Hebrew with its points', 'שָׁלוֹם', 4],
  ['decomposed Korean', '한'.normalize('NFD'), 2],
  ['decomposed Japanese', 'が'.normalize('NFD'), 2],
  ['half-width and full-width letters', 'ｶＡ', 3],
  ['a rare Chinese character', '𠮷', 2],
  ['a mathematical letter', '𝒜', 1],
  ['an emoji below U+10000', '⛽', 2],
  ['a symbol as text and as an emoji', '❤❤\ufe0f', 3],
  ['a family', '👨‍👩‍👧‍👦', 2],
  ['a skin tone within a joined emoji', '👩🏽‍💻', 2],
  ['flags', '🇯🇵🏳️‍🌈🏴󠁧󠁢󠁳󠁣󠁴󠁿', 6],
  ['a keycap beside a digit', '1\ufe0f\u20e31', 3],
  ['a space without width', 'a\u200bb', 2],
  ['Cyrillic and our own symbols', 'чай ▸ … → │', 11],
])('%s', (_name, text, columns) => {
  expect([columnsOf(text), columnsOf(`\x1b[1m${text}\x1b[0m`)]).toEqual([columns, columns])
  expect([rowsOf(text.repeat(4), columns * 2), rowsOf(`${text.repeat(2)}x`, columns * 2)]).toEqual([2, 2])
})

test('a mark stays on the row of its letter', () => {
  expect(rowStarts('abe\u0301c', 3)).toEqual([0, 4])
})

test('the quick test for a number of rows agrees with the count', () => {
  const text = fc.string({
    unit: fc.constantFrom('a', '\n', '抹', '🍵', '\u0301', '\x1b[1m'),
    maxLength: 40,
    size: 'max',
  })
  const property = fc.property(
    text,
    fc.integer({ min: 1, max: 30 }),
    fc.integer({ min: 1, max: 12 }),
    (given, rows, columns) => {
      expect(fitsRows(given, rows, columns)).toBe(rowsOf(given, columns) <= rows)
    },
  )
  fc.assert(property, { seed: 1, numRuns: 500 })
})
