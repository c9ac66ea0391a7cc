import fc from 'fast-check'
import { expect, test } from 'vitest'
import { anyChunkSizes, anyRecords, file, line, read, START, seeded } from '../logs.js'
import { FORMS, LINE_FORMS } from './forms.js'

const ENCODINGS: Record<string, (text: string) => Buffer> = {
  'UTF-8': (text) => Buffer.from(text),
  'a byte-order mark and CRLF': (text) => Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`),
  'UTF-16': (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
  'big-endian UTF-16 without a mark': (text) => Buffer.from(text, 'utf16le').swap16(),
  'after a hole': (text) => Buffer.from('\0'.repeat(100) + text),
}
const nameIn = (table: object) => fc.constantFrom(...Object.keys(table))
const linesOf = (records: object[]) => records.map((each) => JSON.stringify(each))

test('any form, encoding and chunking gives the same records', () => {
  const property = fc.property(
    anyRecords,
    nameIn(FORMS),
    nameIn(ENCODINGS),
    anyChunkSizes,
    (records, form, encoding, sizes) => {
      const { items, notices } = read(ENCODINGS[encoding](FORMS[form](linesOf(records))), sizes)
      expect([items.map((item) => item.record ?? item.text), notices]).toEqual([records, []])
    },
  )
  fc.assert(property, seeded(150))
})

test('so does one form within another', () => {
  const property = fc.property(anyRecords, nameIn(LINE_FORMS), nameIn(LINE_FORMS), (records, inner, outer) => {
    fc.pre(!(inner.startsWith('CRI') && outer.startsWith('CRI')))
    const lines = [line('first'), ...LINE_FORMS[inner](linesOf(records)).trimEnd().split('\n')]
    expect(
      read(LINE_FORMS[outer](lines))
        .items.slice(1)
        .map((item) => item.record ?? item.text),
    ).toEqual(records)
  })
  fc.assert(property, seeded(50))
})

const anyDamage = fc.record({
  at: fc.nat(),
  removed: fc.oneof(fc.nat(3), fc.nat(300)),
  inserted: fc.oneof(fc.string({ unit: fc.constantFrom(...'{}[]",:\\ \n\0a1\xff'), maxLength: 4 }), fc.constant('')),
})
type Damage = typeof anyDamage extends fc.Arbitrary<infer Value> ? Value : never
const damage = (text: string, { at, removed, inserted }: Damage, keptAtEnd = 0): string => {
  const start = at % (text.length - keptAtEnd)
  return text.slice(0, start) + inserted + text.slice(Math.min(start + removed, text.length - keptAtEnd))
}
const SEPARATE = [
  ...Object.keys(LINE_FORMS),
  'jq .',
  'Docker json-file through jq .',
  'CSV',
  'logfmt',
  'journalctl -o cat, split',
]

test('damage to one entry loses no other', () => {
  const property = fc.property(
    anyRecords,
    fc.constantFrom(...SEPARATE),
    fc.nat(),
    anyDamage,
    anyChunkSizes,
    (records, form, which, how, sizes) => {
      const victim = which % records.length
      const entries = linesOf(records).map((text, at) => {
        const bytes = Buffer.from(FORMS[form]([text])).toString('latin1')
        return at === victim ? damage(bytes, how, 1) : bytes
      })
      const log = Buffer.from(file('start of log') + entries.join(''), 'latin1')
      expect(read(log, sizes).records).toEqual(expect.arrayContaining(records.filter((_, at) => at !== victim)))
    },
  )
  fc.assert(property, seeded(150))
})

test('damage to one element of an array loses no other', () => {
  const LAYOUTS: Record<string, [wrap: (text: string) => string, open: string, comma: string, close: string]> = {
    compact: [(text) => text, '[', ',', ']'],
    lines: [(text) => text, '[\n', ',\n', '\n]'],
    indented: [(text) => JSON.stringify(JSON.parse(text), null, 2).replace(/[^\n]+/g, '  $&'), '[\n', ',\n', '\n]'],
    envelopes: [(message) => JSON.stringify({ timestamp: START, message }), '{"events":[', ',', ']}'],
  }
  const property = fc.property(anyRecords, nameIn(LAYOUTS), fc.nat(), anyDamage, (records, layout, which, how) => {
    const [wrap, open, comma, close] = LAYOUTS[layout]
    const victim = which % records.length
    const elements = linesOf(records).map((text, at) => (at === victim ? damage(wrap(text), how) : wrap(text)))
    const { records: found } = read(open + elements.join(comma) + close)
    expect(found).toEqual(expect.arrayContaining(records.filter((_, at) => at !== victim)))
  })
  fc.assert(property, seeded(150))
})

test('any damage to any form leaves items that are what they say', () => {
  const property = fc.property(
    anyRecords,
    nameIn(FORMS),
    fc.array(anyDamage, { maxLength: 8 }),
    anyChunkSizes,
    fc.constantFrom(300, 1 << 20),
    (records, form, damages, sizes, limit) => {
      const log = damages.reduce((text, how) => damage(`${text} `, how), FORMS[form](linesOf(records)))
      for (const item of read(log, sizes, { limit }).items) {
        if (item.foreign) continue
        expect(item.text).not.toContain('\n')
        if (item.record) expect(JSON.parse(item.text)).toEqual(item.record)
      }
    },
  )
  fc.assert(property, seeded(100))
})
