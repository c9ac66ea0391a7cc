import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { isError } from '../../../../src/cli/is-error.js'
import { Reader } from '../../../../src/cli/read/reader.js'
import { parseShownValue } from '../../../../src/cli/read/shown-value.js'
import type { Json } from '../../../../src/record/record.js'
import { createRenderer } from '../../../../src/render/line.js'
import { showInText } from '../../../../src/render/pieces.js'
import { anyChunkSizes, brief, file, line, read, record, START, seeded } from '../logs.js'
import { cri, docker, FORMS, LINE_FORMS } from './forms.js'

const ISO = '2025-12-21T12:00:00.000Z'
const PINO = JSON.stringify({ level: 30, time: START, pid: 7, hostname: 'ci', requestId: 'b', msg: 'hi' })
const json = JSON.stringify

describe('a text record', () => {
  test.each([
    [`${ISO} shop:db hi`],
    ['2025-12-21T21:00:00.000+09:00 shop:db hi'],
    ['Sun, 21 Dec 2025 12:00:00 GMT shop:db hi'],
    [`${ISO} \x1b[31mshop:db\x1b[0m hi`],
    [`2030-01-01T00:00:00.1234567Z ${ISO} shop:db hi`],
    [`2030-01-01T00:00:00.000Z ${ISO} shop:db hi`],
    [`api-1  | ${ISO} shop:db hi`],
    [`[pod/api-7d9/app] ${ISO} shop:db hi`],
    [`Dec  1 12:00:00 box api[77]: ${ISO} shop:db hi`],
    [`test\tRun npm test\t2030-01-01T00:00:00.1234567Z ${ISO} shop:db hi`],
    [`logs/a.log:${ISO} shop:db hi`],
    [`# ${ISO} shop:db hi`],
  ])('%j has its time and namespace, and keeps its text', (text) => {
    expect(read(text).items).toMatchObject([
      { text, foreign: 'text', record: { time: START, namespace: 'shop:db', msg: 'hi' } },
    ])
  })

  test.each([`${ISO} INFO started`, `${ISO} info: started`, `${ISO} [main] started`, `Deployed at ${ISO} by Ada`, ISO])(
    '%j is none',
    (text) => expect(read(text).items).toMatchObject([{ text, record: undefined }]),
  )

  test.each<[string, object]>([
    ["« rows » { a: 1 } { id: 'b', n: 2 }", { caption: 'rows', msg: '{ a: 1 }', context: { id: 'b', n: 2 } }],
    [
      "hi { user: { id: 7 }, 'x-y': [ 1 ] } app.js:1:2 +3ms",
      { msg: 'hi', context: { user: { id: 7 }, 'x-y': [1] }, caller: 'app.js:1:2' },
    ],
    ["hi { text: ' { a: 1 }' }", { msg: 'hi', context: { text: ' { a: 1 }' } }],
    ['hi { id: 1 }  ', { context: { id: 1 } }],
    ['▸ GET /a { id: 1 }', { span: { id: 0, name: 'GET /a' } }],
    ['◂ GET /a 1.25s +1s', { span: { id: 0, name: 'GET /a' }, duration: 1250 }],
  ])('%s', (text, fields) => expect(read(`${ISO} app ${text}`).records).toMatchObject([fields]))

  test.each(['{ a: 1 }', '« c » { a: { b: 1 } }', "Set(1) { 'a' }"])('%s has no context', (text) => {
    expect(read(`${ISO} app ${text}`).records[0].context).toBeUndefined()
  })

  test('may end in a string of many megabytes', () => {
    expect(read(`${ISO} app hi { a: '${'x'.repeat(16e6)}' }`, [1 << 24]).records).toHaveLength(1)
  })

  test('has the further lines that npm debug writes, and no others', () => {
    const further = [`${ISO} a {`, '  b: 1', '}']
    const stack = [`${ISO} a Error: no`, '    at f (a.js:1:2)']
    expect(read(file(...further, 'ready', '  indented', ...stack)).items.map((item) => item.text)).toEqual([
      further.join('\n'),
      'ready',
      '  indented',
      stack.join('\n'),
    ])
  })

  test('a further line that comes after a pause still has its time and namespace', () => {
    const reader = new Reader({ limit: 1 << 20, notice: () => {} })
    expect(reader.push(Buffer.from(`${ISO} a {\n`))).toEqual([])
    expect(reader.pause()).toMatchObject([{ text: `${ISO} a {` }])
    reader.push(Buffer.from('}\n'))
    expect(reader.end()).toMatchObject([{ text: '}', record: { time: START, namespace: 'a' } }])
  })

  const anyText = fc.string({ unit: fc.constantFrom(...'a \'"\\\n{}[],:é\0'), maxLength: 30 })
  const anyData = fc.letrec<{ value: Json }>((tie) => ({
    value: fc.oneof(
      { maxDepth: 3 },
      fc.oneof(anyText, fc.integer(), fc.constantFrom(null, true, 1.5)),
      fc.array(tie('value'), { maxLength: 3 }),
      fc.dictionary(anyText, tie('value'), { maxKeys: 3, noNullPrototype: true }),
    ),
  })).value

  test('data is read back from the text that shows it', () => {
    const property = fc.property(anyData, (value) => {
      expect(parseShownValue(showInText(value, true))).toEqual(value)
    })
    fc.assert(property, seeded(200))
  })

  test('any plain output gives its records, in any time style, wrapper and chunking', () => {
    const anyRecord = fc.record({
      value: fc.array(anyData, { maxLength: 3 }),
      context: fc.record({ id: anyText }, { noNullPrototype: true }),
    })
    const property = fc.property(
      fc.array(anyRecord, { minLength: 1, maxLength: 4 }),
      fc.record({ time: fc.constantFrom('iso', 'local', 'utc', 'iso,diff' as const), oneLine: fc.boolean() }),
      fc.constantFrom('as written', 'Docker json-file', 'CRI', 'journalctl -o json'),
      anyChunkSizes,
      (all, options, form, sizes) => {
        const records = all.map((fields, at) => record(fields, at * 1000))
        const lines = records.map(createRenderer('plain', options)).flatMap((text) => text.split('\n'))
        expect(read(LINE_FORMS[form](lines), sizes).items.map((item) => item.record)).toMatchObject(
          records.map(({ time, namespace, context }) => ({ time, namespace, context })),
        )
      },
    )
    fc.assert(property, seeded(100))
  })
})

describe('a JSON line', () => {
  test.each<[object, object]>([
    [JSON.parse(PINO), { level: 30, pid: 7, namespace: '(unnamed)', msg: 'hi', context: { requestId: 'b' } }],
    [
      { name: 'billing', level: 40, time: ISO, msg: '', v: 0 },
      { level: 40, namespace: 'billing' },
    ],
    [
      { level: 'error', timestamp: ISO, message: 'no' },
      { level: 50, msg: 'no' },
    ],
    [{ level: 'info', ts: START / 1000, logger: 'db', msg: 'hi' }, { namespace: 'db' }],
    [
      { level: 50, time: START, err: { type: 'TypeError', message: 'no', stack: 'TypeError: no', code: 7 } },
      { error: { $js: 'Error', name: 'TypeError', message: 'no', fields: { code: 7 } } },
    ],
  ])('%j is a record', (fields, expected) => {
    for (const text of [json(fields), `api | ${json(fields)}`, docker(`${json(fields)}\n`)]) {
      expect(read(text).items).toMatchObject([{ foreign: 'json', record: { time: START, ...expected } }])
    }
  })

  test.each(['jq .', 'jq -s .', 'jq -sc .', 'commas at the ends', 'a CI timestamp'])('is a record after %s', (form) => {
    const fields = { ...JSON.parse(PINO), level: '30', pid: '7' }
    expect(read(FORMS[form]([PINO, json(fields)])).items).toMatchObject(
      Array(2).fill({ record: { level: 30, pid: 7, context: { requestId: 'b' } } }),
    )
  })

  test.each([
    { level: [{ toString: 1 }] },
    { a: 1 },
    { level: 30, msg: 'no time' },
    { level: 30, time: 1e300 },
  ] as object[])('%j is none', (fields) => {
    expect(read(json(fields)).items).toMatchObject([{ record: undefined, fields }])
  })
})

describe('another line', () => {
  const local = new Date(2025, 11, 21, 13).getTime()

  test.each([
    ['2025-12-21T12:00:00.0004567Z Run npm test', START],
    ['2025-12-21T12:00:00.0004567Z', START],
    ['[2025-12-21T13:00:00+0100] ready', START],
    ['api | 2025-12-21 12:00:00 +00:00: ready', START],
    [`${START}\tready`, START],
    ['2025-12-21 13:00:00,000 INFO ready', local],
    ['2025/12/21 01:00:00 PM ready', local],
    ['Dec 21 13:00:00 box cron[1]: ready', local],
    [cri('F', 'ready'), START + 123],
    [docker('ready\n'), START + 123],
    ['12:00:00 ready', START - 5],
    ['01/02/2025 12:00:00 ready', START - 5],
    ['2000000000 bytes', START - 5],
  ])('%j has its time, and gives it to the next', (text, time) => {
    expect(read(file(line('a', -5), text, 'next')).items.slice(1)).toMatchObject([{ time }, { time }])
  })
})

test.each([
  ['TypeError: no', true],
  ['\x1b[31mTypeError: no\x1b[0m', true],
  ['2025-12-21T12:00:00.1234567Z Error [ERR_X]: no', true],
  [`${ISO} TypeError: no`, true],
  ['api-1  | Uncaught Error: no', true],
  ['Dec 21 12:00:00 box api[7]: FATAL ERROR: Reached heap limit', true],
  [`${ISO} app Error: no\n        at f (a.js:1:2)`, true],
  [`${ISO} app Error: no\\n    at f (a.js:1:2)`, true],
  [`${ISO} app ◂ load 1.0ms threw 7`, true],
  [PINO.replace('30', '50'), true],
  ['{"level":"fatal","message":"no"}', true],
  [PINO.replace('30', '40'), false],
  [`${ISO} app 0 errors`, false],
  ['expected a TypeError: none came', false],
])('%j is an error: %s', (text, expected) => expect(read(text).items.map(isError)).toEqual([expected]))

describe('wrappers', () => {
  test("journald's lists of bytes are lines, also before the first record", () => {
    const entry = (text: string) => json({ __CURSOR: 'i=1', MESSAGE: [...Buffer.from(text)] })
    const log = file(entry('\x1b[32mready\x1b[0m'), entry(`\x1b[0m${line('one')}`), entry('\x1b[31mé\x1b[0m'))
    expect(brief(read(log).items)).toEqual(['<\x1b[32mready\x1b[0m>', 'one', '<\x1b[31mé\x1b[0m>'])
  })

  test("a record whose fields are also Loki's labels comes once, from its line", () => {
    const labels = Object.fromEntries(Object.entries(record('one')).map(([key, value]) => [key, `${value}`]))
    const stream = { ...labels, namespace: 'prod', namespace_extracted: 'app' }
    const other = { stream: { namespace: 'prod' }, values: [[`${START}000000`, 'ready']] }
    const result = [{ stream, values: [[`${START}000000`, line('one')]] }, other]
    expect(read(json({ data: { result } })).items).toMatchObject([{ record: record('one') }, { text: 'ready' }])
    expect(read(json({ labels: stream, line: line('one'), timestamp: ISO })).records).toEqual([record('one')])
  })

  test("Google Cloud's text and JSON payloads may be mixed", () => {
    const payloads = [
      { textPayload: 'starting' },
      { jsonPayload: record('one') },
      { textPayload: 'ready' },
      { jsonPayload: JSON.parse(PINO) },
    ]
    const entries = payloads.map((payload) => ({ insertId: 'a', ...payload, timestamp: ISO }))
    for (const log of [json(entries, null, 2), file(...entries.map((entry) => json(entry)))]) {
      expect(brief(read(log).items)).toEqual(['<starting>', 'one', '<ready>', `<${PINO}>`])
    }
  })

  test.each(['a\nb', 'C:\\new #1 "x"', '\\#'])("TAP's escapes are undone: %j", (msg) => {
    const comment = (text: string) => `# ${text.replace(/[\\#]/g, '\\$&')}`
    const log = file(
      comment(line(msg)),
      `2025-12-21T12:00:00.1234567Z     ${comment(line(msg))}`,
      comment(json({ level: 30, time: START, msg })),
    )
    expect(read(log).records.map((each) => each.msg)).toEqual([msg, msg, msg])
  })
})
