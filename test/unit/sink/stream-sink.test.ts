// The sink's decisions, on a clock that stands still, with a thread that never starts to run.
import threads from 'node:worker_threads'
import { afterEach, beforeEach, expect, test, vi } from 'vitest'
import { lineOf } from '../../../src/encode/fast/line.js'
import { BURST, OVERDRAFT } from '../../../src/sink/budget.js'
import type { NodeStream } from '../../../src/sink/node-stream.js'
import { StreamSink } from '../../../src/sink/stream-sink.js'
import { policyWith, scriptedOutlet } from './parts.js'

const THROUGH = BURST + OVERDRAFT
const policy = policyWith()
let seconds: number
let started: number

class IdleWorker {
  constructor() {
    started++
  }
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

function open(script: number[] = [], stream?: Partial<NodeStream>) {
  const outlet = scriptedOutlet(script, 1 << 20)
  const sink = new StreamSink({ name: 'out', place: { fd: 1, pipe: true }, outlet, stream: stream as NodeStream })
  const log = (text: string, count = 1, given = policy): void => {
    for (let n = 0; n < count; n++) sink.write(lineOf(text), seconds * 1000, given)
  }
  return { sink, log, written: () => outlet.writes.join('') }
}

test('a short flood is written through without a thread, and a longer one starts one', () => {
  const { log, written } = open()
  log('', THROUGH)
  expect([written().length, started]).toEqual([THROUGH, 0])
  log('', 100)
  expect([written().length, started]).toEqual([THROUGH, 1])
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
