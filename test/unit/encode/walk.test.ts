// One record for one call: the walk and the plan must agree, and so must the byte writer and JSON.stringify.
import fc from 'fast-check'
import { expect, test, vi } from 'vitest'
import type { Entry } from '../../../src/encode/entry.js'
import { lineOfCall } from '../../../src/encode/json/line.js'
import { createRedactor } from '../../../src/encode/redact/redactor.js'
import { snapshot } from '../../../src/encode/snapshot.js'
import { isoDate } from '../../../src/record/iso-date.js'
import type { Json } from '../../../src/record/record.js'
import { encoded, encoding, entryOf, Model, recordLine, times } from './calls.js'

const redactor = createRedactor(['password'])

function writtenLine(entry: Entry, isFromRecord?: boolean): string {
  const { bytes, length } = lineOfCall(encoding, entry, isFromRecord ? snapshot(encoding, entry) : undefined)
  return bytes.toString('utf8', 0, length)
}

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

test('the walk gives what the plan gives, and runs the same getters', () => {
  const oddities = fc.array(fc.constantFrom(...ODDITIES), { maxLength: 3 })
  fc.assert(
    fc.property(plain, oddities, fc.boolean(), fc.boolean(), (data, makers, isRedacted, isCycleFirst) => {
      const make = (): unknown[] =>
        makers.map((oddity) => {
          let count = 0
          return oddity(() => count++, { copy: structuredClone(data), password: 'x', url: '/?password=x' })
        })
      const limits = { redactor: isRedacted ? redactor : undefined, instanceDepth: 5 }
      // A cycle sends the value to the plan, before or after the walk has read the rest.
      const graph: Record<string, unknown> = isCycleFirst ? { self: null, tree: make() } : { tree: make() }
      graph.self = graph
      expect(JSON.stringify((encoded(graph, limits) as Record<string, Json>).tree)).toBe(
        JSON.stringify(encoded(make(), limits)),
      )
    }),
    SEEDED,
  )
})

test('the writer gives the bytes of JSON.stringify for any call, on either side of the limit', () => {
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
      const entry = (padding: number, maxBytes = 4096): Entry => {
        let count = 0
        return entryOf(
          form(
            makers.map((make) => make(() => count++, data)),
            'x'.repeat(padding),
          ),
          { maxBytes },
        )
      }
      expect(writtenLine(entry(0, 1 << 20))).toBe(recordLine(entry(0, 1 << 20)))
      for (const padding of [0, Math.max(4096 - Buffer.byteLength(recordLine(entry(0))) + beyond, 0)]) {
        const line = writtenLine(entry(padding))
        expect(line).toBe(recordLine(entry(padding)))
        expect(line).toBe(writtenLine(entry(padding), true))
        expect(Buffer.byteLength(line)).toBeLessThanOrEqual(4096)
      }
    }),
    SEEDED,
  )
})

test.each<[string, (counted: object) => Partial<Entry>, object?]>([
  ['a value that turns out not to be plain', (counted) => ({ value: [counted, new Map()] })],
  ['a value that turns out too large', (counted) => ({ value: [counted, 'é'.repeat(3000)] }), { maxBytes: 4096 }],
  ['a value that holds it twice', (counted) => ({ value: [counted, counted] })],
  ['a long list that holds it twice', (counted) => ({ value: [counted, ...times(200, () => ({})), counted] })],
  ['the context and the value', (counted) => ({ context: { counted }, value: counted })],
  ['several arguments', (counted) => ({ parts: ['%s %o %j', counted, counted, counted] })],
  ['a pair that redaction looks at', (counted) => ({ value: counted }), { redactor }],
])('a getter runs once in %s', (_, call, limits) => {
  let runs = 0
  const counted = Object.defineProperty({ value: 1 }, 'name', { enumerable: true, get: () => `run ${++runs}` })
  const line = recordLine(entryOf(call(counted), limits))
  expect([runs, line.includes('run 1')]).toEqual([1, true])
})

test.each(['constructor', 'toJSON', 'nodeType', 'then', 'auth', '$js', '__proto__'])(
  'a getter named %s runs once',
  (key) => {
    for (const object of [{}, new Model({})])
      for (const hasCycle of [false, true]) {
        let runs = 0
        Object.defineProperty(object, key, { enumerable: true, configurable: true, get: () => ++runs })
        const value = [object] as unknown[]
        if (hasCycle) value.push(value)
        encoded(value, { redactor })
        expect(runs).toBe(1)
      }
  },
)

test('a character that needs an escape is found at any position', () => {
  const value = times(9, (at) => ['"', '\n', 'é'].map((odd) => `${'x'.repeat(at)}${odd}xxxx`))
  expect(writtenLine(entryOf({ value }))).toContain(JSON.stringify(value))
})

test('a getter that throws runs once too', () => {
  let runs = 0
  const value = Object.defineProperty([1], 0, { get: () => JSON.parse(`{${runs++}`) })
  expect([JSON.parse(writtenLine(entryOf({ value }))).value[0].$js, runs]).toEqual(['thrown', 1])
})

test('the head follows the clock, and a line that the writer has no room for is whole', () => {
  const { origin } = entryOf({})
  for (const time of [999, 1000, 1001, Number.NaN, 100, 1_766_318_400_000, 1_766_318_400_001, 1_766_318_400_001.5])
    expect(writtenLine(entryOf({ origin, time, value: 1 }))).toBe(recordLine(entryOf({ time, value: 1 })))
  for (const value of [{ text: '\0'.repeat(690_000), a: { b: 1 } }, times(9, () => ({ text: 'x'.repeat(460_000) }))])
    expect(writtenLine(entryOf({ value })) === recordLine(entryOf({ value }))).toBe(true)
})

test('a line is made again, without a getter, if a receiver has logged meanwhile', () => {
  let runs = 0
  const entry = entryOf({ value: Object.defineProperty({}, 'runs', { enumerable: true, get: () => ++runs }) })
  const first = writtenLine(entry)
  writtenLine(entryOf({ value: 'other' }))
  expect([writtenLine(entry), runs]).toEqual([first, 1])
})

test('a date reads as toISOString writes it', () => {
  const time = fc.oneof(fc.date({ noInvalidDate: true }).map(Number), fc.integer({ min: -63e12, max: 254e12 }))
  fc.assert(
    fc.property(time, (ms) => isoDate(ms) === new Date(ms).toISOString()),
    { ...SEEDED, numRuns: 3000, examples: [[951_782_400_000], [-62_167_219_200_000], [253_402_300_799_999], [-1]] },
  )
})

test('keys that are all the same once they are masked stay within the limit, and are all there', () => {
  const value = Object.fromEntries(times(900, (id) => [`?password=${id}`, id]))
  const line = writtenLine(entryOf({ value }, { redactor, maxBytes: 200_000 }))
  expect(line.length).toBeLessThan(200_000)
  expect(Object.values(JSON.parse(line).value)).toEqual(Object.values(value))
})

test.each([3, 300])('a second argument may hold the %d objects of the first, and a cycle', (length) => {
  const list: object[] = times(length, (id) => ({ id }))
  const ring = [...list]
  ring.push(ring)
  const { args } = JSON.parse(recordLine(entryOf({ parts: [list, list, ring] })))
  expect(args).toEqual([list, list, [...list, { $js: 'cycle', up: 1 }]])
})

test('a long list of numbers is whole up to the limit, and is not read far beyond it', () => {
  const value = times(30_000, (id) => [id, -id - 1, id + 0.25][id % 3])
  const maxBytes = Buffer.byteLength(recordLine(entryOf({ value })))
  expect(encoded(value, { maxBytes })).toEqual(value)
  const beyond = vi.fn()
  encoded(Object.defineProperty([...value, ...value], 50_000, { get: beyond }), { maxBytes })
  expect(beyond).not.toHaveBeenCalled()
})

test('the rows of a large value keep their fields, and their getters run once', () => {
  let runs = 0
  const value: object[] = times(25_000, (id) => (id % 2 ? {} : { id }))
  value.push(Object.defineProperty({}, 'runs', { enumerable: true, get: () => ++runs }))
  expect(JSON.parse(writtenLine(entryOf({ value }))).value).toEqual([...value.slice(0, -1), { runs: 1 }])
  value.push(value)
  encoded(value)
  expect(runs).toBe(2)
})
