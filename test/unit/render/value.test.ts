import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import type { Json } from '../../../src/record/record.js'
import { Layout } from '../../../src/render/layout.js'
import { FLAT } from '../../../src/render/pen.js'
import { show } from '../../../src/render/value.js'
import { times, uncolored } from './records.js'

const cut = (more: number, unit: string) => ({ $js: 'cut', more, unit })
const error = (members: object) => ({ $js: 'Error', name: 'Error', message: 'no', ...members })

test.each<[Json, string]>([
  [[null, true, 1.5, '', [], {}], "[ null, true, 1.5, '', [], {} ]"],
  [["it's", `'"`, 'a\\b\n\x1b\u202e\ud800'], `[ "it's", '\\'"', 'a\\\\b\\n\\x1B\\u202E\\uD800' ]`],
  [{ a_1: 1, 'a-b': 2, $$js: 3, '$js:Symbol(\n)': 4 }, "{ a_1: 1, 'a-b': 2, '$js': 3, [Symbol(\\n)]: 4 }"],
  [{ a: 1, '$js:…': cut(1, 'fields') }, '{ a: 1, … 1 more field }'],
  [{ ...cut(2, 'fields'), name: 'User' }, '[User … 2 more fields]'],
  [{ ...cut(9, 'characters'), text: 'ab' }, "'ab'… 9 more characters"],
  [{ $js: 'text', text: { ...cut(9, 'characters'), text: 'ab' } }, 'ab… 9 more characters'],
  [{ $js: 'ref', path: '.author' }, '[same as .author]'],
  [{ $js: 'standIn', name: 'Id', value: 'abc' }, "Id 'abc'"],
  [{ $js: 'standIn', name: 'User', value: { id: 1 } }, 'User { id: 1 }'],
  [{ $js: 'Promise', name: 'Promise', state: 'pending' }, 'Promise { <pending> }'],
  [{ $js: 'Promise', name: 'Promise', state: 'fulfilled' }, 'Promise { <fulfilled> }'],
  [{ $js: 'Promise', name: 'Promise', state: 'fulfilled', result: null, text: 'old' }, 'Promise { null }'],
  [{ $js: 'Promise', name: 'Promise', state: 'rejected', result: error({}) }, 'Promise { <rejected> [Error: no] }'],
  [{ $js: 'Promise', name: 'Promise', text: '4' }, 'Promise { 4 }'],
  [{ $js: 'Promise', name: 'Promise' }, 'Promise { <unknown> }'],
  [{ $js: 'opaque', name: 'Map Iterator', items: ['a', cut(2, 'items')] }, "Map Iterator { 'a', … 2 more items }"],
  [{ $js: 'opaque', name: 'Set Iterator', items: [] }, 'Set Iterator {}'],
  [{ $js: 'opaque', name: 'WeakSet' }, 'WeakSet { <items unknown> }'],
  [{ $js: 'Date', name: 'Day', value: '2026', fields: { zone: 1 } }, 'Day 2026 { zone: 1 }'],
  [{ $js: 'Date', value: null }, 'Invalid Date'],
  [{ $js: 'function', type: 'class', name: 'A' }, '[class A]'],
  [{ $js: 'function', type: 'class', name: 'A', extends: 'Base' }, '[class A extends Base]'],
  [{ $js: 'function', type: 'Function', name: '' }, '[Function (anonymous)]'],
  [{ $js: 'binary', name: 'Buffer', size: 3, hex: '6869' }, '<Buffer 68 69 … 1 more byte>'],
  [{ $js: 'Map', name: 'Map', size: 2, entries: [[1, 2], cut(1, 'items')] }, 'Map(2) { 1 => 2, … 1 more item }'],
  [{ $js: 'array', name: 'Array', size: 1, items: [1], fields: { x: 2 } }, '[ 1, x: 2 ]'],
  [{ $js: 'holes', count: 1 }, '<1 empty item>'],
  [{ $js: 'future', a: 1 }, "{ '$js': 'future', a: 1 }"],
  [{ $js: 'Set', items: 1 }, "{ '$js': 'Set', items: 1 }"],
])('%j reads %s', (value, expected) => {
  expect(show(value, FLAT)).toBe(expected)
})

test.each<[object, string]>([
  [{ stack: 'Error: no\n    at f' }, 'Error: no\n    at f'],
  [{ class: 'HttpError', stack: 'Error: no\n    at f' }, 'HttpError: no\n    at f'],
  [{ class: 'Timeout' }, '[Timeout Error: no]'],
  [{ class: 'BadInput', name: 'TypeError' }, '[BadInput [TypeError]: no]'],
  [{ name: 'Late', stack: 'Error: no\n    at f' }, 'Late: no\n    at f'],
  [{ stack: 'Error: before\n    at f' }, 'Error: no\n    at f'],
  [{ stack: 'f@a.js:1' }, 'Error: no\nf@a.js:1'],
  [{ fields: { code: 1 }, cause: null }, '[Error: no] { code: 1, [cause]: null }'],
])('an error with %j reads %j', (members, expected) => {
  expect(show(error(members), FLAT)).toBe(expected)
})

test('no member of any tag puts a control character on the screen, or throws', () => {
  const kinds =
    'number bigint symbol Date function binary text thrown ref holes boxed standIn instance Set Map opaque Promise Error cut'
  const members = 'name value text path type hex size count state class message stack more unit items entries fields'
  const member = fc.constantFrom<Json>('\x1b[2J\r', 1, null, ['\x9b'], { '\x07': 1 })
  const tags = fc.dictionary(fc.constantFrom(...members.split(' ')), member, { minKeys: 8 })
  const property = fc.property(tags, (tag) => {
    expect(
      kinds
        .split(' ')
        .map(($js) => show({ ...tag, $js }, FLAT))
        .join(),
    ).not.toMatch(/[\0-\t\v-\x1f\x7f-\x9f]/)
  })
  fc.assert(property, { seed: 1, numRuns: 40 })
})

test('a value that is nested deeper than the stack ends in a mark', () => {
  expect(show(JSON.parse(`${'['.repeat(5000)}${']'.repeat(5000)}`), FLAT)).toContain('[ … ]')
})

describe('a layout', () => {
  const laidOut = (value: Json, width: number, colored = false) => show(value, new Layout(width, colored))

  test.each([false, true])('breaks what would reach the last column, colour %s', (colored) => {
    const value = { a: 1, b: 'two' }
    expect(uncolored(laidOut(value, 19, colored))).toBe("{ a: 1, b: 'two' }")
    expect(uncolored(laidOut(value, 18, colored))).toBe("{\n  a: 1,\n  b: 'two'\n}")
  })

  test('counts the key and the class in front of a member', () => {
    const value = { key: { $js: 'standIn', name: 'User', value: { a: 1 } }, b: 'makes it long' }
    expect(laidOut(value, 21)).toContain('\n  key: User { a: 1 },')
    expect(laidOut(value, 20)).toContain('\n  key: User {\n    a: 1\n  },')
  })

  test('counts two columns for a wide character', () => {
    expect([laidOut(['抹茶✅'], 13), laidOut(['抹茶✅'], 12)]).toEqual(["[ '抹茶✅' ]", "[\n  '抹茶✅'\n]"])
  })

  test('breaks a string at its newlines only if it is too long', () => {
    expect([laidOut('one\ntwo', 20), laidOut('one\ntwo', 6)]).toEqual(["'one\\ntwo'", "'one\\n' +\n  'two'"])
  })

  test('indents the lines of a stack', () => {
    expect(laidOut([error({ stack: 'Error: no\n    at f' })], 80)).toBe('[\n  Error: no\n      at f\n]')
  })

  test('sets seven short items in columns, numbers flush right, and gives a mark its own row', () => {
    expect(laidOut([1, 20, 300, 4, cut(5, 'items'), 6, 7], 18)).toBe(
      '[\n    1,  20, 300,\n    4,\n  … 5 more items,\n    6,   7\n]',
    )
    expect(laidOut(['a', 'bb', 'c', 'd', 'e', 'f', 'g'], 26)).toBe("[\n  'a',  'bb', 'c',  'd',\n  'e',  'f',  'g'\n]")
    const six = times(6, () => 1000)
    expect(laidOut(six, 20).split('\n')).toHaveLength(8)
  })
})
