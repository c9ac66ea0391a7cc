// One record for one call: the writer, the copy from a tape and the general encoder must agree, with no exception.
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { createDescriber } from '../../../../src/encode/encoder.js'
import type { Entry } from '../../../../src/encode/entry.js'
import { RecordWriter } from '../../../../src/encode/fast/record-writer.js'
import { snapshot } from '../../../../src/encode/snapshot.js'
import { directLine, encoding, entryOf, Model, recordLine, times } from '../calls.js'

const SEEDED = { seed: 20251222, numRuns: 150 }

const text = fc.oneof(
  fc.string({ unit: fc.constantFrom(...'ab ,"\\\n\t\0\x7f%é\u07ff\u0800世🙂', '\ud800', '\udc00'), maxLength: 12 }),
  fc.nat(130).map((length) => 'x'.repeat(length)),
  fc.constantFrom('', 'abc"', `${'y'.repeat(99)}\n`, 'é'.repeat(200)),
)
const key = fc.oneof(text, fc.constantFrom('a', 'b', '$js', '__proto__', 'constructor', 'toJSON', '0', '7'))
const number = fc.oneof(
  fc.double(),
  fc.integer(),
  fc.nat(1200),
  fc.integer().map((whole) => whole / 1000),
)
const leaf = fc.oneof(text, number, fc.constantFrom(true, false, null, undefined, -0, 0), fc.date())
const { plain } = fc.letrec<{ plain: unknown }>((tie) => ({
  plain: fc.oneof(
    { maxDepth: 3 },
    leaf,
    fc.array(tie('plain'), { maxLength: 4 }),
    fc.array(fc.tuple(key, tie('plain')), { maxLength: 4 }).map(Object.fromEntries),
  ),
}))

/** Members whose reading has effects. Each run builds them anew, with a counter of its own. */
const ODDITIES: ((next: () => number, data: unknown) => unknown)[] = [
  (_, data) => data,
  (next) => Object.defineProperty({}, 'count', { enumerable: true, get: next }),
  (next) => [[Object.defineProperty([0], 0, { get: next })]],
  (next) => Object.defineProperty({ a: 1 }, 'bad', { enumerable: true, get: () => JSON.parse(`{${next()}`) }),
  (next, data) => ({ toJSON: () => [next(), data] }),
  (_, data) => new Model({ data }),
  (_, data) => Object.assign([], { 2: data }),
  (_, data) => new Proxy({ b: data, 2: 0, 1: 0 }, { ownKeys: () => ['b', '2', '1'] }),
  (_, data) => new Proxy({ 2: data, 1: 0 }, { ownKeys: () => ['2', '1'] }),
  (_, data) => times(12, (id) => (id < 11 ? { id } : { id, [Symbol('s')]: data })),
]

test('plain data gives the bytes that the general encoder gives', () => {
  const writer = new RecordWriter(encoding)
  const general = { ...encoding, describe: createDescriber() }
  fc.assert(
    fc.property(plain, fc.option(text, { nil: undefined }), fc.nat(3), (value, caption, depth) => {
      const entry = entryOf({ value, caption, caller: caption, context: { id: 1 } }, { depth })
      expect([directLine(entry, writer), recordLine(entry)]).toEqual(
        times(2, () => `${JSON.stringify(snapshot(general, entry))}\n`),
      )
    }),
    SEEDED,
  )
})

test('any call gives the same bytes with and without a record in between, on either side of the limit', () => {
  const oddities = fc.array(fc.constantFrom(...ODDITIES), { maxLength: 3 })
  const forms = fc.constantFrom<(value: unknown, padding: string) => Partial<Entry>>(
    (value, padding) => ({ value: [padding, value] }),
    (value, padding) => ({ value: [value, padding], context: { id: 'r1' }, caption: 'c' }),
    (value, padding) => ({ value, context: { padding: padding.slice(0, padding.length / 4) } }),
    (value, padding) => ({ value, caption: padding.slice(0, padding.length / 4) }),
    (value, padding) => ({ parts: ['%s took %d', padding, 7], context: { value } }),
    (value, padding) => ({ parts: [padding, value, value] }),
  )
  fc.assert(
    fc.property(plain, oddities, forms, fc.integer({ min: -2, max: 2 }), (data, makers, form, beyond) => {
      const entry = (padding: number): Entry => {
        let count = 0
        return entryOf(
          form(
            makers.map((make) => make(() => count++, data)),
            'x'.repeat(padding),
          ),
          { maxBytes: 4096 },
        )
      }
      for (const padding of [0, Math.max(4096 - Buffer.byteLength(recordLine(entry(0))) + beyond, 0)]) {
        const line = directLine(entry(padding))
        expect(line).toBe(recordLine(entry(padding)))
        expect(Buffer.byteLength(line)).toBeLessThanOrEqual(4096)
      }
    }),
    SEEDED,
  )
})

test('text of strings and numbers gives the same bytes', () => {
  const piece = fc.constantFrom('%s', '%d', '%s', '%d', ' a ', '0', '%', '%%', '"', 'é')
  const part = fc.oneof(text, number, fc.constantFrom('\ud83d', '\ude42', -0))
  fc.assert(
    fc.property(fc.array(piece, { maxLength: 3 }), fc.array(part, { maxLength: 2 }), (format, rest) => {
      const entry = entryOf({ parts: [format.join(''), ...rest] })
      expect(directLine(entry)).toBe(recordLine(entry))
    }),
    {
      ...SEEDED,
      examples: [
        [
          ['%s', '%s'],
          ['\ud83d', '\ude42'],
        ],
        [
          ['%d', '0', '%s'],
          [1, 'a'],
        ],
        [['%d', '0', '%d'], [1]],
        [['%d'], [-0]],
        [['%d'], [' 1e21']],
      ],
    },
  )
  expect(directLine(entryOf({ parts: [] }))).toContain('"msg":""')
  expect(directLine(entryOf({ parts: ['%d', 1] }, {}, { d: () => 'own' }))).toContain('"msg":"own"')
})

test.each<[string, (counted: object) => Partial<Entry>, object?]>([
  ['a value that turns out not to be plain', (counted) => ({ value: [counted, new Map()] })],
  ['a value that turns out too large', (counted) => ({ value: [counted, 'é'.repeat(3000)] }), { maxBytes: 4096 }],
  ['a value that holds it twice', (counted) => ({ value: [counted, counted] })],
  ['a long list that holds it twice', (counted) => ({ value: [counted, ...times(200, () => ({})), counted] })],
  ['the context and the value', (counted) => ({ context: { counted }, value: counted })],
  ['several arguments', (counted) => ({ parts: ['%s %o %j', counted, counted, counted] })],
  ['a pair that redaction looks at', (counted) => ({ value: counted }), { hides: () => false }],
])('a getter runs once in %s', (_, call, limits) => {
  for (const lineOf of [directLine, recordLine]) {
    let runs = 0
    const line = lineOf(
      entryOf(
        call(Object.defineProperty({ value: 1 }, 'name', { enumerable: true, get: () => `run ${++runs}` })),
        limits,
      ),
    )
    expect([runs, line.includes('run 1')]).toEqual([1, true])
  }
})

test('a character that needs an escape is found at any position', () => {
  const value = times(9, (at) => ['"', '\n', 'é'].map((odd) => `${'x'.repeat(at)}${odd}xxxx`))
  expect(directLine(entryOf({ value }))).toContain(JSON.stringify(value))
})

test('a getter that throws runs once too', () => {
  let runs = 0
  const value = Object.defineProperty([1], 0, { get: () => JSON.parse(`{${runs++}`) })
  expect([JSON.parse(directLine(entryOf({ value }))).value[0].$js, runs]).toEqual(['thrown', 1])
})

test('a getter that logs does not disturb the line that is being made', () => {
  const writer = new RecordWriter(encoding)
  const get = () => JSON.parse(directLine(entryOf({ value: { inner: 1 } }), writer)).value
  const value = Object.defineProperty({ a: 'x' }, 'b', { enumerable: true, get })
  expect(JSON.parse(directLine(entryOf({ value }), writer)).value).toEqual({ a: 'x', b: { inner: 1 } })
})

test('the head follows the clock, and a value beyond the shared memory is whole', () => {
  const writer = new RecordWriter(encoding)
  for (const time of [999, 1000, 1001])
    expect(JSON.parse(directLine(entryOf({ time, value: 1 }), writer)).time).toBe(time)
  const value = '\0'.repeat(750_000)
  expect(JSON.parse(directLine(entryOf({ value }, { maxBytes: 8 << 20 }), writer)).value === value).toBe(true)
})
