import { describe, expect, test } from 'vitest'
import { Reader } from '../../../../src/cli/read/reader.js'
import { brief, file, line, read, record, START } from '../logs.js'
import { cri, docker, FORMS, LINE_FORMS, partsOf } from './forms.js'

const [ONE, TWO] = [line('one'), line('two', 1)]
const LONG = line('é語🙂 '.repeat(400))
const briefOf = (log: string | Buffer) => brief(read(log).items)

describe('forms', () => {
  const records = [record('héllo "you" \\ 🙂'), record({ value: { a: [1, {}] } }, 1), JSON.parse(LONG), record(ONE, 2)]

  test.each(Object.keys(FORMS))('%s gives the records and nothing else', (name) => {
    const { items, notices } = read(FORMS[name](records.map((each) => JSON.stringify(each))))
    expect(items.map((item) => item.record ?? item.text)).toEqual(records)
    expect(items.map((item) => JSON.parse(item.text))).toEqual(records)
    expect([notices, items.filter(({ label, text }) => label || text.includes('\n'))]).toEqual([[], []])
  })

  test.each([
    ...Object.keys(LINE_FORMS),
    ...['CloudWatch', 'CloudWatch Insights', 'Loki', 'Google Cloud, as text', 'Elasticsearch, with the line twice'],
    ...['OTLP', 'a table of rows', 'jq -R . | jq -s .'],
  ])("%s gives the program's other lines too", (name) => {
    expect(briefOf(FORMS[name]([ONE, 'Server ready', '{"a":1}', TWO]))).toEqual([
      'one',
      '<Server ready>',
      '<{"a":1}>',
      'two',
    ])
  })

  test('an envelope that names a stream is opened before any record has come', () => {
    expect(briefOf(file(docker('starting\n'), docker(`${ONE}\n`)))).toEqual(['<starting>', 'one'])
  })

  test('a line that journalctl withheld is marked, with the cause', () => {
    expect(briefOf('{"__CURSOR":"i=1","MESSAGE":null}')).toEqual([expect.stringContaining('--all')])
  })

  test('a hole of zeros is skipped, however long', () => {
    const log = `${'\0'.repeat(5000)}${ONE}\ncut${'\0'.repeat(5000)}${TWO}\na\0b`
    expect(brief(read(log, [999], { limit: 200 }).items)).toEqual(['one', '<cut>', 'two', '<a\0b>'])
  })

  test.each([
    ['YAML', `textPayload: '${ONE}'`],
    ['columns', 'level,time,pid,hostname,namespace,diff,msg\n20,1,1,ci,app,0,one'],
    ['YAML fields', 'jsonPayload:\n  diff: 0\n  namespace: app\n  pid: 1'],
    ['XML', `<out>${ONE.replaceAll('"', '&quot;')}</out>`],
  ])('records as %s pass through with a notice', (_, log) => {
    expect(read(log)).toMatchObject({ records: [], notices: [expect.stringContaining('export the log as JSON')] })
  })

  test.each([
    ['UTF-16 after UTF-8', [Buffer.from(file(ONE)), Buffer.from(file(TWO), 'utf16le')]],
    ['UTF-8 after UTF-16', [Buffer.from(file(`\ufeff${ONE}`), 'utf16le'), Buffer.from(file(TWO))]],
    ['the same from an odd byte', [Buffer.from(file(`\ufeff${ONE}`), 'utf16le'), Buffer.from(file('', TWO))]],
  ])('%s gets a notice', (_, parts) => {
    const notices = [expect.stringContaining('mixes UTF-8 and UTF-16')]
    expect(read(Buffer.concat(parts))).toMatchObject({ records: [record('one')], notices })
  })

  test("records wrapped at a terminal's width get a notice, and one that a crash cut off does not", () => {
    const wrapped = partsOf(LONG, 120)
    expect(read(file(ONE, ...wrapped, ...wrapped, ...wrapped)).notices).toEqual([
      expect.stringContaining('3 records stop short'),
    ])
    expect(read(file(ONE, wrapped[0])).notices).toEqual([])
  })
})

describe('labels', () => {
  test.each([
    ['api-1  | ', 'api-1  | '],
    ['\x1b[36mapi-1  |\x1b[0m 2025-12-21T12:00:00.123456789Z ', 'api-1  | '],
    ['\x1b[2K\x1b[36mapi-1  | \x1b[0m', 'api-1  | '],
    ['[pod/api-7d9/app] ', '[pod/api-7d9/app] '],
    ['0|api      | ', '0|api      | '],
    ['Dec  1 12:00:00 box api[77]: ', 'box api[77]: '],
    ['<14>1 2025-12-21T12:00:00+01:00 box api 77 - - \ufeff', 'box api 77 - - '],
    ['2025-12-21T12:00:00.123456+00:00 app[web.1]: ', 'app[web.1]: '],
    ['test\tRun npm test\t2025-12-21T12:00:00.1234567Z ', 'test Run npm test '],
    ['Sun, 21 Dec 2025 12:00:00 GMT ', ''],
    ['[12:00:00] ', ''],
    ['[ 1234.567890] ', ''],
    ['17:', ''],
  ])('%j gives %j', (prefix, label) => {
    expect(briefOf(prefix + ONE)).toEqual([`${label}one`])
  })

  test("leads what comes out of a service's envelopes and runtime lines", () => {
    const log = file(`api | ${docker(`${ONE}\n`)}`, `api | ${docker('ready\n')}`, `0.log:${cri('F', TWO)}`)
    expect(briefOf(log)).toEqual(['api | one', '<api | ready>', '0.log: two'])
  })
})

describe('parts', () => {
  const [head, tail] = [ONE.slice(0, 30), ONE.slice(30)]

  test('of stdout and stderr may alternate', () => {
    expect(briefOf(file(cri('P', head), cri('F', TWO, 'stderr'), cri('F', tail)))).toEqual(['two', 'one'])
    expect(briefOf(file(docker(head), docker(`${TWO}\n`, 'stderr'), docker(`${tail}\n`)))).toEqual(['two', 'one'])
  })

  test('may be split within a character', () => {
    const bytes = Buffer.from(line('🙂')).toString('latin1')
    const log = Buffer.from(file(cri('P', bytes.slice(0, -4)), cri('F', bytes.slice(-4))), 'latin1')
    expect(read(log)).toMatchObject({ records: [record('🙂')], notices: [] })
  })

  test('without marks are joined for each service', () => {
    const long = line('x'.repeat(1500))
    const [a, b] = ['a[1]', 'b[2]'].map((name) =>
      partsOf(long, 700).map((part, at) => `Dec 21 12:00:0${at} ${name}: ${part}`),
    )
    const { items } = read(file(...a.flatMap((part, at) => [part, b[at]])))
    expect(items.map(({ label, text }) => [label, text])).toEqual([
      ['a[1]: ', long],
      ['b[2]: ', long],
    ])
  })

  test('lose the times that docker logs --timestamps puts between them', () => {
    const long = line('x'.repeat(40_000))
    const log = partsOf(long, 16_384).map((part) => `2025-12-21T12:00:00.123456789Z ${part}`)
    expect(read(log.join('')).items).toMatchObject([{ text: long }])
  })

  test('that never end are shown as far as they go', () => {
    expect(briefOf(file(cri('P', 'a'), cri('P', 'b')))).toEqual(['<ab>'])
    expect(briefOf(file(LONG.slice(0, 900), 'crashed', TWO))).toEqual([`<${LONG.slice(0, 900)}>`, '<crashed>', 'two'])
  })

  test.each([
    'CRI, split',
    'Docker json-file, split',
    'journald JSON, split',
    'journalctl -o cat, split',
    'jq .',
    'jq -sc .',
  ])('of %s are held to the line limit', (name) => {
    const { items, notices } = read(FORMS[name]([ONE, line({ value: Array(900).fill('abcdefgh') }), TWO]), [500], {
      limit: 5000,
    })
    expect([brief(items), notices]).toEqual([['one', 'two'], [expect.stringContaining('skipped a line longer')]])
  })
})

test.each(['jq -sc .', 'jq -s .', 'no line endings', 'CloudWatch', 'Loki', 'Elasticsearch, with the line twice'])(
  '%s may be longer than the line limit',
  (name) => {
    const messages = Array.from({ length: 150 }, (_, n) => `${n}`)
    const { items, notices } = read(FORMS[name](messages.map((text) => line(text))), [700], { limit: 4000 })
    expect([brief(items), notices]).toEqual([messages, []])
  },
)

test.each(['[', ' ', '{"level":', '{"a":[', '{\\"'])('a long run of %j beside a record is read to its end', (unit) => {
  const run = unit.repeat(30_000 / unit.length)
  expect(read(file(run + ONE, `${TWO + run}x`, ONE)).records.slice(-2)).toEqual([JSON.parse(TWO), JSON.parse(ONE)])
})

describe('what is not wrapped', () => {
  test.each([
    '{"log":"signed in","user":7}',
    '{"message":"child said hi","stream":"stdout","job":7}',
    JSON.stringify({ level: 30, time: START, msg: 'forwarding', payload: ONE }),
    JSON.stringify({ level: 30, time: START, got: record('one') }),
    JSON.stringify({ message: 'could not send', entry: record('one') }),
    line({ msg: 7, caption: ONE }),
    line({ msg: ONE }).slice(0, -1),
    line({ value: [record('one'), 1] }).slice(0, -2),
    `could not send ${JSON.stringify(ONE)} in time`,
    '[1,2]',
    '[]',
    '{\n  "a": [\n    1\n  ]\n}',
    '[\n  {\n    "a": 1\n  },\n  "b"\n]',
    '{\n  a: 1,\n  b: [\n    2\n  ]\n}',
    '[INFO] {"a":1} and {',
  ])('passes through: %s', (text) => {
    expect(briefOf(file(TWO, text, TWO))).toEqual(['two', ...text.split('\n').map((each) => `<${each}>`), 'two'])
  })

  test('text after a record is kept', () => {
    expect(briefOf(`${ONE}Server ready`)).toEqual(['one', '<Server ready>'])
  })
})

describe('fields that a collector has converted', () => {
  test.each<[object, object?]>([
    [{ level: '20', pid: '1', diff: '0' }],
    [{ level: 'DEBUG' }],
    [{ time: `${START}` }],
    [{ time: START / 1000 }],
    [{ time: START / 1000 + 0.123 }, { time: START + 123 }],
    [{ time: START * 1e3 }],
    [{ time: `${START}000000` }],
    [{ time: '2025-12-21T13:00:00+01:00' }],
    [{ time: '2025-12-21 12:00:00.000' }],
    [{ time: undefined, '@timestamp': '2025-12-21T12:00:00Z' }],
    [{ msg: undefined, message: 'one' }],
    [
      { span: { id: '2', name: 'a' }, duration: '1.5' },
      { span: { id: 2, name: 'a' }, duration: 1.5 },
    ],
    [{ time: 5000 }, { time: 5000 }],
  ])('%j', (fields, expected = {}) => {
    const [item] = read(line({ msg: 'one', ...fields })).items
    expect(item.record).toMatchObject({ ...record('one'), ...expected })
    expect(JSON.parse(item.text)).toEqual(item.record)
  })

  test("a record without a message has its envelope's", () => {
    const entry = { status: 'debug', message: 'one', attributes: { ...record('one'), msg: undefined } }
    expect(read(JSON.stringify({ data: [{ id: 'a', attributes: entry }] })).records).toEqual([record('one')])
  })

  test("a record without a time has its envelope's", () => {
    const log = JSON.stringify({
      timestamp: '2025-12-21T12:00:00Z',
      jsonPayload: { ...record('one'), time: undefined },
    })
    expect(read(log).records).toEqual([record('one')])
  })
})

describe('on a live input', () => {
  const start = () => {
    const reader = new Reader({ limit: 1 << 20, notice: () => {} })
    return { reader, send: (...lines: string[]) => brief(reader.push(Buffer.from(file(...lines)))) }
  }

  test.each([
    '{',
    '[',
    '{\n  "level": 20,',
    '[\n  1,',
    `[${ONE},`,
    cri('P', 'a'),
    docker('{"level":20,'),
    LONG.slice(0, 900),
  ])('other lines and records do not wait for the rest of %j', (unfinished) => {
    const { reader, send } = start()
    send(unfinished)
    expect(send('ready').at(-1)).toBe('<ready>')
    send(unfinished)
    // After an open bracket, a record may be an element until the input falls silent.
    expect([...send(TWO), ...brief(reader.release())].at(-1)).toBe('two')
  })

  test('silence releases a lone bracket and the records of an open array, and keeps half a record', () => {
    const { reader, send } = start()
    expect([send('['), brief(reader.release())]).toEqual([[], ['<[>']])
    expect([...send('[', `${ONE},`), ...brief(reader.release()), ...send(']')]).toEqual(['one'])
    const [first, second, ...rest] = JSON.stringify(record('two'), null, 2).split('\n')
    expect([send(first, second), brief(reader.release()), send(...rest)]).toEqual([[], [], ['two']])
  })
})
