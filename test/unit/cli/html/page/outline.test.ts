import { readFileSync } from 'node:fs'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { abridge, Outline, runsOf } from '../../../../../src/cli/html/page/outline.js'
import type { Json } from '../../../../../src/record/record.js'
import { FLAT, show } from '../../../../../src/render/value.js'

const plain = (text: string): string =>
  runsOf(text)
    .map((run) => run.text)
    .join('')

function closed(value: Json | undefined): string {
  const outline = new Outline()
  return plain(outline.closed(show(value, outline)))
}

/** The value with everything open, on one line. */
function opened(value: Json | undefined): string {
  const outline = new Outline()
  const open = (line: string): string =>
    outline
      .opened(line)
      .map((part) => (typeof part === 'string' ? plain(part) : part.map(open).join(', ')))
      .join(' ')
  return open(show(value, outline))
}

test("an open value reads as the terminal's, whatever control characters it holds", () => {
  const text = fc.string({ unit: fc.constantFrom(...'\x01\x020\x0f\x10a\n'), maxLength: 8 })
  const { value } = fc.letrec<{ value: Json }>((tie) => ({
    value: fc.oneof(
      text,
      fc.record({ $js: fc.constantFrom('text', 'cut', 'instance', 'function', 'Error'), text, name: text }),
      fc.array(tie('value'), { maxLength: 3 }),
      fc.dictionary(text, tie('value'), { maxKeys: 3 }),
    ),
  }))
  const readsAlike = (value: Json) => opened(value) === show(value, { ...FLAT, isOneLine: false })
  fc.assert(fc.property(value, readsAlike), { seed: 1 })
})

test('abridging does not change the closed line of any released value', () => {
  const lines = readFileSync('test/fixtures/format-1.ndjson', 'utf8').trim().split('\n')
  const values = lines.map((line) => JSON.parse(line).value)
  expect(values.map((value) => closed(abridge(value)))).toEqual(values.map(closed))
})

test('a short value is whole when closed, however deep', () => {
  expect(closed(abridge({ a: { b: { c: { d: [1] } } } }))).toBe('{ a: { b: { c: { d: [ 1 ] } } } }')
})

test('a closed line leaves room for the members after a large one', () => {
  const value = { rows: Array.from({ length: 5000 }, (_, id) => ({ id, a: { b: { c: 1 } } })), total: 90 }
  expect(closed(abridge(value))).toMatch(/^\{ rows: \[ \{ id: 0, a: \{…} }, .*, … ], total: 90 }$/)
  expect(JSON.stringify(abridge(value)).length).toBeLessThan(2000)
})

test('a closed error has no frames, and keeps what follows them', () => {
  const stack = 'Error: no\n    at a (file:///a.js:10:20)\n    at new Promise (<anonymous>)\n    at node:b:1:2'
  const error = { $js: 'Error', name: 'Error', message: 'no', stack, fields: { code: 7 } }
  expect(closed([error, 1])).toBe('[ Error: no { code: 7 }, 1 ]')
  expect(new Outline().closed(`${stack} so retrying`)).toBe('Error: no so retrying')
})

test('a value deeper than the stack can be abridged', () => {
  let value: Json = 1
  for (let depth = 0; depth < 50_000; depth++) value = { $js: 'boxed', name: 'N', value }
  expect(closed(abridge(value))).toContain("[N: '…']")
})
