// Node's history and a page's, held to the same rules.
import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { type History, SHOWN } from '../../../src/history/history.js'
import { createPageHistory } from '../../../src/history/page-history.js'
import { hasFields } from '../../../src/history/select.js'
import { RingHistory } from '../../../src/node/history/ring-history.js'
import { RingReader } from '../../../src/node/history/ring-reader.js'
import { lineOf } from '../../../src/platform/line.js'
import type { DebugRecord, JsonObject } from '../../../src/record/record.js'

const SIZE = 16384
const recordOf = (namespace: string, fields: object): DebugRecord => ({
  ...{ level: 20, time: 1, pid: 2, hostname: 'h', namespace, diff: 0 },
  ...fields,
})
const recordsIn = (history: History<unknown>, fields?: JsonObject) =>
  history.find(fields).map((place) => JSON.parse(history.jsonOf(place)))

function inNode(size = SIZE) {
  const history = new RingHistory(size)
  const add = (record: DebugRecord, shown = false) =>
    history.add(lineOf(JSON.stringify(record)), shown, record.namespace)
  return { history, add }
}
function inPage(size = SIZE) {
  const history = createPageHistory()
  history.accounts.size = size
  return { history, add: history.add }
}

describe.each([
  ['in Node', inNode],
  ['in a page', inPage],
])('%s', (_name, create) => {
  test('each namespace keeps its latest records without a gap, in order, and its losses are counted', () => {
    const burst = fc.record({ namespace: fc.constantFrom('a', 'b', 'cé', 'd"'), count: fc.nat(150), size: fc.nat(400) })
    const property = fc.property(fc.array(burst, { maxLength: 25, size: 'max' }), (bursts) => {
      const { history, add } = create()
      const all: DebugRecord[] = []
      for (const { namespace, count, size } of bursts) {
        for (let n = 0; n < count; n++) all.push(recordOf(namespace, { value: all.length, msg: 'x'.repeat(size) }))
      }
      for (const record of all) add(record)
      const kept = recordsIn(history)
      expect(kept.map(({ value }) => value)).toEqual(kept.map(({ value }) => value).sort((a, b) => a - b))
      for (const { namespace, lost } of history.accounts.byId.values()) {
        const own = (records: DebugRecord[]) => records.filter((record) => record.namespace === namespace)
        expect(own(kept)).toEqual(own(all).slice(lost))
        // The last one that was lost did not fit in an eighth, with 32 bytes for each header.
        const sizes = own(all).map((record) => JSON.stringify(record).length + 32)
        if (lost > 0) expect(sizes.slice(lost - 1).reduce((sum, size) => sum + size)).toBeGreaterThan(SIZE / 8)
      }
    })
    fc.assert(property, { seed: 1, numRuns: 60 })
  })

  test('a namespace by itself has all the room', () => {
    const { history, add } = create()
    for (let n = 0; n < 1000; n++) add(recordOf('a', { msg: 'x'.repeat(200) }))
    expect(JSON.stringify(recordsIn(history)).length).toBeGreaterThan(SIZE * 0.85)
  })

  test.each([0.3, 0.6, 0.9, 0.98, 2])('records of %d times its size push no other namespace out', (share) => {
    const { history, add } = create()
    for (let n = 0; n < 10; n++) add(recordOf('quiet', { msg: `${n}` }))
    for (let n = 0; n < 20; n++) add(recordOf('noisy', { msg: 'x'.repeat(SIZE * share) }))
    expect(recordsIn(history).filter((record) => record.namespace === 'quiet')).toHaveLength(10)
  })

  test('a namespace for each request leaves few accounts, and the right sum', () => {
    const { history, add } = create()
    for (let n = 0; n < 5000; n++) add(recordOf(`request:${n}`, { msg: 'x' }))
    expect(history.accounts.byId.size).toBeLessThan(400)
    expect(recordsIn(history).length + history.accounts.lost).toBe(5000)
  })

  test('records that were shown or dumped do not count as lost', () => {
    const { history, add } = create() as { history: History<unknown>; add: ReturnType<typeof inNode>['add'] }
    add(recordOf('a', { context: { id: 1 }, msg: 'dumped' }))
    history.markDumped(history.find()[0])
    for (let n = 0; n < 1000; n++) add(recordOf('a', { context: { id: 1 }, msg: 'shown' }), true)
    expect([history.accounts.lost, history.mayHaveLost({ id: 1 })]).toEqual([0, false])
  })
})

test('the index misses no record, kept or lost, whatever its context holds and in whatever order', () => {
  const text = fc.string({ unit: fc.constantFrom(...'a{},":\\é[\n'), maxLength: 4 })
  const value = fc.oneof(text, fc.nat(3), fc.array(text, { maxLength: 2 }), fc.dictionary(text, text, { maxKeys: 2 }))
  const context = fc.dictionary(text, value, { minKeys: 1, maxKeys: 12 })
  const front = fc.constantFrom({}, { caller: 'a,"b}:1' }, { trace_id: 'ab', span_id: 'cd', trace_flags: '01' })
  const call = fc.tuple(fc.constantFrom('a', 'bé', ',"diff":'), front, context)
  const reversed = (json: unknown): object =>
    typeof json !== 'object' || !json || Array.isArray(json)
      ? (json as object)
      : Object.fromEntries(
          Object.entries(json)
            .map(([key, member]) => [key, reversed(member)])
            .reverse(),
        )
  const property = fc.property(fc.array(call, { minLength: 60, maxLength: 120 }), (calls) => {
    const { history, add } = inNode(8192)
    const all = calls.map(([namespace, more, context], value) => recordOf(namespace, { ...more, context, value }))
    for (const record of all) add(record)
    const kept = new Set(recordsIn(history).map(({ value }) => value))
    for (const record of all) {
      const fields = { ...reversed(record.context), ...(record.trace_id && { trace_id: record.trace_id }) }
      expect(hasFields(record, fields)).toBe(true)
      if (kept.has(record.value)) expect(recordsIn(history, fields).map(({ value }) => value)).toContain(record.value)
      else expect(history.mayHaveLost(fields)).toBe(true)
    }
  })
  fc.assert(property, { seed: 2, numRuns: 25 })
})

test('the index names no other request, and seldom takes one for overwritten that is not', () => {
  const { history, add } = inNode(1 << 20)
  const context = (n: number) => ({ service: 'shop', requestId: `r${n}` })
  for (let n = 0; n < 50_000; n++) add(recordOf('a', { context: context(n), value: context(49_999) }))
  expect(recordsIn(history, context(49_999))).toHaveLength(1)
  const recent = Array.from({ length: 2000 }, (_, n) => context(49_999 - n))
  expect(recent.filter((fields) => history.mayHaveLost(fields)).length).toBeLessThan(10)
})

test('a viewer reads what a dump would', () => {
  const { history, add } = inNode()
  for (let n = 0; n < 3000; n++) add(recordOf(n % 500 ? 'noisy' : 'quiet', { value: n }))
  const { chunks, lost } = new RingReader(history.ring.memory).read(history.start, history.ring.end())
  expect(Buffer.concat(chunks).toString()).toBe(
    history
      .find()
      .map((place) => `${history.jsonOf(place)}\n`)
      .join(''),
  )
  expect(lost).toBe(history.accounts.lost)
})

test('a line without a namespace beside it is charged to its own', () => {
  const { history } = inNode()
  history.add(lineOf(JSON.stringify(recordOf('a"é', { msg: 'old' }))), false)
  expect([...history.accounts.byId.values()]).toMatchObject([{ namespace: 'a"é', records: 1 }])
})

test('a smaller history keeps the newest records, which of them were shown, and the losses', () => {
  const { history, add } = inNode()
  for (let n = 0; n < 500; n++) add(recordOf('a', { value: n }))
  add(recordOf('a', { msg: 'shown' }), true)
  const smaller = history.resized(4099)
  const places = smaller.find()
  expect(places.length + smaller.accounts.of('a').lost).toBe(501)
  expect(smaller.stateOf(places[places.length - 1])).toBe(SHOWN)
})

test('what is logged while places are in use comes afterwards', () => {
  const { history, add } = inNode()
  add(recordOf('a', { msg: 'first' }))
  history.hold(() => {
    const [place] = history.find()
    for (let n = 0; n < 500; n++) add(recordOf('a', { value: n }))
    expect(history.jsonOf(place)).toContain('first')
  })
  expect(recordsIn(history).at(-1).value).toBe(499)
})

test('the remark on an oversize record fits, however long its parts are', () => {
  const { history, add } = inNode(4096)
  const long = '\u0001'.repeat(5000)
  add(recordOf(long, { context: { long }, msg: long }))
  expect(recordsIn(history)).toMatchObject([
    { namespace: expect.stringContaining('more characters'), msg: expect.stringContaining('did not fit') },
  ])
})
