import fc from 'fast-check'
import { expect, test } from 'vitest'
import { allows, formatFilter, matches, parseFilter } from '../../../src/record/patterns.js'

test.each([
  ['app', 'app', true],
  ['app', 'apple', false],
  ['*', '', true],
  ['a.c', 'abc', false],
  ['app:*', 'app:db:pool', true],
  ['*:db', 'app:db:pool', false],
  ['ab*ba', 'abba', true],
  ['ab*ba', 'aba', false],
  ['a*b*b', 'ab', false],
  ['a*b*c*d', 'acbd', false],
])('%s against %s is %s', (pattern, name, expected) => {
  expect(matches(pattern, name)).toBe(expected)
})

test('a pattern matches what the same regular expression does', () => {
  const text = (letters: string) => fc.string({ unit: fc.constantFrom(...letters), maxLength: 6 })
  const agrees = (pattern: string, name: string) =>
    matches(pattern, name) === new RegExp(`^${pattern.replaceAll('*', '.*')}$`).test(name)
  fc.assert(fc.property(text('ab*'), text('ab'), agrees), { seed: 1, numRuns: 3000 })
})

test('a list is split on commas and white space, and is written back with its exclusions last', () => {
  const filter = parseFilter(' -a:b,a:*\n c,, ')
  expect(filter).toEqual({ includes: ['a:*', 'c'], excludes: ['a:b'] })
  expect(formatFilter(filter)).toBe('a:*,c,-a:b')
})

test('an exclusion wins, wherever it stands', () => {
  expect(['-a:b,a:*', 'a:*,-a:b'].map((list) => allows(parseFilter(list), 'a:b'))).toEqual([false, false])
})

test('app:* includes app, except by the exact rules of npm debug', () => {
  const filter = parseFilter('app:*')
  expect([allows(filter, 'app'), allows(filter, 'app', true), allows(filter, 'apple')]).toEqual([true, false, false])
})
