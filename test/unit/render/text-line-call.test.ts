// Holds the way from a call straight to a text line to the general one: a record, and then the renderer.
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { limitsOf } from '../../../src/core/settings.js'
import type { Encoding } from '../../../src/encode/encoding.js'
import type { Entry, Origin } from '../../../src/encode/entry.js'
import { TextLineWriter } from '../../../src/encode/fast/text-line.js'
import { writeCall } from '../../../src/encode/fast/text-line-call.js'
import { describeInNode } from '../../../src/encode/node-kinds.js'
import { snapshot } from '../../../src/encode/snapshot.js'
import { lineOf } from '../../../src/platform/line.js'
import { createRenderer } from '../../../src/render/line.js'
import { showInText } from '../../../src/render/pieces.js'
import { TIME } from './records.js'

const encoding: Encoding = { source: () => ({ pid: 1, hostname: 'host' }), describe: describeInNode, showInText }
const ORIGIN: Origin = { namespace: 'app', limits: limitsOf({}), logger: {}, formatters: () => ({}) }

function entry(fields: Partial<Entry>, origin?: Partial<Origin>): Entry {
  return { origin: { ...ORIGIN, ...origin }, time: TIME, diff: 3, ...fields } as Entry
}

/** The line of a call, and whether it was made without a record. */
function written(call: Entry, useColors = false): { text: string; direct: boolean } {
  let direct = true
  const line = writeCall(encoding, call, new TextLineWriter('pretty', { useColors }), (record) => {
    direct = false
    return lineOf(createRenderer('pretty', { useColors })(record))
  })
  return { text: line.bytes.toString('utf8', 0, line.length), direct }
}

function agrees(call: Entry, useColors = false): boolean {
  const { text, direct } = written(call, useColors)
  expect(text).toBe(`${createRenderer('pretty', { useColors })(snapshot(encoding, call))}\n`)
  return direct
}

const text = fc.string({ unit: fc.constantFrom(...'abc 019é"'), maxLength: 30, size: 'max' })
const plain = fc.oneof(text, fc.double(), fc.integer(), fc.date(), fc.constantFrom(true, null, undefined, -0))
const rare = fc.constantFrom("it's", 'a\nb', 10n, new Map([[1, 2]]), { toJSON: () => 1 }, Object.create(null))
const { object, value } = fc.letrec<{ object: object; value: unknown }>((tie) => ({
  object: fc.oneof(
    fc.array(tie('value'), { maxLength: 7 }),
    fc.dictionary(fc.constantFrom('a', 'id', 'aLongerName'), tie('value'), { noNullPrototype: true }),
  ),
  value: fc.oneof(
    { maxDepth: 3 },
    { weight: 30, arbitrary: plain },
    { weight: 15, arbitrary: tie('object') },
    { weight: 1, arbitrary: rare },
  ),
}))

test('a value call gives the very line of the renderer, mostly without a record', () => {
  const calls = fc.record(
    { value, caption: text, context: fc.record({ id: value }, { noNullPrototype: true }) },
    { requiredKeys: ['value'] },
  )
  const samples = fc.sample(calls, { seed: 1, numRuns: 150 })
  expect(samples.filter((fields, at) => agrees(entry(fields), at % 2 === 0)).length).toBeGreaterThan(90)
})

test('so does a text call, whatever its directives and arguments', () => {
  const pair = fc.oneof(
    { weight: 4, arbitrary: fc.tuple(fc.constantFrom('%o', '%O', '\n%O '), object) },
    { weight: 2, arbitrary: fc.tuple(fc.constant(' %s'), text) },
    { weight: 2, arbitrary: fc.tuple(fc.constantFrom('%d ', '%d0'), fc.oneof(fc.double(), fc.constant(-0))) },
    { weight: 1, arbitrary: fc.tuple(fc.constantFrom('%s', '%d', '%o', '%j', '%%', '%x', '%'), value) },
  )
  const calls = fc.tuple(fc.array(pair, { maxLength: 3 }), fc.array(fc.oneof(text, object, value), { maxLength: 2 }))
  const direct = fc.sample(calls, { seed: 2, numRuns: 200 }).filter(([pairs, appended], at) => {
    const parts = [pairs.map(([directive]) => directive).join(''), ...pairs.map(([, part]) => part), ...appended]
    return agrees(entry({ parts: at % 9 ? parts : parts.slice(0, -1) }), at % 2 === 0)
  })
  expect(direct.length).toBeGreaterThan(50)
})

test.each<[string, Partial<Entry>, Partial<Origin>?]>([
  ['redaction', { parts: ['/a?password=s'] }, { limits: limitsOf({ redact: ['password'] }) }],
  [
    'a small limit',
    { parts: ['a', { b: 'x'.repeat(990), c: 'x'.repeat(990) }] },
    { limits: limitsOf({ maxBytes: 4096 }) },
  ],
  ['a low depth', { value: [[1]] }, { limits: limitsOf({ depth: 0 }) }],
  ['hidden keys', { value: [1] }, { limits: limitsOf({ showHidden: true }) }],
  ['a formatter', { parts: ['%s', 'a'] }, { formatters: () => ({ s: () => 'mine' }) }],
  ['compat', { parts: ['a', [1]] }, { compat: true }],
  ['a format', { value: 1, formatted: 'one' }],
  ['a caller', { value: 1, caller: 'a.js:1:1' }],
])('a call with %s goes through a record', (_name, fields, origin) => {
  expect(agrees(entry(fields, origin), true)).toBe(false)
})

test('getters run once and in order, also if the line is given up after them', () => {
  let runs = 0
  const counted = () => ({
    get n() {
      return ++runs
    },
  })
  const call = entry({ context: counted(), parts: ['%o %s', counted(), '抹', counted()] })
  expect(written(call)).toEqual({ text: '  app { n: 2 } 抹 { n: 3 } { n: 1 } +3ms\n', direct: false })
})

test('a getter that logs does not disturb the line that it is part of', () => {
  const value = {
    before: 1,
    get inner() {
      return written(entry({ value: { other: 2 } })).direct
    },
  }
  expect(written(entry({ value })).text).toBe('  app { before: 1, inner: true } +3ms\n')
})
