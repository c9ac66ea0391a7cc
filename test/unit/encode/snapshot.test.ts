import { expect, test } from 'vitest'
import { createRedactor } from '../../../src/encode/redact/redactor.js'
import { snapshot } from '../../../src/encode/snapshot.js'
import { encoding, entryOf, recordLine, recordOf, times } from './calls.js'

const small = { maxBytes: 4096 }

test('argsAt says where each object is, and in which style', () => {
  expect(recordOf({ parts: ['expected [ 1 ] 🙂 %o %j %o', [1], [2], 3, [4]] })).toMatchObject({
    msg: 'expected [ 1 ] 🙂 [ 1 ] [2] 3 [ 4 ]',
    args: [[1], [2], [4]],
    argsAt: [[18, 23, 'o'], null, [30, 35, 'O']],
  })
})

test('argsAt holds when masking changes the length of the text before', () => {
  const { msg = '', argsAt } = recordOf(
    { parts: ['GET /a?token=%s gave', 's', [1]] },
    { redactor: createRedactor(['token']) },
  )
  expect([msg, msg.slice(argsAt?.[0]?.[0], argsAt?.[0]?.[1])]).toEqual(['GET /a?token=[redacted] gave [ 1 ]', '[ 1 ]'])
})

test('an object whose text is cut off has no place', () => {
  expect(recordOf({ parts: ['%o %s %o', [1], 'x'.repeat(5000), [2]] }, small).argsAt).toEqual([[0, 5, 'o'], null])
})

test('nor has one whose text is cut short', () => {
  const record = recordOf({ parts: ['%s %o', 'x'.repeat(2900), ['y'.repeat(600)]] }, small)
  expect([record.msg?.includes("[ 'yyy"), record.argsAt]).toEqual([true, [null]])
})

test('the names of classes count towards the limit', () => {
  for (let length = 3900; length < 3990; length += 5) {
    const value = ['x'.repeat(length), Object.create(null)]
    expect(recordLine(entryOf({ value }, small)).length).toBeLessThanOrEqual(4096)
  }
})

test('a small context takes no more of the room than it needs', () => {
  const line = (length: number) =>
    recordLine(entryOf({ context: { id: 1 }, value: 'x'.repeat(length) }, { maxBytes: 1 << 20 }))
  expect(line((1 << 20) - line(0).length).length).toBe(1 << 20)
})

test('a call with very many objects stays within the limit', () => {
  expect(recordLine(entryOf({ parts: times(500, () => ({ id: 1 })) }, small)).length).toBeLessThanOrEqual(4096)
})

test("compat's records have neither args nor stand-ins", () => {
  const entry = entryOf({ parts: ['%o', Object.create(null)] })
  entry.origin.compat = true
  expect(Object.keys(snapshot(encoding, entry)).slice(6)).toEqual(['msg'])
})

test('a span has its fields, and an error even if that is undefined', () => {
  const span = { id: 2, parent: 1, name: 'load' }
  const call = { parts: [], formatted: '◂ load' }
  expect(recordOf({ ...call, span: { span } })).not.toHaveProperty('error')
  expect(recordOf({ ...call, span: { span, duration: 0, error: undefined } })).toMatchObject({
    span,
    duration: 0,
    error: { $js: 'undefined' },
    msg: '◂ load',
  })
})

test('every field at once stays within the limit, and each keeps its start', () => {
  const text = 'é'.repeat(9000)
  const span = { span: { id: 1, name: text }, error: new Error(text) }
  for (const call of [{ span, parts: [text, [text]] }, { caption: text, value: text }, { formatted: text }]) {
    const line = recordLine(entryOf({ caller: text, context: { text }, ...call }, small))
    expect(Buffer.byteLength(line)).toBeLessThanOrEqual(4096)
    for (const field of Object.values(JSON.parse(line)).slice(6, 9)) expect(JSON.stringify(field)).toContain('éé')
  }
})

test('a context shows its fields, even one named toJSON', () => {
  expect(recordOf({ context: { id: 1, toJSON: () => 2 }, value: 0 }).context).toMatchObject({ id: 1 })
})

test('a longer diff within the same millisecond counts towards the limit', () => {
  const padding = 4096 - recordLine(entryOf({ value: '' })).length
  const entry = entryOf({ value: 'x'.repeat(padding) }, { maxBytes: 4096 })
  expect(recordLine(entry)).toHaveLength(4096)
  expect(recordLine({ ...entry, diff: 123_456 }).length).toBeLessThanOrEqual(4096)
})

test('%d takes toString where valueOf gives no primitive, as Number does', () => {
  expect(recordOf({ parts: ['%d', { toString: () => '7' }] }).msg).toBe('7')
})
