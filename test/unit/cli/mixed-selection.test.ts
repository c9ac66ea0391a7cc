// Holds each flag to a plain filter over the events that a mixed log was written from.
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { parseFlags } from '../../../src/cli/flags.js'
import { Hints } from '../../../src/cli/hints.js'
import { createShortcut } from '../../../src/cli/read/shortcut.js'
import { createSelector } from '../../../src/cli/select.js'
import { Tail } from '../../../src/cli/tail.js'
import { anyChunkSizes, file, line, read, START, seeded } from './logs.js'

const anyEvent = fc.record({
  logger: fc.constantFrom('ours', 'ours', 'ours', 'pino', 'bunyan', 'plain', 'other'),
  name: fc.constantFrom('shop:db', 'web'),
  id: fc.constantFrom('a', 'B', undefined),
  ms: fc.constantFrom(5, 300, 300.5, undefined),
  word: fc.constantFrom('paid', 'Paid', 'lost'),
  failed: fc.constantFrom(false, false, true),
})
type Event = (typeof anyEvent extends fc.Arbitrary<infer Value> ? Value : never) & { at: number }

function write({ logger, name, id, ms, word, failed, at }: Event): string {
  const iso = new Date(START + at).toISOString()
  const msg = `${word} #${at}`
  const stack = failed ? '\n        at f (a.js:1:2)' : ''
  const level = failed ? 50 : 30
  if (logger === 'ours') return line({ context: { id, ms }, msg: msg + stack }, at, name)
  if (logger === 'pino') return JSON.stringify({ level, time: START + at, name, id, ms, msg })
  if (logger === 'bunyan') return JSON.stringify({ name, level, id, ms, msg, time: iso, v: 0 })
  if (logger === 'other') return `[${iso}] ${failed ? 'Error: ' : ''}${msg}`
  const context = [id && `id: '${id}'`, ms && `ms: ${ms}`].filter(Boolean).join(', ')
  return `${iso} ${name} ${msg}${stack}${context && ` { ${context} }`}`
}

/** An other line has no namespace and no fields, so it passes a test of them. */
const ofRecord = (holds: (event: Event) => boolean) => (event: Event) => event.logger === 'other' || holds(event)
const REFERENCE: Record<string, (event: Event) => boolean> = {
  '--filter=shop:*': ofRecord(({ name }) => name === 'shop:db'),
  '--filter=-shop:db': ofRecord(({ name }) => name !== 'shop:db'),
  '--where=context.id=a': ofRecord(({ id }) => id === 'a'),
  '--where=id=B': ofRecord(({ id }) => id === 'B'),
  '--where=context.id!=a': ofRecord(({ id }) => id !== 'a'),
  '--where=context.id': ofRecord(({ id }) => id !== undefined),
  '--where=context.ms>300': ofRecord(({ ms = Number.NaN }) => ms > 300),
  '--where=context.ms>=0.3s': ofRecord(({ ms = Number.NaN }) => ms >= 300),
  '--where=context.ms<300': ofRecord(({ ms = Number.NaN }) => ms < 300),
  '--where=ms<=300': ofRecord(({ ms = Number.NaN }) => ms <= 300),
  '--where=level>=warn': ofRecord(({ logger, failed }) => failed && /pino|bunyan/.test(logger)),
  '--grep=paid': ({ word }) => word === 'paid',
  [`--since=${START + 4}`]: ({ at }) => at >= 4,
  [`--until=${START + 20}`]: ({ at }) => at <= 20,
  '--errors': ({ failed }) => failed,
  '--records-only': ({ logger }) => logger !== 'other',
}
const IN_ANY_CASE: typeof REFERENCE = {
  '--where=context.id=b': ofRecord(({ id }) => id === 'B'),
  '--grep=PAID': ({ word }) => word !== 'lost',
}

function lastOf(events: Event[], count: number): Event[] {
  const records = events.filter(({ logger }) => logger !== 'other')
  if (count === 0) return []
  if (records.length === 0) return events.slice(-count)
  return events.filter(({ at }) => at >= (records.at(-count)?.at ?? 0))
}

test('each flag keeps what a plain filter keeps', () => {
  const anyFlags = fc.oneof(
    fc.uniqueArray(fc.constantFrom(...Object.keys(REFERENCE)), { maxLength: 3 }),
    fc.constantFrom(...Object.keys(IN_ANY_CASE)).map((flag) => [flag, '-i']),
  )
  const anyEvents = fc
    .array(anyEvent, { maxLength: 30, size: 'max' })
    .map((all) => all.map((event, at) => ({ ...event, at })))
  const property = fc.property(
    anyEvents,
    anyFlags,
    fc.option(fc.nat(4), { freq: 2 }),
    anyChunkSizes,
    (events, args, count, sizes) => {
      const flags = parseFlags(args)
      const { items } = read(file(...events.map(write)), sizes, { shortcut: createShortcut(flags, false) })
      const tail = new Tail(count ?? Infinity)
      tail.add(createSelector(flags)(items))
      const kept = events.filter((event) => args.every((arg) => (REFERENCE[arg] ?? IN_ANY_CASE[arg])?.(event) ?? true))
      expect(tail.end().map((item) => item.text)).toEqual((count === null ? kept : lastOf(kept, count)).map(write))
    },
  )
  fc.assert(property, seeded(400))
})

const select = (args: string[], ...lines: string[]) => createSelector(parseFlags(args))(read(file(...lines)).items)

test.each<[string, object, boolean]>([
  ['value.n > 5', { value: { n: { $js: 'bigint', value: '10' } } }, true],
  ['value.n>5', { value: { n: '10' } }, true],
  ['value.n<5', { value: { n: null } }, false],
  ['value.n<5', { value: { n: '' } }, false],
  ['value.at>2025-01-01', { value: { at: { $js: 'Date', value: '2025-06-01T00:00:00.000Z' } } }, true],
  ['value.rows.length>1', { value: { rows: [1, 2] } }, true],
  ['value.rows[*].id=7', { value: { rows: [{ id: 1 }, { id: 7 }] } }, true],
  ['value.n = 5', { value: { n: 5 } }, true],
  ['msg=a>b', { msg: 'a>b' }, true],
  ['error', { msg: '', error: null }, true],
  ['error', { msg: '' }, false],
])('--where %s on %j: %s', (condition, fields, isSelected) => {
  expect(select(['--where', condition], line(fields))).toHaveLength(isSelected ? 1 : 0)
})

test.each([
  ['value.total>5', '« c » { total: 90 } { id: 1 }'],
  ['value.id=7', 'User { id: 7 }'],
  ['error.name=TypeError', '◂ load 1.0ms threw TypeError: no\n        at f (a.js:1:2)'],
  ['duration>1s', '◂ load 1.25s'],
])('--where %s finds the plain record %j', (condition, text) => {
  const log = [`2025-12-21T12:00:00.000Z app ${text}`, '2025-12-21T12:00:00.000Z app other']
  expect(select(['--where', condition], ...log)).toMatchObject([{ text: log[0] }])
})

test('JSON without a time passes unless it contradicts', () => {
  const log = ['{"id":"a"}', '{"id":"b"}', '{"other":1}']
  expect(select(['--where=context.id=b'], ...log).map((item) => item.text)).toEqual(log.slice(1))
})

test("--errors keeps a crash's stack", () => {
  const log = ['  throw error', 'Error: no', '    at f (a.js:1:2) {', '  code: 7', '}', 'Node.js v20']
  expect(select(['--errors'], ...log).map((item) => item.text)).toEqual(log.slice(1, -1))
})

test.each(['', '=1', '>1', 'a>', 'a>b', 'a>>1', 'a<>1', 'a!==1', 'a>1 && b<2', '!a', 'a~b', 'a is null', 'a>1,5'])(
  '--where %j is refused',
  (condition) => expect(() => parseFlags(['--where', condition])).toThrow(/^--where: .*(cannot understand|is none)/),
)

test.each([
  ['context.requestID=b', 'does any record have a field context.requestID?'],
  ['total=90', 'did you mean value.total?'],
  ['context.id>5', 'is context.id a number?'],
  ['context.id==b', 'the very text =b'],
  ['value.total=>5', 'the very text >5'],
  ['context.id="b"', 'the very text "b"'],
  ['context.id=c', undefined],
  ['value.total>100', undefined],
])('--where %s matches nothing, with the notice: %s', (condition, notice) => {
  const flags = parseFlags(['--where', condition])
  const { items } = read(line({ context: { id: 'b' }, value: { total: 90 } }))
  const hints = new Hints(flags)
  hints.add(items, createSelector(flags)(items))
  expect(hints.notices).toEqual(notice ? [expect.stringContaining(notice)] : [])
})
