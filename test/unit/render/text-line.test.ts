// Holds the writer that goes straight to bytes to the renderer, which defines the formats.
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { TextLineWriter } from '../../../src/encode/fast/text-line.js'
import type { DebugRecord, Json } from '../../../src/record/record.js'
import { createRenderer } from '../../../src/render/line.js'
import type { RenderOptions } from '../../../src/render/options.js'
import { message, plainData, record, TIME, times } from './records.js'

type Format = 'pretty' | 'plain'

function written(writer: TextLineWriter, given: DebugRecord): string | undefined {
  const line = writer.writeRecord(given)
  return line?.bytes.toString('utf8', 0, line.length)
}

/** Whether the writer took the record. If it did, its line must be the renderer's. */
function agrees(fields: Partial<DebugRecord>, format: Format = 'plain', options: RenderOptions = {}): boolean {
  const line = written(new TextLineWriter(format, options), record(fields))
  if (line !== undefined) expect(line).toBe(`${createRenderer(format, options)(record(fields))}\n`)
  return line !== undefined
}

const text = fc.string({ unit: fc.constantFrom(...'abcXYZ 019"%$&é\xa0Ж\u07ff'), maxLength: 30, size: 'max' })
const value = plainData(text, fc.constantFrom('a', 'id', '_x9', 'Zz', '__proto__', 'aVeryLongNameForAField'))
const part = fc.oneof(text, fc.constant('\n'), fc.tuple(value, fc.constantFrom<'o' | 'O'>('o', 'O')))
const anyRecord = fc
  .tuple(
    fc.record({ namespace: fc.constantFrom('app', 'é:$&', '商\x1b'), time: fc.constantFrom(TIME, TIME + 1) }),
    fc.record(
      { diff: fc.integer({ min: -9000, max: 9000 }), context: value.map((id) => ({ id })) },
      { requiredKeys: [] },
    ),
    fc.oneof(
      fc.record({ value, caption: text }, { requiredKeys: ['value'] }),
      fc.array(part, { maxLength: 4 }).map((parts) => message(...parts)),
    ),
  )
  .map((fields) => record(Object.assign({}, ...fields)))
const anyOptions = fc.record<RenderOptions>(
  {
    useColors: fc.boolean(),
    time: fc.constantFrom('iso', 'utc', 'diff', 'none', 'iso,diff'),
    color: fc.constantFrom('none', 'red', 200),
    background: fc.constant('blue'),
  },
  { requiredKeys: ['useColors'] },
)

test('a line is the very line of the renderer, and most records get one', () => {
  let [taken, all] = [0, 0]
  const formats = fc.constantFrom<Format>('pretty', 'plain')
  const property = fc.property(
    formats,
    anyOptions,
    fc.array(anyRecord, { maxLength: 3 }),
    (format, options, records) => {
      const [writer, render] = [new TextLineWriter(format, options), createRenderer(format, options)]
      for (const given of records) {
        const line = written(writer, given)
        all++
        if (line === undefined) continue
        taken++
        expect(line).toBe(`${render(given)}\n`)
      }
    },
  )
  fc.assert(property, { seed: 1, numRuns: 200 })
  expect(taken / all).toBeGreaterThan(0.6)
})

test("on a terminal, a line is the renderer's too, at any width", () => {
  let taken = 0
  const property = fc.property(anyOptions, anyRecord, fc.constantFrom(1, 100), (options, given, lines) => {
    const flat = createRenderer('pretty', { ...options, useColors: false, width: 1000 })(given).length
    for (const columns of [undefined, ...times(16, (step) => Math.max(flat - 4 + step, 1))]) {
      const line = written(new TextLineWriter('pretty', options, { columns }), given)
      if (line === undefined) continue
      taken++
      expect(line).toBe(`${createRenderer('pretty', { ...options, width: columns, lines })(given)}\n`)
    }
  })
  fc.assert(property, { seed: 1, numRuns: 150 })
  expect(taken).toBeGreaterThan(100)
})

test('a terminal that narrows gets no line that is too wide for it', () => {
  const terminal = { columns: 60 }
  const writer = new TextLineWriter('pretty', { useColors: true }, terminal)
  const given = record({ value: { text: 'x'.repeat(20) } })
  expect(written(writer, given)).toContain('x'.repeat(20))
  terminal.columns = 40
  expect([written(writer, given), written(writer, record({ msg: 'a\nb' }))]).toEqual([undefined, undefined])
})

test('a value breaks at the same length, at each level', () => {
  for (let length = 55; length < 80; length++) {
    const long = 'x'.repeat(length)
    const values: Json[] = [{ a: long }, [long, 1], { key: { a: long }, b: [] }, [[long, null], {}]]
    expect(values.map((given) => agrees({ value: given }))).toEqual([true, true, true, true])
  }
})

test('no character gets past its escape, in a string, a key, a caption or a message', () => {
  const codes = [...times(0xb0, (code) => code), 0x7ff, 0x800, 0x2028, 0x2502, 0xd800]
  const [writer, render] = [new TextLineWriter('pretty', {}), createRenderer('pretty', {})]
  const records = codes.flatMap((code) => {
    const odd = String.fromCharCode(code)
    return [
      { value: odd },
      { value: { [odd]: 1 } },
      { value: { [`a${odd}`]: 1 } },
      { value: 1, caption: odd },
      { msg: odd },
    ]
  })
  const differs = (given: DebugRecord) => ![undefined, `${render(given)}\n`].includes(written(writer, given))
  expect(records.map(record).filter(differs)).toEqual([])
})

test.each<[string, Partial<DebugRecord>]>([
  ['a tag', { value: [{ $js: 'undefined' }] }],
  ['an empty key', { value: { '': 1 } }],
  ['a grid', { value: times(7, () => 1e11) }],
  ['a long line', { value: { a: times(6, () => times(6, () => 'x'.repeat(900))) } }],
  ['a stand-in', { value: 'a', standIns: [{ path: ['value'], name: 'Id' }] }],
  ['a span', { msg: 'a', span: { id: 1, name: 'a' }, error: 1 }],
  ['the history', { msg: 'a', history: true }],
  ['a caller', { msg: 'a', caller: 'a.js:1:1' }],
])('%s is left to the renderer', (_name, fields) => {
  expect([agrees(fields), agrees(fields, 'pretty', { useColors: true })]).toEqual([false, false])
})

test('a line that just fills the memory is whole', () => {
  const filler = times(8, () => 'x'.repeat(990))
  const taken = times(60, (extra) => agrees({ msg: '', context: { filler, last: 'y'.repeat(150 + extra) } }))
  expect([taken[0], taken.at(-1)]).toEqual([true, false])
})

test('a key that was added to Object.prototype is not shown', () => {
  Object.defineProperty(Object.prototype, 'added', { value: 'x'.repeat(80), enumerable: true, configurable: true })
  const line = written(new TextLineWriter('plain', { time: 'none' }), record({ value: { a: 1 } }))
  Reflect.deleteProperty(Object.prototype, 'added')
  expect(line).toBe('app { a: 1 }\n')
})
