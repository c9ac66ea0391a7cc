import { expect, test } from 'vitest'
import { History, type Unsent } from '../../../../src/node/history/history.js'
import { lineOf } from '../../../../src/platform/line.js'

const HEAD = { level: 20, time: 1, pid: 2, hostname: 'h', namespace: 'app', diff: 0 }
const add = (history: History, fields: object, shown = false) =>
  history.add(lineOf(JSON.stringify({ ...HEAD, ...fields })), shown)
const recordsOf = ({ lines }: Unsent) => lines.map((line) => JSON.parse(line.toString()))
const messagesOf = (unsent: Unsent) => recordsOf(unsent).map((record) => record.msg)

test('records that were shown or taken do not count as overwritten', () => {
  const history = new History(4096)
  add(history, { msg: 'taken', context: { id: 1 } })
  add(history, { msg: 'lost' })
  expect(messagesOf(history.takeUnsent({ id: 1 }))).toEqual(['taken'])
  for (let n = 0; n < 100; n++) add(history, { msg: 'shown' }, true)
  add(history, { msg: 'kept' })
  expect(history.takeUnsent({ id: 1 })).toEqual({ lines: [], overwritten: 1 })
  const all = history.takeUnsent()
  expect([messagesOf(all), all.overwritten, history.hasUnsent]).toEqual([['kept'], 1, false])
  expect(history.takeUnsent()).toEqual({ lines: [], overwritten: 0 })
})

test('a field in the value or in a shown record is no match, and hides none that follows', () => {
  const history = new History(4096)
  add(history, { value: { id: 'é"' }, context: {} })
  add(history, { msg: 'shown', context: { id: 'é"' } }, true)
  add(history, { msg: 'wanted', context: { other: 1, id: 'é"' } })
  expect(messagesOf(history.takeUnsent({ id: 'é"' }))).toEqual(['wanted'])
})

test('a smaller ring keeps the newest records, and which of them were shown', () => {
  const history = new History(65536)
  add(history, { msg: 'x'.repeat(5000) })
  add(history, { msg: 'shown' }, true)
  add(history, { msg: 'kept' })
  history.resize(4096)
  const unsent = history.takeUnsent()
  expect([messagesOf(unsent), unsent.overwritten]).toEqual([['kept'], 1])
})

test('the remark on an oversize record fits, however long its parts are', () => {
  const history = new History(4096)
  const long = '\u0001'.repeat(5000)
  add(history, { namespace: long, context: { long }, msg: long })
  expect(recordsOf(history.takeUnsent())).toEqual([
    { ...HEAD, namespace: expect.stringContaining('more characters'), msg: expect.stringContaining('did not fit') },
  ])
})
