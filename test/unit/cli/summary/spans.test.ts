import { expect, test } from 'vitest'
import { SpanSummary } from '../../../../src/cli/summary/spans.js'
import type { DebugRecord } from '../../../../src/record/record.js'
import { record } from '../logs.js'

const start = (name: string, id: number, ms = 0, more = {}) =>
  record({ msg: `▸ ${name}`, span: { id, name }, ...more }, ms)
const end = (name: string, id: number, duration: number, more = {}) => start(name, id, 5, { duration, ...more })

function report(records: DebugRecord[]): string[] {
  const summary = new SpanSummary()
  for (const each of records) if (each.span) summary.add(each, each.span, 100)
  return summary.report(({ msg, pid }) => `${msg} ${pid}`).flatMap((text) => text.replace(/ +/g, ' ') || [])
}

test('each name has its count, median, 99th percentile and total, the largest total first', () => {
  const queries = Array.from({ length: 200 }, (_, n) => [start('query', n), end('query', n, 200 - n)])
  expect(report([start('load', 999), end('load', 999, 12.44), ...queries.flat()])).toEqual([
    'span count median p99 total',
    'query 200 100ms 198ms 20.1s',
    'load 1 12.4ms 12.4ms 12.4ms',
  ])
})

test('a start pairs only with the end from its own thread', () => {
  const records = [
    start('a', 1),
    start('a', 1, 0, { pid: 2 }),
    start('b', 1, 0, { threadId: 1 }),
    end('a', 1, 2, { error: 'x' }),
  ]
  expect(report(records)).toEqual([
    'span count median p99 total threw unended',
    'a 1 2.0ms 2.0ms 2.0ms 1 1',
    'b 0 - - - 1',
    'spans that never ended',
    '▸ a 2',
    '▸ b 1',
  ])
})

test('a restarted process that uses the same id does not end the earlier span', () => {
  expect(report([start('a', 1), start('a', 1, 1), end('a', 1, 2)]).slice(-2)).toEqual([
    'spans that never ended',
    '▸ a 1',
  ])
})

test('a log that lists the newest first has no unended spans', () => {
  expect(report([end('a', 1, 5), start('a', 1)])).toEqual(['span count median p99 total', 'a 1 5.0ms 5.0ms 5.0ms'])
})

test('spans and names beyond what is kept are still counted', () => {
  const ids = Array.from({ length: 21_000 }, (_, id) => id)
  const lines = report([...ids.map((id) => start('a', id)), ...ids.slice(15).map((id) => end('a', id, 1))])
  expect([lines[1], lines.at(-1)]).toEqual(['a 20,985 1.0ms 1.0ms 21.0s 15', ' … 5 more'])
  expect(report(ids.slice(0, 600).map((id) => end(`user ${id}`, id, 1)))[1]).toBe('(all others) 100 1.0ms 1.0ms 100ms')
})
