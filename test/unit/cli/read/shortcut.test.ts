import fc from 'fast-check'
import { expect, test } from 'vitest'
import { parseFlags } from '../../../../src/cli/flags.js'
import type { Item } from '../../../../src/cli/item.js'
import { merge } from '../../../../src/cli/merge.js'
import { parseJson } from '../../../../src/cli/read/json-scanner.js'
import { createRecordMatcher } from '../../../../src/cli/read/record-pattern.js'
import { createShortcut } from '../../../../src/cli/read/shortcut.js'
import { createSelector } from '../../../../src/cli/select.js'
import { isRecord } from '../../../../src/record/is-record.js'
import { file, line, read, START, seeded } from '../logs.js'
import { cri, docker } from './forms.js'

const VALUES = ['r7', 'r77', 'a/b', 'é語', 'say "hi"', 'a\nb', '', 'a.*', '90', 90, 0, 0.5, 1e21, true, null]
const anyFields = fc.oneof(
  fc
    .constantFrom(...VALUES)
    .chain((id) =>
      fc.constantFrom<object>(
        { context: { id }, msg: 'text' },
        { value: { id } },
        { value: { id: [id] } },
        { value: { id: { $js: 'boxed', name: 'String', value: id } } },
        { value: { $js: 'Map', name: 'Map', size: 1, entries: [['id', id]] } },
      ),
    ),
  fc.constantFrom<object>(
    { value: { id: { $js: 'undefined' } } },
    { value: { id: 'x' }, standIns: [{ path: ['value', 'id'], name: 'Id' }] },
    { msg: '[ 1 ]', args: [[1]], argsAt: [[0, 5, 'O'], null] },
    { span: { id: 2, parent: 1, name: 'a' }, duration: 1.5, error: { id: 90 }, msg: 'end', history: true },
    { msg: 'no\n    at f (a.js:1:2)' },
    { value: [{ $js: 'Error', name: 'E', message: '' }], trace_id: 'a' },
    { msg: 7 },
    { msg: 'a', value: 1 },
    { msg: 'a', span: 1 },
  ),
)
const anyRecordLine = fc
  .tuple(anyFields, fc.nat(9), fc.constantFrom('a', 'a:b', 'c', 'é', 'q"'))
  .map(([fields, ms, namespace]) => line(fields, ms, namespace))

/** Ways to write a line differently, to wrap it, or to spoil it. */
const RESPELLINGS: ((text: string) => string)[] = [
  (text) => text.replace(':90', ':9e1'),
  (text) => text.replace(':90', ':90.0').replace(':0.5', ':0.50'),
  (text) => text.replace(':90', ':89.99999999999999999').replace('"id":0', '"id":-0'),
  (text) => text.replace('1e+21', '1000000000000000000000'),
  (text) => text.replace('r7', '\\u00727').replace('a/b', 'a\\/b').replace('é', '\\u00e9').replace('\\n', '\\u000a'),
  (text) => text.replace('"namespace":"a', '"namespace":"\\u0061'),
  (text) => text.replace(/}$/, ',"namespace":"c"}'),
  (text) => text.replace('"pid":1', '"pid":"1"').replace(/("time":\d{10})\d+/, '$1'),
  (text) => text.replace(/}+$/, '}'),
  (text) => text.slice(0, -9),
  (text) => `api | ${text}`,
  (text) => docker(`${text}\n`),
  (text) => file(cri('P', text.slice(0, 99)), cri('F', text.slice(99))),
  (text) => JSON.stringify(JSON.parse(text), null, 1),
  (text) => `[\n${text},\n${text}\n]`,
  (text) => `{"entry":\n${text}\n}`,
  () => 'other line',
  () => '{',
]
const anyLine = fc.oneof(
  { weight: 4, arbitrary: anyRecordLine },
  fc.tuple(anyRecordLine, fc.constantFrom(...RESPELLINGS)).map(([text, respell]) => respell(text)),
)
const anyLog = fc.array(anyLine, { maxLength: 40, size: 'max' }).map((lines) => file(...lines))

const CONDITIONS = [
  ...VALUES.flatMap((value) => [`value.id=${value}`, `context.id=${value}`, `value.id[0]=${value}`]),
  ...['value.id=undefined', 'value.id.name=Id', 'value.id.$js=standIn', 'value.id.length=1', 'error.id=90', 'pid=1'],
  ...[
    'id=r7',
    'value.id=R7',
    'value.id=É語',
    'value.id!=90',
    'value.*=90',
    'error',
    'value.id',
    'value.id.name',
    'history',
  ],
  ...['value.id>1', 'context.id<=90', 'value.id[0]>=90', 'value.id.length>0', 'duration>1', `time>${START + 5}`],
]
const maybe = (flag: string, values: string[], freq = 2) =>
  fc.option(fc.constantFrom(...values), { freq, nil: undefined }).map((value) => (value ? [`${flag}=${value}`] : []))
const rarely = (flag: string, values: string[]) => fc.oneof(fc.constant([]), maybe(flag, values))
const anyArguments = fc
  .tuple(
    maybe('--where', CONDITIONS, 4),
    rarely('--where', CONDITIONS),
    rarely('--filter', ['a', 'a:*', '-a*', 'é', 'c,q*']),
    rarely('--since', [`${START + 3}`]),
    rarely('--until', [`${START + 6}`]),
    rarely('--after-context', ['0', '1', '3']),
    rarely('--before-context', ['0', '1', '3']),
    rarely('--grep', ['other', 'id']),
    fc.constantFrom([], [], [], ['--errors'], ['--records-only'], ['-i', '--grep=.']),
  )
  .map((all) => all.flat())
  .filter((args) => args.some((arg) => /^--(where|grep)/.test(arg)) || !args.some((arg) => /^--\w+-context/.test(arg)))

async function select(args: string[], logs: string[], size: number, withShortcut: boolean) {
  const flags = parseFlags(args)
  const reads = logs.map((log) =>
    read(log, [size], { shortcut: withShortcut ? createShortcut(flags, logs.length > 1) : undefined }),
  )
  const sources = reads.map(async function* ({ items }) {
    yield items
  })
  const selector = createSelector(flags)
  const shown: Item[] = []
  for await (const items of merge(sources)) if (Array.isArray(items)) shown.push(...selector(items))
  return { shown, notices: reads.map(({ notices }) => notices) }
}

test('the shortcut never changes what is shown', async () => {
  const anyLogs = fc.oneof(fc.tuple(anyLog), fc.tuple(anyLog), fc.tuple(anyLog, anyLog))
  const property = fc.asyncProperty(anyArguments, anyLogs, fc.constantFrom(700, 1 << 16), async (args, logs, size) => {
    expect(await select(args, logs, size, true)).toEqual(await select(args, logs, size, false))
  })
  await fc.assert(property, seeded(80))
})

/** Few kinds of line and condition, so that matches, their context and merged inputs meet in most cases. */
test('nor where matches are frequent', async () => {
  const id = fc.constantFrom('90', '9e1', '[5]', ...Array(12).fill('2'))
  const entry = fc.record({ id, delay: fc.nat(5), namespace: fc.constantFrom('a', 'c'), kind: fc.nat(15) })
  const log = fc.array(entry, { minLength: 30, maxLength: 40 }).map((entries) => {
    const lines = entries.map(({ id, delay, namespace, kind }, at) =>
      kind === 7 ? 'other line' : line({ value: { id: 'HERE' } }, at + delay, namespace).replace('"HERE"', id),
    )
    return file(...lines)
  })
  const condition = fc.constantFrom('--where=value.id=90', '--where=value.id.length=1')
  const property = fc.asyncProperty(log, log, condition, async (first, second, where) => {
    for (const flags of [[], ['-A2'], ['-B2'], ['-C1', '--filter=a'], ['-C1', `--since=${START + 4}`]]) {
      for (const logs of [[first], [first, second]]) {
        const args = [where, ...flags]
        expect(await select(args, logs, 1 << 16, true)).toEqual(await select(args, logs, 1 << 16, false))
      }
    }
  })
  await fc.assert(property, seeded(8))
})

test.each([
  ['--where=context.id=r7'],
  ['--filter=rare'],
  ['--where=value.n<10'],
  ['-i', '--where=id=R7'],
  ['--where=value.n=7', '-C1'],
  [`--since=${START + 1}`],
])('with %s, few lines are parsed', (...args) => {
  const common = line({ context: { id: 'r77' }, value: { n: 77, text: 'é\n', deep: [[[[{ a: [{}] }]]]] } })
  const rare = line({ context: { id: 'r7' }, value: { n: 7 } }, 1, 'rare')
  const log = file(...Array(100).fill(common), rare, ...Array(100).fill(common))
  const { items } = read(log, undefined, { shortcut: createShortcut(parseFlags(args), false) })
  expect(items.map((item) => item.text)).toContain(rare)
  expect(items.length).toBeLessThan(10)
})

test('bytes that are not UTF-8 get their notice in a line that cannot match', () => {
  const log = Buffer.from(file(line('a'), line('café'), line('a'), line('a')), 'latin1')
  const { notices } = read(log, undefined, { shortcut: createShortcut(parseFlags(['--filter=none']), false) })
  expect(notices).toEqual([expect.stringContaining('not UTF-8')])
})

test('the pattern matches a value exactly if that is JSON', () => {
  const endOfRecord = createRecordMatcher(false)
  const token = fc.constantFrom('{', '}', '[', ']', ',', ':', '"a"', '"a":', '1', '{}', '[]', '01', '-', 'null')
  const property = fc.property(fc.array(token, { maxLength: 7 }), (tokens) => {
    for (const value of [tokens.join(''), `[[[[${tokens.join('')}]]]]`, `{"a":[[{${tokens.join('')}}]]}`]) {
      const text = line({ value: 'HERE' }).replace('"HERE"', value)
      expect(endOfRecord(`${text}\n`, 0) > 0).toBe(parseJson(value) !== undefined && isRecord(parseJson(text)))
    }
  })
  fc.assert(property, seeded(500))
})
