import { type Outlet, sleepBeforeRetry } from '../platform/descriptor.js'
import { type Line, lineIn } from '../platform/line.js'
import { Backoff } from './backoff.js'
import { countAsWriting } from './budget.js'
import { clock, later, waitUntil } from './clock.js'
import { drainAtExit } from './exit-hooks.js'
import type { DrainJob, Place } from './job.js'
import type { NodeStream } from './node-stream.js'
import { Holder, openOutlet, pump } from './pump.js'
import { Queue } from './queue.js'
import { type Ring, Slot, State } from './ring.js'
import type { Policy } from './sink.js'
import { startThread } from './start-thread.js'

/** The bundled code of `thread/main.ts`. As a string it survives any bundler, which a second file would not. */
declare const THREAD_SOURCE: string

/** Until the thread runs, the caller writes whenever this many records have gathered, so a kill loses no more. */
const CALLER_BATCH = 256
const POLL_MS = 4
/** These retries take about 50 ms. */
const RETRIES_TO_FINISH_LINE = 13

/** A stream's destination, as the logging thread has opened it. */
export interface StreamTarget {
  name: string
  place: Place
  outlet: Outlet
  /** Node's own stream for the same descriptor. */
  stream?: NodeStream
}

/** The lines of a stream or a file that are not written yet: a ring, and the thread that empties it. */
export class StreamBuffer {
  readonly ring: Ring
  /** A timer is set, as it is while lines wait. */
  isPolling = false
  private readonly queue: Queue
  /** When to try again to start the thread. Absent once it has been started. */
  private threadRetries: Backoff | undefined = new Backoff()

  /** Throws if there is no memory for the ring. */
  constructor(
    private readonly target: StreamTarget,
    policy: Policy,
  ) {
    this.queue = new Queue(policy, (length) => this.pumpUntil(() => this.ring.hasRoom(length)))
    this.ring = this.queue.ring
    drainAtExit()
  }

  /** Whether a line that is written now, past the ring, would be in order and start on a line of its own. */
  get isClear(): boolean {
    return this.ring.used === 0 && this.queue.dropped === 0 && !this.ring.get(Slot.NeedsNewline)
  }

  /** Starts the thread if it can, and tells whether there is one. */
  ensureThread(): boolean {
    const { ring, threadRetries } = this
    if (!threadRetries) return ring.get(Slot.State) !== State.Refused
    if (!threadRetries.isDue(clock())) return false
    const { name, place } = this.target
    const job: DrainJob = { memory: ring.memory, name, place }
    try {
      // The thread opens a file for itself. Its failure would come too late for a caller that hangs by then.
      if ('path' in place) openOutlet(place).close?.()
      startThread(THREAD_SOURCE, job, () => this.handleThreadFailure(), { optional: true })
      this.threadRetries = undefined
    } catch {
      // No thread may start, or it could not open the file. The caller writes every line itself, so nothing is lost.
      threadRetries.failed(clock())
    }
    return !this.threadRetries
  }

  private handleThreadFailure(): void {
    if (this.ring.get(Slot.State) !== State.Ended) this.ring.set(Slot.State, State.Refused)
    this.ring.swap(Slot.Lock, Holder.Thread, Holder.Nobody)
  }

  add(line: Line, policy: Policy): void {
    const { queue, ring } = this
    queue.add(line, policy)
    this.wakeThread()
    if (queue.sent % CALLER_BATCH === 0 && ring.get(Slot.State) !== State.Running) this.pump()
    if (!this.isPolling) this.pollSoon()
  }

  /** Takes a line of which the destination took only the first `written` bytes. */
  addRest(line: Line, written: number, policy: Policy): void {
    this.ring.set(Slot.Midline, written ? 1 : 0)
    this.add(lineIn(line.bytes.subarray(written, line.length)), policy)
    // The program's next line would land within this one, so a reader that is only slow is worth a moment.
    for (let attempt = 0; this.ring.get(Slot.Midline) && attempt < RETRIES_TO_FINISH_LINE; attempt++) {
      if (!this.pump()) this.sleep(attempt)
    }
  }

  private wakeThread(): void {
    if (this.ring.get(Slot.Asleep)) this.ring.set(Slot.Asleep, 0)
  }

  /** Writes what can be written without waiting. */
  pump(): boolean {
    const start = clock()
    const hasMoved = pump(this.ring, this.target.outlet, this.target.name)
    countAsWriting(clock() - start)
    return hasMoved
  }

  private sleep(attempt: number): void {
    const start = clock()
    sleepBeforeRetry(attempt)
    countAsWriting(clock() - start)
  }

  /** Holds the ring's lines back while Node's own stream may be within a line. A renewed hold gets a new number. */
  hold(isHeld: boolean): void {
    const current = this.ring.get(Slot.Hold)
    if (isHeld || current) this.ring.set(Slot.Hold, isHeld ? (current + 1) | 0 || 1 : 0)
  }

  /** Blocks, and writes on this thread, until `isDone`. Node's own stream cannot finish its line meanwhile. */
  private pumpUntil(isDone: () => boolean): true {
    if (isDone()) return true
    if (this.target.stream?.takeNeedForNewline()) this.ring.set(Slot.NeedsNewline, 1)
    this.hold(false)
    for (let attempt = 0; !isDone(); ) {
      if (this.pump()) attempt = 0
      else this.sleep(attempt++)
    }
    return true
  }

  private get hasWork(): boolean {
    return this.ring.used > 0 || this.queue.dropped > 0
  }

  /** Blocks until every line, and the count of dropped ones, is written. That count overwrites the current line. */
  empty(): void {
    while (this.hasWork) {
      this.queue.reportDrops()
      this.pumpUntil(() => this.ring.used === 0)
    }
  }

  /** Does what the thread cannot: looks at Node's own stream, reports drops, and writes until the thread runs. */
  private poll(): void {
    this.hold(this.target.stream?.hasBacklog() === true)
    if (!this.ring.isCrowded) this.queue.reportDrops()
    this.wakeThread()
    if (this.ring.get(Slot.State) !== State.Running) this.pump()
  }

  private pollSoon(): void {
    later(() => {
      this.isPolling = false
      this.poll()
      if (this.hasWork) this.pollSoon()
    }, POLL_MS)
    this.isPolling = true
  }

  flush(): Promise<void> {
    let goal: number | undefined
    return waitUntil(() => {
      this.poll()
      if (this.queue.dropped === 0) goal ??= this.ring.get(Slot.Head)
      return goal !== undefined && this.ring.hasReached(Slot.Tail, goal)
    })
  }

  stopThread(): void {
    this.ring.set(Slot.Closing, 1)
    this.ring.set(Slot.Asleep, 0)
  }
}
