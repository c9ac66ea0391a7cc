import { expect, test } from 'vitest'
import { bodyOf } from '../../../../../src/cli/html/page/content.js'
import { layOutTracks, Scale, stackBars, ticksOf } from '../../../../../src/cli/html/page/geometry.js'
import type { Log } from '../../../../../src/cli/html/page/log.js'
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
  const names = stackBars(log.lanes[0].bars).map((tier) => tier.map((bar) => bar.name))
  expect(names).toEqual([['s1'], ['s2', 's3']])
})

test('a thousand overlapping spans keep their lane low, and none is lost', async () => {
  const log = await logOf(...Array.from({ length: 1000 }, (_, id) => start(id, id)))
  const [track] = layOutTracks(log.lanes, new Set(), log)
  expect(track.height).toBeLessThan(100)
  expect(track.tiers.flat()).toHaveLength(1000)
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
