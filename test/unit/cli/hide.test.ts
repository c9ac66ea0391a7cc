import { expect, test } from 'vitest'
import { hide, parseHiddenPath } from '../../../src/cli/hide.js'
import { textOf } from '../../../src/cli/select.js'
import { isRecord } from '../../../src/record/is-record.js'
import type { DebugRecord } from '../../../src/record/record.js'
import { line, read } from './logs.js'

const hidden = (path: string, text: string) => hide(read(text).items[0], parseHiddenPath(path))
const USER = { id: 7, key: 'SECRET' }
const ENTRIES = Object.entries(USER)

test.each<[string, object, string]>([
  ['value.key', { value: USER }, '{ id: 7 }'],
  ['value.key', { value: { $js: 'instance', name: 'User', fields: USER } }, 'User { id: 7 }'],
  [
    'value.key',
    { value: { $js: 'Map', name: 'Map', size: 2, entries: ENTRIES } },
    "Map(2) { 'id' => 7, … 1 more item }",
  ],
  ['value.a.b', { value: { 'a.b': 'SECRET', c: 1 } }, '{ c: 1 }'],
  ['value[*].key', { value: [USER, USER] }, '[ { id: 7 }, { id: 7 } ]'],
  ['value[0]', { value: ['SECRET', 2] }, '[ … 1 more item, 2 ]'],
  ['value', { caption: 'c', value: USER }, '« c »'],
  ['context.key', { msg: 'hi', context: USER }, 'hi { id: 7 }'],
  ['key', { msg: 'hi', context: { key: 'SECRET' } }, 'hi'],
  ['args[0].key', { msg: "a { id: 7, key: 'SECRET' } b", args: [USER], argsAt: [[2, 26, 'o']] }, 'a { id: 7 } b'],
  ['args[0].key', { msg: `a ${JSON.stringify(USER)}`, args: [USER], argsAt: [null] }, 'a {"id":7}'],
  ['args', { msg: "a { id: 7, key: 'SECRET' }", args: [USER], argsAt: [[2, 26, 'o']] }, 'a …'],
  ['changes[*].from', { msg: "key: 'SECRET' → 1", changes: [{ path: 'key', from: 'SECRET', to: 1 }] }, 'key: added 1'],
  ['hostname', { msg: 'hi', hostname: 'SECRET' }, 'hi'],
])('--hide %s on %j', (path, fields, shown) => {
  const { text, record } = hidden(path, line(fields))
  expect(textOf(record as DebugRecord)).toBe(`app ${shown}`)
  expect(text).not.toContain('SECRET')
  expect(isRecord(JSON.parse(text))).toBe(true)
})

const PINO = 'api | {"level":30,"time":1766318400000,"key":"SECRET","msg":"hi"}'
const HEAD = 'api | 2025-12-21T12:00:00.000Z app'

test.each([
  ['key', PINO, PINO.replace('"key":"SECRET",', '')],
  ['context.key', PINO, PINO.replace('"key":"SECRET",', '')],
  ['context', PINO, PINO.replace('"key":"SECRET",', '')],
  ['context.key', `${HEAD} hi { id: 7, key: 'SECRET' }`, `${HEAD} hi { id: 7 }`],
  ['value.key', `${HEAD} { id: 7, key: 'SECRET' }`, `${HEAD} { id: 7 }`],
])("--hide %s on another logger's %s", (path, text, shown) => {
  const item = hidden(path, text)
  expect(item.text).toBe(shown)
  expect(JSON.stringify(item)).not.toContain('SECRET')
})

test('a record without the field stays the same', () => {
  const [item] = read(line({ value: USER })).items
  expect(hide(item, ['value', 'other'])).toBe(item)
})

test.each(['time', 'namespace', 'span.id', '', 'a,b'])('--hide %j is refused', (path) => {
  expect(() => parseHiddenPath(path)).toThrow()
})
