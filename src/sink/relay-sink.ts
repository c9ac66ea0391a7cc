import type { Worker } from 'node:worker_threads'
import type { Line } from '../platform/line.js'
import { Backoff } from './backoff.js'
import { countAsWriting } from './budget.js'
import { clock, later, waitUntil } from './clock.js'
import { closeAtExit, hasExitBegun, isBatching, isExiting, lacksExitHooks } from './exit-hooks.js'
import type { RelayJob, RelayTarget } from './job.js'
import { INNER_NEWLINE } from './outlets/consumer.js'
import { Progress } from './progress.js'
import { Queue } from './queue.js'
import { forgetSink } from './registry.js'
import { type Ring, Slot, State } from './ring.js'
import { checkLine, type Policy, type Sink } from './sink.js'
import { startThread } from './start-thread.js'
import { causeOf, warn } from './warn.js'

/** The bundled code of `thread/relay-main.ts`. */
declare const RELAY_THREAD_SOURCE: string

/** How long a full ring holds up the caller: without progress for a module, in all for a socket. */
const FULL_MS = 1000
/** How long `flush` and the end of the process wait without progress. */
const END_MS = 2000
/** How long `flush` waits for a consumer that has every record but is still busy. */
const SETTLE_MS = 200
const CLOSING_POLL_MS = 100
/** A full ring waits for this much room, as waking for every few free bytes would cost more than it gains. */
const WORTHWHILE_BYTES = 1 << 16

/** A socket or a module: always a ring, and a thread with an event loop that goes on while the caller blocks. */
export class RelaySink implements Sink {
  private readonly queue: Queue
  private readonly ring: Ring
  private readonly progress: Progress
  private readonly alwaysSync = lacksExitHooks()
  private readonly threadRetries = new Backoff()
  private worker: Worker | undefined
  /** How long the current flood has made the caller wait for a socket. */
  private waitedMs = 0
  private phase: 'open' | 'closing' | 'given up' = 'open'

  constructor(
    private readonly name: string,
    private readonly target: RelayTarget,
    private policy: Policy,
  ) {
    this.queue = new Queue(policy, (length, current) => this.makeRoom(length, current))
    this.ring = this.queue.ring
    this.progress = new Progress(this.ring)
    closeAtExit()
    this.start((error) => this.handleThreadFailure(error))
  }

  private start(onRefusal: (error: unknown) => void): void {
    const { name, target, ring } = this
    const job: RelayJob = { memory: ring.memory, name, target, workerData: { pinoWillSendConfig: true } }
    const modulesFrom = target.kind === 'module' ? target.address.cwd : undefined
    ring.set(Slot.State, State.Starting)
    this.progress.expectLoading()
    try {
      this.worker = startThread(RELAY_THREAD_SOURCE, job, (error) => this.handleThreadFailure(error), { modulesFrom })
      this.worker.on('exit', () => this.handleThreadState())
      this.worker.on('message', () => this.handleThreadState())
      // Listening for messages has made the thread keep the process alive again.
      this.worker.unref()
    } catch (error) {
      this.threadRetries.failed(clock())
      onRefusal(error)
    }
  }

  write(line: Line, _now: number, policy: Policy): void {
    checkLine(line)
    const { ring } = this
    this.policy = policy
    if (!this.worker && this.phase === 'open' && this.threadRetries.isDue(clock())) {
      this.start(() => ring.set(Slot.State, State.Refused))
    }
    if (this.phase !== 'open' || ring.isOver) this.divert(line)
    else this.send(line, policy)
  }

  private send(line: Line, policy: Policy): void {
    const { ring, queue } = this
    if (!queue.add(line, policy) && ring.isOver) {
      // The consumer failed while the line waited for room, so it was not too slow.
      queue.dropped--
      this.divert(line)
      return
    }
    const isSync = (policy.sync || this.alwaysSync || isExiting()) && !isBatching()
    if (isSync || ring.get(Slot.Asleep)) this.wake()
    if (isSync) this.block(() => this.undelivered === 0, FULL_MS)
  }

  /** Shows on stderr a line that comes too late, or whose consumer never started. One that failed gets no more. */
  private divert(line: Line): void {
    const text = line.bytes.toString('utf8', 0, line.length - 1)
    this.handleThreadState()
    if (this.phase !== 'open' || this.ring.get(Slot.State) === State.Refused) this.showOnStderr(text)
  }

  private showOnStderr(text: string): void {
    this.policy.fallback(text.replaceAll(INNER_NEWLINE, '\n'))
  }

  private get undelivered(): number {
    return (this.queue.sent - this.ring.get(Slot.Delivered)) | 0
  }

  private wake(): void {
    this.ring.set(Slot.Asleep, 0)
    this.worker?.postMessage(0)
  }

  private block(isDone: () => boolean, timeoutMs: number, slot?: number): number {
    const start = clock()
    this.progress.block(isDone, timeoutMs, slot)
    countAsWriting(clock() - start)
    return clock() - start
  }

  private handleThreadFailure(error: unknown): void {
    const hadStarted = !this.ring.swap(Slot.State, State.Starting, State.Refused)
    if (hadStarted && !this.ring.swap(Slot.State, State.Running, State.Ended)) return
    warn(`${this.name} ${hadStarted ? 'stopped' : 'needs a thread, so its records go to stderr'}: ${causeOf(error)}`)
    this.handleThreadState()
  }

  /** Acts on what the thread has done: made room for the count of dropped records, failed to start, or finished. */
  private handleThreadState(): void {
    const { ring, queue } = this
    if (!ring.isCrowded && queue.reportDrops()) this.wake()
    while (ring.get(Slot.State) === State.Refused && (ring.used > 0 || queue.reportDrops())) {
      const chunk = ring.peek(WORTHWHILE_BYTES)
      const lines = chunk.toString('utf8', 0, chunk.length - 1).split('\n')
      ring.release(chunk.length)
      for (const line of lines) this.showOnStderr(line)
    }
    if (ring.isOver && this.phase !== 'open') forgetSink(this)
  }

  private makeRoom(length: number, { overflow }: Policy): boolean {
    const { ring } = this
    const hasRoom = (): boolean => ring.hasRoom(Math.max(length, WORTHWHILE_BYTES))
    // The tail moves once for each batch. Waiting for deliveries would wake this thread for each record.
    if (overflow === 'wait') {
      this.progress.forgetStall()
      this.block(hasRoom, Infinity, Slot.Tail)
    } else if (this.target.kind === 'module') this.block(hasRoom, FULL_MS, Slot.Tail)
    else {
      if (ring.swap(Slot.Emptied, 1, 0)) this.waitedMs = 0
      const deadline = clock() + FULL_MS - this.waitedMs
      this.waitedMs += this.block(() => hasRoom() || clock() >= deadline, FULL_MS, Slot.Tail)
    }
    return ring.hasRoom(length)
  }

  flush(): Promise<void> {
    const { ring, queue } = this
    const hasStalled = this.progress.watch(END_MS)
    let goal: number | undefined
    let deliveredAt = Infinity
    const hasReached = (slot: number): boolean => goal !== undefined && ring.hasReached(slot, goal)
    this.wake()
    return waitUntil(() => {
      this.handleThreadState()
      if (queue.dropped === 0) goal ??= queue.sent
      if (hasReached(Slot.Delivered)) deliveredAt = Math.min(deliveredAt, clock())
      const hasSettled = hasReached(Slot.Settled) || clock() - deliveredAt > SETTLE_MS
      return (hasSettled && this.phase === 'open') || ring.isOver || hasStalled()
    }).then(() => this.handleThreadState())
  }

  drain(): void {
    if (hasExitBegun()) this.progress.forgetStall()
    this.wake()
    this.block(() => {
      this.handleThreadState()
      return this.undelivered === 0 && this.queue.dropped === 0
    }, END_MS)
    this.handleThreadState()
  }

  close(): void {
    if (this.phase !== 'open') return
    this.queue.reportDrops()
    this.phase = 'closing'
    this.ring.set(Slot.Closing, 1)
    this.wake()
    if (!hasExitBegun()) this.pollUntilClosed(this.progress.watch(END_MS))
  }

  private pollUntilClosed(hasStalled: () => boolean): void {
    if (this.ring.isOver) this.handleThreadState()
    else if (!hasStalled()) later(() => this.pollUntilClosed(hasStalled), CLOSING_POLL_MS)
    else {
      this.reportLoss()
      forgetSink(this)
      this.worker?.terminate()
    }
  }

  awaitClose(): void {
    this.block(() => false, END_MS)
    this.handleThreadState()
    this.reportLoss()
  }

  /** Says what is lost by giving up on the consumer. */
  private reportLoss(): void {
    if (this.ring.isOver || this.phase === 'given up') return
    this.phase = 'given up'
    const lost = this.undelivered + this.queue.dropped
    const what = lost === 1 ? '1 record was' : `${lost} records were`
    warn(`${this.name} ${lost ? `made no progress for 2 s: ${what} not delivered` : 'did not finish closing in 2 s'}`)
  }
}
