import { expect, test } from 'vitest'
import type { Change, DebugRecord } from '../../../src/record/record.js'
import { textOfChanges } from '../../../src/render/changes.js'
import { createRenderer } from '../../../src/render/line.js'
import type { RenderOptions } from '../../../src/render/options.js'
import { record, times, uncolored } from './records.js'

const price = { path: 'lines[4].cents', from: 1004, to: 904 }

function pretty(changes: readonly Change[], options?: RenderOptions): string {
  const fields = { caption: 'promos', msg: textOfChanges(changes), changes }
  return createRenderer('pretty', { time: 'none', width: 80, ...options })(record(fields))
}

test.each<[Change[], string]>([
  [[], 'no changes'],
  [[price], 'lines[4].cents: 1004 → 904'],
  [[{ path: '', from: null, to: 'a' }], "null → 'a'"],
  [[{ path: 'coupon', to: { code: 'X' } }], "coupon: added { code: 'X' }"],
  [[{ path: 'tags[0]', from: null }], 'tags[0]: removed null'],
  [[{ path: 'a\nb' }], 'a\\nb: changed'],
  [[price, { path: 'paid', to: false }], '2 changes\nlines[4].cents: 1004 → 904\npaid: added false'],
])('%j reads %j', (changes, text) => {
  expect(textOfChanges(changes)).toBe(text)
  expect(pretty(changes)).toBe(`  app « promos » ${text.replaceAll('\n', '\n  app │ ')}`)
})

test('values are coloured and wrapped as others are', () => {
  expect(pretty([price], { useColors: true })).toMatch(/\x1b\[38;5;130m1004.* → \x1b\[38;5;130m904/)
  const lines = uncolored(pretty([{ path: 'a', to: times(3, () => 'x'.repeat(40)) }])).split('\n')
  expect(lines).toHaveLength(5)
})

test('a fold keeps whole changes, and counts the others', () => {
  const lines = pretty(
    times(500, () => price),
    { lines: 10 },
  ).split('\n')
  expect([lines[0], lines[8], lines[9]]).toEqual([
    '  app « promos » 500 changes',
    '  app │ lines[4].cents: 1004 → 904',
    '  app │ … 492 more changes',
  ])
})

test.each([[null], ['text'], [[null]], [[{ path: 1 }]]])(
  'with %j as its changes, a record shows its msg',
  (changes) => {
    const fields = { msg: 'as text', changes } as Partial<DebugRecord>
    expect(createRenderer('plain', { time: 'none' })(record(fields))).toBe('app as text')
  },
)
