import { expect, test } from 'vitest'
import type { Json, JsonObject } from '../../../src/record/record.js'
import { Layout } from '../../../src/render/layout.js'
import { createRenderer } from '../../../src/render/line.js'
import { ScreenLayout } from '../../../src/render/screen-layout.js'
import { show } from '../../../src/render/value.js'
import { record, uncolored } from './records.js'

const ADA = { id: 1, name: 'Ada', active: true }
const MATCHA = { active: null, name: '抹茶', id: 200 }

const onScreen = (value: Json, width = 30, colored = false) => show(value, new ScreenLayout(width, colored))
const isTable = (value: Json, width?: number) => onScreen(value, width).includes('─')
const instance = (name: string, fields: JsonObject) => ({ $js: 'instance', name, fields })

test('rows are aligned, with their places counted across a gap', () => {
  const rows = [ADA, { $js: 'cut', more: 98, unit: 'items' }, MATCHA]
  expect(onScreen(rows).split('\n')).toEqual([
    '[',
    '   #   id  name    active',
    '  ──  ───  ──────  ──────',
    "   0    1  'Ada'   true",
    '  … 98 more items',
    "  99  200  '抹茶'  null",
    ']',
  ])
  expect(uncolored(onScreen(rows, 30, true))).toBe(onScreen(rows))
  expect(onScreen(rows, 30, true)).toContain("\x1b[38;5;28m'Ada'")
})

test('a table is drawn from where a row would break, down to where its columns fit', () => {
  const rows = [ADA, ADA]
  const widths = Array.from({ length: 60 }, (_, width) => width).filter((width) => isTable(rows, width))
  const widest = widths.at(-1) as number
  expect(show(rows, new Layout(widest, false))).toContain('{\n')
  expect(show(rows, new Layout(widest + 1, false))).not.toContain('{\n')
  expect(onScreen(rows, widths[0]).split('\n')[1]).toBe('  id  name   active')
  expect(widths[0]).toBe('  id  name   active'.length)
})

test('decimal points stand above each other', () => {
  const lines = onScreen([1.25, 300].map((id) => ({ ...ADA, id }))).split('\n')
  expect(lines.slice(3, 5)).toEqual(["  0    1.25  'Ada'  true", "  1  300     'Ada'  true"])
})

test('the class of the rows and of the list is named', () => {
  const items = [instance('User', ADA), { $js: 'standIn', name: 'User', value: ADA }]
  expect(onScreen({ $js: 'array', name: 'Result', size: 2, items })).toMatch(/^Result\(2\) \[\n {2}each row: User\n.*#/)
})

test('a cell may be any value that holds no others', () => {
  const cells = [{ $js: 'standIn', name: 'Id', value: 'a' }, { $js: 'redacted' }, [], {}]
  expect(
    isTable(
      cells.map((id) => ({ ...ADA, id })),
      34,
    ),
  ).toBe(true)
})

test.each<[string, Json]>([
  ['one row', [ADA]],
  ['a missing key', [ADA, { id: 1, name: 'Ada' }]],
  ['a further key', [ADA, { ...ADA, x: 1 }]],
  ['another key', [ADA, { id: 1, name: 'Ada', x: 1 }]],
  ['a nested value', [ADA, { ...ADA, id: [1] }]],
  ['a cell of two lines', [ADA, { ...ADA, id: { $js: 'xml', text: 'a\nb' } }]],
  ['an item that is no object', [ADA, ADA, 1]],
  ['two classes', [ADA, instance('User', ADA)]],
  ['named properties', { $js: 'array', name: 'Array', size: 2, items: [ADA, ADA], fields: { count: 2 } }],
])('a list with %s is no table', (_name, value) => {
  expect(isTable(value)).toBe(false)
})

test('rows that lack fields are no table', () => {
  const row = { ...ADA, '$js:…': { $js: 'cut', more: 2, unit: 'fields' } }
  expect(isTable([row, row], 45)).toBe(false)
})

test('only the pretty format with a width has tables', () => {
  const row = { ...ADA, customer: 'Ada Lovelace', address: 'London', comment: 'none' }
  const has = (format: 'pretty' | 'plain', width?: number) =>
    createRenderer(format, { width })(record({ value: [row, row] })).includes('─')
  expect([has('pretty', 80), has('pretty'), has('plain', 80)]).toEqual([true, false, false])
})
