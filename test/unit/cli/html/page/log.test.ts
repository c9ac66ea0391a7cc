import fc from 'fast-check'
import { expect, test } from 'vitest'
import { bodyOf } from '../../../../../src/cli/html/page/content.js'
import { layOutTracks, Scale, stackBars, ticksOf } from '../../../../../src/cli/html/page/geometry.js'
import type { Log } from '../../../../../src/cli/html/page/log.js'
import type { DebugRecord } from '../../../../../src/record/record.js'
import { end, logOf, start } from '../logs.js'

const barsOf = (log: Log) => log.lanes[0].bars.map(({ from, to, last }) => [from, to, Boolean(last)])

test('entries go by time, and other lines stay behind their record', async () => {
  const log = await logOf('first', { time: 9, msg: 'late' }, 'after late', { time: 5, msg: 'a' }, { time: 5, msg: 'b' })
  expect(log.entries.map((entry) => bodyOf(entry, String))).toEqual(['first', 'a', 'b', 'late', 'after late'])
  expect([log.from, log.to, log.severalSources]).toEqual([5, 9, false])
})

test.each([
  ['a whole span', [start(1, 10), end(1, 22, 12.5)], [[10, 22.5, true]]],
  ['no last record', [start(1, 10), { time: 50, msg: '' }], [[10, 51, false]]],
  ['no first record', [end(1, 30, 12)], [[18, 30, true]]],
  ['the first record after the last', [end(1, 30, 20), start(1, 10)], [[10, 30, true]]],
  [
    'one id in two processes',
    [start(1, 10), start(1, 11, { pid: 2 }), end(1, 15, 5)],
    [
      [10, 15, true],
      [11, 16, false],
    ],
  ],
  [
    'one id again after a restart',
    [start(1, 10), start(1, 20), end(1, 25, 5)],
    [
      [10, 26, false],
      [20, 25, true],
    ],
  ],
])('bars for %s', async (_case, lines, bars) => {
  expect(barsOf(await logOf(...lines))).toEqual(bars)
})

test('a span within another lies below it, and one that follows lies beside it', async () => {
  const log = await logOf(start(1, 0), start(2, 0), end(2, 0, 0.4), start(3, 0), end(3, 4, 4.2), end(1, 5, 5))
  const names = stackBars(log.lanes[0].bars).tiers.map((tier) => tier.map((bar) => bar.name))
  expect(names).toEqual([['s1'], ['s2', 's3']])
})

test('a thousand overlapping spans keep their lane low, and none is lost', async () => {
  const log = await logOf(...Array.from({ length: 1000 }, (_, id) => start(id, id)))
  const [track] = layOutTracks(log.lanes, new Set(), log)
  expect(track.height).toBeLessThan(100)
  expect([...track.tiers.flat(), ...track.crowd]).toHaveLength(1000)
})

test('a few lanes go by their first record, many by name, and too many share a lane', async () => {
  const namesOf = async (count: number) => {
    const records = Array.from({ length: count }, (_, at) => ({ namespace: `n${count - at}`, msg: '' }))
    return (await logOf(...records)).lanes.map((lane) => lane.name)
  }
  expect(await namesOf(3)).toEqual(['n3', 'n2', 'n1'])
  expect((await namesOf(20)).slice(8, 11)).toEqual(['n9', 'n10', 'n11'])
  expect((await namesOf(1200)).slice(999)).toEqual(['n1200', '(other namespaces)'])
})

test.each([
  [0, ['00:00:00.000']],
  [250, ['00:00:00.000', '00:00:00.100', '00:00:00.200']],
  [130_000, ['1970-01-01', '00:01:00', '00:02:00']],
])('the axis of %i ms', (to, labels) => {
  expect(ticksOf(new Scale({ from: 0, to }, 400)).map(([, label]) => label)).toEqual(labels)
})

test('spans of a text log, which have no ids, pair by their context and duration', async () => {
  const text = (time: number, user: string, duration?: number) =>
    ({ ...start(0, time), context: { user }, duration, foreign: 'text' }) as const
  const log = await logOf(text(0, 'a'), text(0, 'b'), text(5, 'a'), text(7, 'b', 7), text(9, 'a', 9), text(25, 'a', 20))
  expect(log.bars.map(({ first, last }) => [first?.index, last?.index])).toEqual([
    [0, 4],
    [1, 3],
    [2, 5],
  ])
})

test('a parent is found in the same process and the same run of it, also without its first record', async () => {
  const log = await logOf(
    start(1, 0),
    start(1, 1, { pid: 2 }),
    start(2, 2, { parent: 1 }),
    end(1, 9, 9),
    start(2, 50, { parent: 1 }),
    end(1, 60, 9.5),
    start(3, 70, { parent: 3 }),
  )
  expect(log.bars.map((bar) => [bar.from, bar.parent?.from])).toEqual([
    [0, undefined],
    [1, undefined],
    [2, 0],
    [50, 50.5],
    [50.5, undefined],
    [70, undefined],
  ])
})

/** The messages of `logged` as the page orders them, if the file has those from the history last. */
async function mergedOrder(logged: Partial<DebugRecord>[]): Promise<string[]> {
  const log = await logOf(...logged.filter(({ history }) => !history), ...logged.filter(({ history }) => history))
  return log.entries.map((entry) => bodyOf(entry, String))
}

test('nested spans keep their order, whichever of them come from the history and wherever a millisecond ends', async () => {
  const step = fc.record({ opens: fc.boolean(), history: fc.boolean(), ticks: fc.integer({ min: 0, max: 5 }) })
  const check = async (steps: { opens: boolean; history: boolean; ticks: number }[]) => {
    const open: { id: number; parent?: number; history: boolean }[] = []
    let time = 0
    const logged = steps.map(({ opens, history, ticks }, at) => {
      if (ticks === 0) time++
      const ending = opens ? undefined : open.pop()
      if (ending) return end(ending.id, time, 0, { parent: ending.parent, history: ending.history })
      const parent = open.at(-1)?.id
      open.push({ id: at + 1, parent, history })
      return start(at + 1, time, { parent, history })
    })
    expect(await mergedOrder(logged)).toEqual(logged.map(({ msg }) => msg))
  }
  await fc.assert(fc.asyncProperty(fc.array(step, { maxLength: 30, size: 'max' }), check), { seed: 1, numRuns: 150 })
})

test.each([false, true])(
  'a record from the history stays in its request (in a span of its own: %s)',
  async (hasSpan) => {
    const logged = [1, 3, 5].flatMap((id) => {
      const context = { requestId: id }
      const hidden = { context, history: true, parent: id }
      const row = { time: 0, msg: `row ${id}`, context, history: true }
      // The last request ends in the next millisecond.
      const time = Number(id === 5)
      const inner = hasSpan ? [start(id + 1, 0, hidden), row, end(id + 1, time, 0, hidden)] : [row]
      return [start(id, 0, { context }), ...inner, end(id, time, 0, { context })]
    })
    expect(await mergedOrder(logged)).toEqual(logged.map(({ msg }) => msg))
  },
)
