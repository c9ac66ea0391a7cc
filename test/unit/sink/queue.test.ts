import { expect, test, vi } from 'vitest'
import { lineOf } from '../../../src/platform/line.js'
import { Queue } from '../../../src/sink/queue.js'
import { line, policyWith, smallRing, take, takeAll } from './parts.js'

const policy = policyWith()
const FIFTEEN = 'x'.repeat(15)

/** A queue whose ring of 64 bytes is full, with four lines. */
function fullQueue(makeRoom: () => boolean = () => false): Queue {
  const queue = new Queue(policy, makeRoom, smallRing())
  for (let n = 0; n < 4; n++) queue.add(line(FIFTEEN), policy)
  return queue
}

test('a full ring waits for room', () => {
  const queue: Queue = fullQueue(() => takeAll(queue.ring) !== '')
  expect([queue.add(line('next'), policy), queue.sent, takeAll(queue.ring)]).toEqual([true, 5, 'next\n'])
})

test.each([
  ['the policy is to drop', 'next', policyWith({ overflow: 'drop' })],
  ['the line is larger than the ring', 'x'.repeat(64), policy],
])('it drops without waiting when %s', (_, text, given) => {
  const makeRoom = vi.fn(() => true)
  const queue = fullQueue(makeRoom)
  expect([queue.add(line(text), given), queue.dropped, queue.sent, makeRoom.mock.calls]).toEqual([false, 1, 4, []])
})

test('dropping goes on until the ring is half empty, and then the count comes first', () => {
  const queue = fullQueue()
  queue.add(line('a'), policy)
  take(queue.ring, 16)
  queue.add(line('b'), policy)
  take(queue.ring, 16)
  queue.add(line('c'), policy)
  expect([takeAll(queue.ring), queue.dropped, queue.sent]).toEqual([`${FIFTEEN}\n${FIFTEEN}\ndropped 2\nc\n`, 0, 6])
})

test('the first record after drops survives the report, which is made in the same memory', () => {
  const queue = fullQueue()
  queue.add(lineOf('lost'), policy)
  takeAll(queue.ring)
  queue.add(lineOf('the next record'), policy)
  expect(takeAll(queue.ring)).toBe('dropped 1\nthe next record\n')
})

test('the count is kept until there is room for it, and has the format of the last dropped record', () => {
  const queue = fullQueue()
  queue.add(line('a'), policyWith({ dropNotice: (count) => line(`${count} gone`) }))
  expect([queue.reportDrops(), queue.dropped]).toEqual([false, 1])
  takeAll(queue.ring)
  expect([queue.reportDrops(), queue.reportDrops(), takeAll(queue.ring)]).toEqual([true, false, '1 gone\n'])
})
