// The test plays the thread. Time only passes while the sink waits.
import threads from 'node:worker_threads'
import { afterEach, beforeEach, expect, test, vi } from 'vitest'
import type { RelayJob, RelayTarget } from '../../../src/sink/job.js'
import { INNER_NEWLINE } from '../../../src/sink/outlets/consumer.js'
import { registry } from '../../../src/sink/registry.js'
import { RelaySink } from '../../../src/sink/relay-sink.js'
import { MIN_CAPACITY, Ring, Slot, State } from '../../../src/sink/ring.js'
import { line, notices, policyWith, takeAll } from './parts.js'

const MODULE: RelayTarget = { kind: 'module', address: { module: '/t.js', options: {}, cwd: '/' } }
const SOCKET: RelayTarget = { kind: 'socket', address: { protocol: 'unix', path: '/s' } }
const WHOLE_RING = line('x'.repeat(MIN_CAPACITY - 1))
const WAIT_MS = 100

let ms: number
let ring: Ring
let wakeUps: number
let threadsAllowed: boolean
let whileWaiting: () => void
let told: string[]
let shown: string[]

class IdleWorker {
  constructor(_source: string, { workerData }: { workerData: RelayJob }) {
    if (!threadsAllowed) throw new Error('forbidden')
    ring = new Ring(workerData.memory)
  }
  on = vi.fn()
  unref = vi.fn()
  postMessage = () => wakeUps++
}

beforeEach(() => {
  ms = 0
  wakeUps = 0
  threadsAllowed = true
  whileWaiting = () => {}
  told = notices()
  shown = []
  // The sink then takes the hooks on `process` to be installed.
  Object.assign(registry(), { drainsAtExit: true, closesAtExit: false })
  vi.spyOn(process, 'uptime').mockImplementation(() => ms / 1000)
  vi.spyOn(threads, 'Worker').mockImplementation(IdleWorker as never)
  vi.spyOn(Ring.prototype, 'wait').mockImplementation(() => {
    ms += WAIT_MS
    whileWaiting()
  })
  vi.stubGlobal('RELAY_THREAD_SOURCE', '')
})

afterEach(() => {
  Object.assign(registry(), { drainsAtExit: undefined, closesAtExit: undefined })
  vi.restoreAllMocks()
  vi.unstubAllGlobals()
})

function open(target = MODULE, state: number = State.Running) {
  const policy = policyWith({ fallback: (text) => shown.push(text.slice(0, 20)) })
  const sink = new RelaySink('out', target, policy)
  if (threadsAllowed) ring.set(Slot.State, state)
  const log = (text: string): void => sink.write(line(text), 0, policy)
  return { sink, log, fillRing: () => sink.write(WHOLE_RING, 0, policy) }
}

const deliver = (count: number): void => ring.set(Slot.Delivered, ring.get(Slot.Delivered) + count)

/** The whole seconds for which `action` blocks. */
function secondsOf(action: () => void): number {
  const start = ms
  action()
  return Math.round((ms - start) / 1000)
}

test('a record wakes the thread only if it sleeps', () => {
  const { log } = open()
  log('a')
  ring.set(Slot.Asleep, 1)
  log('b')
  log('c')
  expect([wakeUps, takeAll(ring)]).toEqual([1, 'a\nb\nc\n'])
})

test('a thread that could not start is tried again, and stderr has the records until then', () => {
  threadsAllowed = false
  const { log } = open()
  log(`two${INNER_NEWLINE}lines`)
  threadsAllowed = true
  log('b')
  expect([shown, takeAll(ring), told]).toEqual([['two\nlines'], 'b\n', [expect.stringContaining('needs a thread')]])
})

test('a module that fails to start while a record waits for room has dropped nothing', () => {
  const { sink, log, fillRing } = open(MODULE, State.Starting)
  whileWaiting = () => ring.set(Slot.State, State.Refused)
  fillRing()
  log('waited')
  sink.drain()
  expect(shown).toEqual(['x'.repeat(20), 'waited'])
})

test.each([
  [2, 'runs', State.Running],
  [5, 'is loading', State.Starting],
])('the end waits %i s, once, for a module that %s and takes nothing', (seconds, _, state) => {
  const { sink, log } = open(MODULE, state)
  log('a')
  expect([secondsOf(() => sink.drain()), secondsOf(() => sink.drain())]).toEqual([seconds, 0])
})

test('the end waits for as long as records are delivered', () => {
  const { sink, log } = open()
  for (let n = 0; n < 100; n++) log('a')
  whileWaiting = () => deliver(1)
  expect(secondsOf(() => sink.drain())).toBe((100 * WAIT_MS) / 1000)
})

test('the notice about a consumer that is given up counts the dropped records too', () => {
  const { sink, log, fillRing } = open()
  fillRing()
  log('a')
  log('b')
  sink.awaitClose()
  expect(told).toEqual(['debugprint: out made no progress for 2 s: 3 records were not delivered\n'])
})

test('a socket holds the caller up for a second in each flood', () => {
  const { log, fillRing } = open(SOCKET)
  whileWaiting = () => deliver(1)
  const overflow = (): void => {
    fillRing()
    log('dropped')
    ring.release(ring.used)
    log('reported')
    ring.release(ring.used)
  }
  expect([secondsOf(overflow), secondsOf(overflow)]).toEqual([1, 0])
  ring.set(Slot.Emptied, 1)
  expect(secondsOf(overflow)).toBe(1)
})
