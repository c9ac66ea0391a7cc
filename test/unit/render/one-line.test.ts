import fc from 'fast-check'
import { expect, test } from 'vitest'
import type { DebugRecord } from '../../../src/record/record.js'
import { createRenderer } from '../../../src/render/line.js'
import { createTerminalRenderer } from '../../../src/render/terminal.js'
import { message, plainData, record, times } from './records.js'

const wide = { a: 'x'.repeat(50), b: 'y'.repeat(50) }
const flat = `{ a: '${wide.a}', b: '${wide.b}' }`
const error = { $js: 'Error', name: 'Error', message: 'no', stack: 'Error: no\n    at f (a.js)', fields: { code: 1 } }

test.each<[string, Partial<DebugRecord>, string]>([
  ['a wide value', { value: wide }, flat],
  ['a wide value in a message', message('got ', [wide, 'O']), `got ${flat}`],
  ['a message of lines', { msg: 'a\r\nb' }, 'a\\r\\nb'],
  ['a stack', { value: error }, 'Error: no\\n    at f (a.js) { code: 1 }'],
  ['a long list', { value: times(50, () => 10) }, `[ ${times(50, () => 10).join(', ')} ]`],
])('%s stays on its line', (_name, fields, text) => {
  expect(createRenderer('plain', { oneLine: true, time: 'none' })(record(fields))).toBe(`app ${text}`)
})

test('so does any record in either format, also when it is folded', () => {
  const text = fc.tuple(fc.constantFrom('word ', 'a\n'), fc.nat(100)).map(([piece, n]) => piece.repeat(n))
  const value = fc.oneof(
    plainData(text, text),
    fc.constant(error),
    text.map((text) => ({ $js: 'xml', text })),
  )
  const property = fc.property(value, text, fc.boolean(), fc.boolean(), (given, msg, useColors, colorWholeLine) => {
    const options = { oneLine: true, useColors, colorWholeLine }
    const renderers = [
      createRenderer('plain', options),
      createTerminalRenderer({ ...options, width: 60 }, { lines: 6 }),
    ]
    for (const render of renderers) {
      for (const fields of [
        { value: given, caption: msg },
        { ...message(msg, [given, 'O']), context: { given } },
      ]) {
        expect(render(record(fields))).not.toContain('\n')
      }
    }
  })
  fc.assert(property, { seed: 1, numRuns: 40 })
})
