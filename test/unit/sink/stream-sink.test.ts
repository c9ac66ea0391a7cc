// The sink's decisions, on a clock that stands still, with a thread that never starts to run.
import { devNull, tmpdir } from 'node:os'
import threads from 'node:worker_threads'
import { afterEach, beforeEach, expect, test, vi } from 'vitest'
import { lineOf } from '../../../src/platform/line.js'
import { BURST, OVERDRAFT, OVERDRAFT_MS } from '../../../src/sink/budget.js'
import type { DrainJob, Place } from '../../../src/sink/job.js'
import type { NodeStream } from '../../../src/sink/node-stream.js'
import { Holder } from '../../../src/sink/pump.js'
import { registry } from '../../../src/sink/registry.js'
import { MIN_CAPACITY, Ring, Slot } from '../../../src/sink/ring.js'
import { StreamSink } from '../../../src/sink/stream-sink.js'
import { notices, policyWith, scriptedOutlet, systemError } from './parts.js'

const THROUGH = BURST + OVERDRAFT
const policy = policyWith()
let seconds: number
let started: number
let thread: IdleWorker

class IdleWorker {
  constructor(_source: string, { workerData }: { workerData: DrainJob }) {
    this.ring = new Ring(workerData.memory)
    thread = this
    started++
  }
  /** The ring, as the thread sees it. */
  readonly ring: Ring
  on = vi.fn()
  unref = vi.fn()
}

beforeEach(() => {
  seconds = 1
  started = 0
  vi.spyOn(process, 'uptime').mockImplementation(() => seconds)
  vi.spyOn(threads, 'Worker').mockImplementation(IdleWorker as never)
  vi.stubGlobal('THREAD_SOURCE', '')
})

afterEach(() => {
  vi.restoreAllMocks()
  vi.unstubAllGlobals()
})

interface Changes {
  place?: Place
  terminal?: boolean
}

function open(script: (number | Error)[] = [], stream?: Partial<NodeStream>, changes: Changes = {}) {
  const outlet = scriptedOutlet(script, 1 << 20)
  const { place = { fd: 1, pipe: true }, terminal } = changes
  const sink = new StreamSink({ name: 'out', place, outlet, stream: stream as NodeStream }, terminal)
  const log = (text: string, count = 1, given = policy): void => {
    for (let n = 0; n < count; n++) sink.write(lineOf(text), seconds * 1000, given)
  }
  return { sink, outlet, log, written: () => outlet.writes.join('') }
}

test('a short flood is written through without a thread, and a longer one starts one', () => {
  const { log, written } = open()
  log('', THROUGH)
  expect([written().length, started]).toEqual([THROUGH, 0])
  log('', 100)
  expect([written().length, started]).toEqual([THROUGH, 1])
})

test('a file gets its thread as soon as the burst is over', () => {
  const { log } = open([], undefined, { place: { path: devNull } })
  log('', BURST + 1)
  expect(started).toBe(1)
})

test.each([Number.NaN, 0, 2, 2.5, 1e9])('a line with the length %s is refused, and harms no other', (length) => {
  const { sink, log, written } = open()
  const refuse = () => expect(() => sink.write({ ...lineOf('bad'), length }, 1000, policy)).toThrow(RangeError)
  refuse()
  log('', THROUGH + 10)
  refuse()
  log('last')
  sink.drain()
  expect(written()).toBe(`${'\n'.repeat(THROUGH + 10)}last\n`)
})

test('until the thread runs, fewer than 300 records wait', () => {
  const { sink, log, written } = open()
  log('', THROUGH + 1000)
  expect(THROUGH + 1000 - written().length).toBeLessThan(300)
  sink.drain()
  expect(written().length).toBe(THROUGH + 1000)
})

test('where no thread can start, no record waits', () => {
  vi.spyOn(threads, 'Worker').mockImplementation(
    class {
      constructor() {
        throw new Error('forbidden')
      }
    } as never,
  )
  const { log, written } = open()
  log('', THROUGH + 100)
  expect(written().length).toBe(THROUGH + 100)
})

test.each([
  ['a terminal', { terminal: true }],
  ['a file that a thread could not open', { place: { path: tmpdir() } }],
])('a flood to %s is written through', (_, changes) => {
  const { log, written } = open([], undefined, changes)
  log('', THROUGH + 100)
  expect([written().length, started]).toEqual([THROUGH + 100, 0])
})

test('slow writes are no pause in a flood', () => {
  const { outlet, log } = open()
  vi.spyOn(outlet, 'write').mockImplementation((_, length) => {
    seconds += 0.002
    return length
  })
  log('', BURST + OVERDRAFT_MS)
  expect(started).toBe(1)
})

test('nor is a wait for a full pipe', () => {
  const { sink, log, written } = open([...Array(THROUGH).fill(1), 0])
  vi.spyOn(Atomics, 'wait').mockImplementation(() => {
    seconds++
    return 'timed-out'
  })
  log('', THROUGH + 1)
  sink.drain()
  log('waiting')
  expect(written().length).toBe(THROUGH + 1)
})

test('a line that no ring holds is written at once, also in a flood', () => {
  const { log, written } = open()
  log('', THROUGH + 1)
  log('x'.repeat(MIN_CAPACITY))
  expect(written().length).toBe(THROUGH + 1 + MIN_CAPACITY + 1)
})

test('closing writes the lines that wait', () => {
  const { sink, log, written } = open([0])
  log('waiting')
  sink.close()
  expect(written()).toBe('waiting\n')
})

test('the count of dropped records is written without a further record', async () => {
  const { log, written } = open(Array(20).fill(0))
  log('x'.repeat(3 << 20), 3, policyWith({ overflow: 'drop' }))
  await vi.waitFor(() => expect(written().slice(-14)).toBe('xxx\ndropped 1\n'), { interval: 10 })
})

test('nothing is written once the reader has gone', () => {
  const { log, written } = open([systemError('EPIPE')])
  log('a', 2)
  expect(written()).toBe('')
})

test.each([
  ['a pause', 1, policy],
  ['the option sync', 0, policyWith({ sync: true })],
])('after a flood, %s has a line written at once, behind the others', (_, pause, given) => {
  const { log, written } = open()
  log('', THROUGH)
  log('waiting')
  seconds += pause
  log('now', 1, given)
  expect(written().trimStart()).toBe('waiting\nnow\n')
})

test('a line that a pipe takes in part is finished before the call returns', () => {
  const { log, written } = open([2, 0, 1])
  log('abcdef')
  expect([written(), started]).toEqual(['abcdef\n', 0])
})

test('lines wait in order for a full pipe, with a thread to write them in a hang', async () => {
  const { sink, log, written } = open([0, 0])
  log('a')
  log('b')
  expect([written(), started]).toEqual(['', 1])
  await sink.flush()
  expect(written()).toBe('a\nb\n')
})

test("lines wait for a line of the program's, and start on a fresh one when they cannot", () => {
  const { sink, log, written } = open([], { hasBacklog: () => true, takeNeedForNewline: () => true })
  log('a', 300)
  expect([written(), started]).toEqual(['', 1])
  sink.drain()
  expect(written()).toBe(`\n${'a\n'.repeat(300)}`)
})

test('a synchronous line survives the report of drops that precedes it', () => {
  const { log, written } = open(Array(20).fill(0))
  log('x'.repeat(3 << 20), 3, policyWith({ overflow: 'drop' }))
  log('the next record', 1, policyWith({ sync: true }))
  expect(written().slice(-30)).toBe('xxx\ndropped 1\nthe next record\n')
})

test('a line wakes the thread', () => {
  const { log } = open()
  log('', THROUGH + 1)
  thread.ring.set(Slot.Asleep, 1)
  log('')
  expect(thread.ring.get(Slot.Asleep)).toBe(0)
})

test('when the thread dies while it writes, the caller takes over', () => {
  const { log, written } = open()
  log('', THROUGH + 1)
  thread.ring.set(Slot.Lock, Holder.Thread)
  thread.on.mock.calls[0][1](new Error('out of memory'))
  seconds += 0.0001
  log('last')
  expect(written()).toBe(`${'\n'.repeat(THROUGH + 1)}last\n`)
})

test('a flood ends although the time of its records stands still', async () => {
  const { sink, log, written } = open()
  const frozen = seconds * 1000
  log('', THROUGH + 1)
  await vi.waitUntil(() => written().length > THROUGH, { interval: 2 })
  seconds++
  sink.write(lineOf('last'), frozen, policy)
  expect(written().trimStart()).toBe('last\n')
})

test('once the exit has drained a flood, lines are written at once', () => {
  const { sink, log, written } = open()
  log('', THROUGH + 1)
  sink.drain()
  registry().exiting = true
  log('last')
  registry().exiting = false
  expect(written().trimStart()).toBe('last\n')
})

test('a spy gets its first line after the waiting ones are written', () => {
  let before = ''
  const stream = { isIntercepted: false, hasBacklog: () => false, takeNeedForNewline: () => false, write: () => {} }
  const { log, written } = open([0], stream)
  log('waiting')
  stream.isIntercepted = true
  stream.write = () => {
    before = written()
  }
  log('spied')
  expect(before).toBe('waiting\n')
})

test('failures before and in the buffer share one notice, and a line that was cut off is ended', () => {
  const told = notices()
  const { log, written } = open([systemError('ENOSPC'), 1, systemError('ENOSPC')])
  log('lost')
  log('cut off')
  log('next', 1, policyWith({ sync: true }))
  expect([written(), told.length]).toEqual(['c\nnext\n', 1])
})
