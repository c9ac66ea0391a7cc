import { expect, test } from 'vitest'
import { sampleRecord, sampleRecords } from '../../../src/contract/samples.js'
import { isRecord } from '../../../src/record/is-record.js'
import { withStandIns } from '../../../src/record/stand-ins.js'

test('every sample is a record', () => {
  expect(sampleRecords().filter(([, record]) => !isRecord(record))).toEqual([])
})

test.each([
  { argsAt: [[0, 1, 'later']] },
  { span: { id: 1, name: 'a', later: 1 } },
  { standIns: [{ path: [], name: 'A', later: 1 }] },
])('%j of a later version is accepted', (fields) => {
  expect(isRecord(sampleRecord({ msg: '', ...fields }))).toBe(true)
})

test.each([
  { history: 1 },
  { duration: '1' },
  { span: null },
  { span: { id: '1', name: 'a' } },
  { span: { id: 1 } },
  { argsAt: [1] },
  { standIns: [null] },
  { standIns: {} },
  { value: 1 },
])('%j is refused', (fields) => {
  expect(isRecord(sampleRecord({ msg: '', ...fields }))).toBe(false)
})

test('withStandIns wraps inner and outer places in a copy', () => {
  const standIns = [
    { path: ['value', 0, 'id'], name: 'Id', shown: 'why' },
    { path: ['value', 0], name: 'User' },
  ]
  const record = sampleRecord({ value: [{ id: null }], standIns })
  const id = { $js: 'standIn', name: 'Id', value: 'why' }
  expect(withStandIns(record).value).toEqual([{ $js: 'standIn', name: 'User', value: { id } }])
  expect(record.value).toEqual([{ id: null }])
})

test('withStandIns leaves a record without any as it is, and ignores paths that lead nowhere', () => {
  const record = sampleRecord({ msg: 'a', args: [{ a: 1 }] })
  const paths = [
    [],
    ['msg'],
    ['args'],
    ['args', 1],
    ['args', 'length'],
    ['args', 0, 'a', 'b'],
    ['args', 0, '__proto__', 'toString'],
    7,
  ]
  expect(withStandIns(record)).toBe(record)
  expect(withStandIns({ ...record, standIns: paths.map((path) => ({ path: path as [], name: 'A' })) })).toEqual(record)
})
