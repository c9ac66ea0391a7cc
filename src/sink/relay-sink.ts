import type { Worker } from 'node:worker_threads'
import type { Line } from '../encode/fast/line.js'
import { closeAtExit, hasExitBegun, isBatching, isExiting, lacksExitHooks } from './exit-hooks.js'
import type { Job } from './job.js'
import { INNER_NEWLINE } from './outlets/consumer.js'
import { Queue } from './queue.js'
import { forgetSink } from './registry.js'
import { type Ring, Slot, State } from './ring.js'
import { clock, later, type Policy, poll, type Sink } from './sink.js'
import { spawn } from './spawn.js'
import { causeOf, warn } from './warn.js'

/** How long a full ring holds up the caller: without progress for a module, in all for a socket. */
const FULL_MS = 1000
/** How long `flush` and the end of the process wait without progress. */
const END_MS = 2000
/** Loading a module is no progress that can be seen, and with a compiler it takes a while. */
const LOADING_MS = 5000
/** How long `flush` waits for a consumer that has every record but is still busy. */
const SETTLE_MS = 200

/** A socket or a module: always a ring, and a thread with an event loop that goes on while the caller blocks. */
export class RelaySink implements Sink {
  private readonly queue: Queue
  private readonly ring: Ring
  private readonly alwaysSync = lacksExitHooks()
  private readonly startedAt = clock()
  private worker: Worker | undefined
  /** What the current flood has cost the caller. */
  private waited = 0
  /** The count of delivered records at which a wait last gave up. It does not wait again until that count moves. */
  private stuckAt = -1
  private closing = false
  private mourned = false

  constructor(
    private readonly name: string,
    private readonly target: Job['target'],
    private policy: Policy,
  ) {
    this.queue = new Queue(policy, (length, current) => this.makeRoom(length, current))
    this.ring = this.queue.ring
    closeAtExit()
    try {
      this.worker = spawn({ memory: this.ring.memory, name, target }, (error) => this.lose(error))
      this.worker.on('exit', () => this.attend())
      this.worker.on('message', () => this.attend())
      this.worker.unref()
    } catch (error) {
      this.lose(error)
    }
  }

  write(line: Line, _now: number, policy: Policy): void {
    const { ring } = this
    this.policy = policy
    if (this.closing || this.over) {
      const text = line.bytes.toString('utf8', 0, line.length - 1)
      this.attend()
      if (this.closing || ring.get(Slot.State) === State.Refused) policy.fallback(text.replaceAll(INNER_NEWLINE, '\n'))
      return
    }
    this.queue.add(line, policy)
    const sync = (policy.sync || this.alwaysSync || isExiting()) && !isBatching()
    if (sync || ring.get(Slot.Asleep)) this.wake()
    if (sync) this.block(() => this.undelivered === 0, FULL_MS)
  }

  private get undelivered(): number {
    return (this.queue.sent - this.ring.get(Slot.Delivered)) | 0
  }

  private get over(): boolean {
    return this.ring.get(Slot.State) > State.Running
  }

  private wake(): void {
    this.ring.set(Slot.Asleep, 0)
    this.worker?.postMessage(0)
  }

  private lose(error: unknown): void {
    const started = !this.ring.swap(Slot.State, State.Starting, State.Refused)
    if (started && !this.ring.swap(Slot.State, State.Running, State.Ended)) return
    warn(`${this.name} ${started ? 'stopped' : 'needs a thread, so its records go to stderr'}: ${causeOf(error)}`)
    this.attend()
  }

  /** Acts on what the thread has to tell: it has room for the count of dropped records, never started, or is done. */
  private attend(): void {
    const { ring, queue } = this
    if (ring.used < ring.capacity / 2 && queue.dropped > 0) {
      queue.report()
      this.wake()
    }
    while (ring.get(Slot.State) === State.Refused && ring.used > 0) {
      const chunk = ring.peek(1 << 16)
      const lines = chunk.toString('utf8', 0, chunk.length - 1).split('\n')
      ring.release(chunk.length)
      for (const line of lines) this.policy.fallback(line.replaceAll(INNER_NEWLINE, '\n'))
    }
    if (this.over && this.closing) forgetSink(this)
  }

  /** Returns a test that holds once no record has been delivered for `patience` milliseconds. */
  private watch(patience: number): () => boolean {
    const { ring } = this
    let seen = ring.get(Slot.Delivered)
    let state = ring.get(Slot.State)
    let since = clock()
    return () => {
      if (seen !== ring.get(Slot.Delivered) || state !== ring.get(Slot.State)) since = clock()
      seen = ring.get(Slot.Delivered)
      state = ring.get(Slot.State)
      return clock() - since > patience && (state !== State.Starting || clock() - this.startedAt > LOADING_MS)
    }
  }

  /** Blocks until `done`, the consumer's end, or `patience` without progress. */
  private block(done: () => boolean, patience: number): void {
    const { ring } = this
    const stalled = this.watch(patience)
    for (let seen = ring.get(Slot.Delivered); !done() && !this.over; seen = ring.get(Slot.Delivered)) {
      if (seen === this.stuckAt || stalled()) {
        this.stuckAt = seen
        break
      }
      ring.wait(Slot.Delivered, seen, 2)
    }
  }

  private makeRoom(length: number, { overflow }: Policy): boolean {
    const { ring } = this
    const start = clock()
    // Waking for every few free bytes would cost more than it gains.
    const wanted = Math.max(length, 1 << 16)
    if (overflow === 'wait') {
      this.stuckAt = -1
      this.block(() => ring.hasRoom(wanted), Infinity)
    } else if ('module' in this.target) this.block(() => ring.hasRoom(wanted), FULL_MS)
    else {
      if (ring.swap(Slot.Emptied, 1, 0)) this.waited = 0
      this.block(() => ring.hasRoom(wanted) || this.waited + clock() - start >= FULL_MS, FULL_MS)
      this.waited += clock() - start
    }
    return ring.hasRoom(length)
  }

  flush(): Promise<void> {
    const { ring, queue } = this
    const stalled = this.watch(END_MS)
    let goal: number | undefined
    let deliveredAt: number | undefined
    const reached = (slot: number): boolean => goal !== undefined && ((ring.get(slot) - goal) | 0) >= 0
    this.wake()
    return poll(() => {
      this.attend()
      if (queue.dropped === 0) goal ??= queue.sent
      if (reached(Slot.Delivered)) deliveredAt ??= clock()
      const settled = reached(Slot.Settled) || clock() - (deliveredAt ?? Infinity) > SETTLE_MS
      return (settled && !this.closing) || this.over || stalled()
    }).then(() => this.attend())
  }

  drain(): void {
    if (hasExitBegun()) this.stuckAt = -1
    this.wake()
    this.block(() => {
      this.attend()
      return this.undelivered === 0 && this.queue.dropped === 0
    }, END_MS)
    this.attend()
  }

  close(): void {
    if (this.closing) return
    this.queue.report()
    this.closing = true
    this.ring.set(Slot.Closing, 1)
    this.wake()
    const stalled = this.watch(END_MS)
    const look = (): void => {
      if (this.over) this.attend()
      else if (!stalled()) later(look, 100).unref?.()
      else {
        this.mourn()
        forgetSink(this)
        this.worker?.terminate()
      }
    }
    if (!hasExitBegun()) look()
  }

  awaitClose(): void {
    this.block(() => false, END_MS)
    this.attend()
    this.mourn()
  }

  /** Tells what is lost by giving up on the consumer. */
  private mourn(): void {
    if (this.over || this.mourned) return
    this.mourned = true
    const lost = this.undelivered + this.queue.dropped
    const what = lost === 1 ? '1 record was' : `${lost} records were`
    warn(`${this.name} ${lost ? `made no progress for 2 s: ${what} not delivered` : 'did not finish closing in 2 s'}`)
  }
}
