import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { parseFlags } from '../../../src/cli/flags.js'
import { createSelector } from '../../../src/cli/select.js'
import { file, line, read, seeded } from './logs.js'

const select = (args: string[], ...lines: string[]) => createSelector(parseFlags(args))(read(file(...lines)).items)

const USER = { value: { id: 'abc', user: { name: 'Ada' } }, standIns: [{ path: ['value', 'id'], name: 'ObjectId' }] }
const FAILED = {
  msg: '◂ load 1.0ms',
  span: { id: 1, name: 'load' },
  duration: 1,
  error: { $js: 'Error', name: 'TypeError', message: 'no cart', fields: { code: 7 } },
}
const PROMISE = { value: { $js: 'Promise', name: 'Promise', state: 'fulfilled', result: { id: 1 } } }
const MAP = { value: { $js: 'Map', name: 'Headers', size: 1, entries: [['host', 'a.test']] } }
const GRAPH = { value: { author: { name: 'Ada' }, posts: [{ by: { $js: 'ref', path: '.author' } }] } }

test.each<[string, object, boolean]>([
  ["--grep=ObjectId 'abc'", USER, true],
  ['--grep=TypeError: no cart', FAILED, true],
  ['--grep=same as .author', GRAPH, true],
  ['--grep=very bad', { msg: 'very \x1b[31mbad\x1b[0m' }, true],
  ['--grep=standIn', USER, false],
  ['--where=value.id=abc', USER, true],
  ['--where=value.id.name=ObjectId', USER, true],
  ['--where=value.user.name=Grace', USER, false],
  ['--where=error.code=7', FAILED, true],
  ['--where=span.name=load', FAILED, true],
  ['--where=value.id=1', PROMISE, true],
  ['--where=value.host=a.test', MAP, true],
  ['--where=value[0]=8', { value: { $js: 'Set', name: 'Set', size: 1, items: [8] } }, true],
  ['--where=value.a=undefined', { value: { a: { $js: 'undefined' } } }, true],
  ['--where=value.a=undefined', { value: {} }, false],
  ['--where=value.a.b=1', { value: { 'a.b': 1 } }, true],
  ['--where=value.posts[0].by.name=Ada', GRAPH, true],
  ['--where=value.b=a.test', { value: { 'a b': MAP.value, b: { $js: 'ref', path: '["a b"].get("host")' } } }, true],
  ['--where=value.a.b=1', { value: { a: { $js: 'ref', path: '.a' } } }, false],
])('%s on %j: %s', (flag, fields, isSelected) => {
  expect(select([flag], line(fields))).toHaveLength(isSelected ? 1 : 0)
})

test('--grep sees the label, and ^ still stands for the start of the namespace', () => {
  const log = [`api | ${line('a')}`, `worker | ${line('b')}`]
  expect(select(['--grep=^worker'], ...log)).toMatchObject([{ label: 'worker | ' }])
  expect(select(['--grep=^app a'], ...log)).toMatchObject([{ label: 'api | ' }])
})

describe('context', () => {
  /** In `log`, a letter is a record with that text, a capital one of the namespace `hidden`, and a digit another line. */
  function around(args: string, log: string): string {
    const lines = [...log].map((name) => (/\d/.test(name) ? name : line(name, 0, /[A-Z]/.test(name) ? 'hidden' : 'n')))
    const items = select(args.split(' '), ...lines)
    return items.map(({ record, text, startsGroup }) => (startsGroup ? '-' : '') + (record?.msg ?? text)).join('')
  }

  test.each([
    ['--grep x -A 1', 'axbcxd', 'xb-xd'],
    ['--grep x -B2', 'abcxdex', 'bcxdex'],
    ['--grep x -C1 -A0', 'axbcxd', 'ax-cx'],
    ['--grep x -C 0', 'xxax', 'xx-x'],
    ['--where msg=x -C 1', 'a1b2x3c4d', 'b2x3c'],
    ['--grep 2 -C 1', 'ab123cd', 'b123c'],
    ['--grep x -C 1 --filter n', 'abAxBcd', 'bxc'],
    ['--grep 3 -C 1', '12345', '234'],
  ])('%s on %s shows %s', (args, log, shown) => {
    expect(around(args, log)).toBe(shown)
  })

  test('is every record within reach of a match', () => {
    const anyLog = fc.string({ unit: fc.constantFrom('a', 'a', 'b', 'x'), maxLength: 30, size: 'max' })
    const property = fc.property(anyLog, fc.nat(3), fc.nat(3), (log, before, after) => {
      const near = [...log].map((name, at) =>
        log.slice(Math.max(0, at - after), at + before + 1).includes('x') ? name : ' ',
      )
      expect(around(`--where msg=x -B${before} -A${after}`, log)).toBe(near.join('').trim().replace(/ +/g, '-'))
    })
    fc.assert(property, seeded(40))
  })
})
