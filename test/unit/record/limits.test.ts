import fc from 'fast-check'
import { expect, test } from 'vitest'
import { clip, fits, sizeOf, startOf } from '../../../src/record/limits.js'
import type { Json } from '../../../src/record/record.js'

const SEEDED = { seed: 20251222 }
const text = fc.string({
  unit: fc.constantFrom(...'a"\\\b\n\v\0\x7f\x80\u07ff\u0800🙂', '\ud800', '\udc00'),
  maxLength: 80,
  size: 'max',
})
const bytesOf = (json: unknown) => Buffer.byteLength(JSON.stringify(json))

test('sizeOf counts the bytes that JSON.stringify gives', () => {
  fc.assert(
    fc.property(
      text,
      fc.jsonValue({ maxDepth: 2 }),
      (key, value) => sizeOf({ [key]: [value as Json, [], {}] }) === bytesOf({ [key]: [value, [], {}] }),
    ),
    SEEDED,
  )
})

test('a text fits in its own size and in no less', () => {
  fc.assert(
    fc.property(text, (given) => fits(given, bytesOf(given)) && !fits(given, bytesOf(given) - 1)),
    SEEDED,
  )
})

test('a clipped text fits, and says how much is missing', () => {
  expect(clip('x'.repeat(100), 50)).toMatch(/^x{10}… 90 more characters$/)
  fc.assert(
    fc.property(text, fc.integer({ min: 48, max: 200 }), (given, room) => bytesOf(clip(given, room)) <= room),
    SEEDED,
  )
})

test('a start does not end within a character', () => {
  expect([startOf('🙂'.repeat(50), 101), startOf('abc', -5)]).toEqual([expect.stringMatching(/^(🙂)+$/), ''])
  fc.assert(
    fc.property(fc.nat(200), (room) => !/\p{Surrogate}/u.test(startOf('🙂'.repeat(50), room))),
    SEEDED,
  )
})
