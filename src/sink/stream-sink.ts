import { type Line, lineIn } from '../encode/fast/line.js'
import { builtin } from '../platform/builtin.js'
import { codeOf, type Outlet, type Place, sleepBeforeRetry, writeAll } from '../platform/descriptor.js'
import { isDeno } from '../platform/environment.js'
import { drainAtExit, hasExitBegun, isExiting, lacksExitHooks } from './exit-hooks.js'
import type { NodeStream } from './node-stream.js'
import { openOutlet, pump, readerHasGone, warnOfWrite } from './pump.js'
import { Queue } from './queue.js'
import { forgetSink } from './registry.js'
import { MIN_CAPACITY, type Ring, Slot, State } from './ring.js'
import { later, type Policy, poll, type Sink } from './sink.js'
import { spawn } from './spawn.js'

/** Records that are written through in one burst. One more is earned each millisecond. */
const BURST = 1000
/** Without a thread, the caller writes whenever this many bytes have gathered. */
const CALLER_BATCH = 1 << 16
const TEND_MS = 4
/** About 50 ms. */
const FINISH_ATTEMPTS = 13

/** A descriptor or a file: written through while the program is quiet, through a ring and a thread in a flood. */
export class StreamSink implements Sink {
  private readonly outlet: Outlet
  private readonly alwaysSync: boolean
  private queue: Queue | undefined
  private tokens = BURST
  private refilledAt = 0
  /** The millisecond in which records go to the ring without further thought. */
  private floodAt = -1
  private threadless = false
  private tending = false
  private ended = false
  private reported = false
  /** The size of Node's backlog when we last started a fresh line because of it. */
  private brokenAt = 0

  /** Throws if `place` cannot be opened. */
  constructor(
    private readonly name: string,
    private readonly place: Place,
    readonly terminal: boolean,
    private readonly stream?: NodeStream,
  ) {
    this.outlet = openOutlet(place)
    this.alwaysSync = terminal || lacksExitHooks() || isDeno()
  }

  write(line: Line, now: number, policy: Policy): void {
    if (this.stream?.intercepted) {
      const text = line.bytes.toString('utf8', 0, line.length)
      this.emptyRing()
      this.stream.write(text)
    } else if (now === this.floodAt && !policy.sync && line.length < MIN_CAPACITY) this.enqueue(line, policy)
    else this.choose(line, now, policy)
  }

  private choose(line: Line, now: number, policy: Policy): void {
    const ring = this.queue?.ring
    this.ended ||= ring?.get(Slot.State) === State.Ended
    this.floodAt = -1
    if (this.ended) return
    const oversize = line.length > (ring?.capacity ?? MIN_CAPACITY)
    if (policy.sync || this.alwaysSync || isExiting() || oversize) {
      this.writeNow(line)
      return
    }
    this.tokens = Math.min(BURST, this.tokens + Math.max(now - this.refilledAt, 0))
    this.refilledAt = now
    const held = this.watchBacklog()
    // In a flood each millisecond's one new token is spent as it comes, so only a pause makes two.
    const flooding = this.tokens < (ring ? 2 : 1)
    if (this.tokens > 0) this.tokens--
    if (ring?.used && !flooding && !held) pump(ring, this.outlet, this.name)
    if (flooding || held || ring?.used || ring?.get(Slot.Fresh) || this.queue?.dropped) {
      if (flooding) this.floodAt = now
      this.startQueue(policy)
      this.watchBacklog()
      this.enqueue(line, policy)
    } else this.writeThrough(line, policy)
  }

  private writeThrough(line: Line, policy: Policy): void {
    try {
      const taken = this.outlet.write(line.bytes, line.length)
      if (taken === line.length) return
      const bytes = line.bytes.subarray(taken, line.length)
      const { ring } = this.startQueue(policy)
      ring.set(Slot.Midline, taken ? 1 : 0)
      this.enqueue(lineIn(bytes), policy)
      // The program's next line would land within this one, so a reader that is only slow is worth a moment.
      for (let attempt = 0; ring.get(Slot.Midline) && attempt < FINISH_ATTEMPTS; attempt++) {
        if (!pump(ring, this.outlet, this.name)) sleepBeforeRetry(attempt)
      }
    } catch (error) {
      this.fail(error)
    }
  }

  /** Blocks until the line, and all before it, is written. */
  private writeNow(line: Line): void {
    // Reporting dropped records reuses the memory of `line`.
    const bytes = this.queue?.dropped ? Buffer.from(line.bytes.subarray(0, line.length)) : line.bytes
    const { length } = line
    this.emptyRing()
    try {
      if (this.needsFreshLine() || this.queue?.ring.swap(Slot.Fresh, 1, 0)) writeAll(this.outlet, Buffer.from('\n'))
      const taken = length > this.outlet.batch ? 0 : this.outlet.write(bytes, length)
      if (taken < length) writeAll(this.outlet, bytes.subarray(taken, length))
    } catch (error) {
      this.fail(error)
    }
  }

  private fail(error: unknown): void {
    if (!codeOf(error)) throw error
    if (readerHasGone(error)) this.ended = true
    else if (!this.reported && this.queue?.ring.swap(Slot.Reported, 0, 1) !== false) warnOfWrite(this.name, error)
    this.reported = true
  }

  private enqueue(line: Line, policy: Policy): void {
    const queue = this.queue as Queue
    const { ring } = queue
    queue.add(line, policy)
    if (ring.get(Slot.Asleep)) ring.set(Slot.Asleep, 0)
    if (this.threadless && ring.used > CALLER_BATCH) pump(ring, this.outlet, this.name)
    if (!this.tending) this.tendSoon()
  }

  private startQueue(policy: Policy): Queue {
    if (this.queue) return this.queue
    const queue = new Queue(policy, (length) => this.pumpUntil(queue.ring, () => queue.ring.hasRoom(length)))
    this.queue = queue
    queue.ring.set(Slot.Reported, this.reported ? 1 : 0)
    drainAtExit()
    try {
      spawn({ memory: queue.ring.memory, name: this.name, target: this.place }, () => {
        this.threadless = true
        queue.ring.set(Slot.Lock, 0)
      })
    } catch {
      this.threadless = true
    }
    return queue
  }

  /** Tells the thread whether Node's own stream is in the middle of something, and returns the same. */
  private watchBacklog(): boolean {
    const held = (this.stream?.backlog ?? 0) > 0
    const ring = this.queue?.ring
    if (!held) this.brokenAt = 0
    if (ring && (held || ring.get(Slot.Hold))) ring.set(Slot.Hold, held ? (ring.get(Slot.Hold) % 1e9) + 1 : 0)
    return held
  }

  /** Whether we are about to write into a line of the program's that cannot be finished while we block its thread. */
  private needsFreshLine(): boolean {
    const backlog = this.stream?.backlog ?? 0
    const needed = backlog > 0 && backlog !== this.brokenAt
    this.brokenAt = backlog
    return needed
  }

  /** Blocks, and lends this thread to the draining, until `done`. */
  private pumpUntil(ring: Ring, done: () => boolean): true {
    if (done()) return true
    if (this.needsFreshLine()) ring.set(Slot.Fresh, 1)
    ring.set(Slot.Hold, 0)
    for (let attempt = 0; !done(); ) {
      if (pump(ring, this.outlet, this.name)) attempt = 0
      else sleepBeforeRetry(attempt++)
    }
    return true
  }

  private emptyRing(): void {
    const { queue } = this
    while (queue && (queue.ring.used > 0 || queue.dropped > 0)) {
      queue.report()
      this.pumpUntil(queue.ring, () => queue.ring.used === 0)
    }
  }

  /** What the thread cannot do: look at Node's stream, report drops, and stand in until it has started. */
  private tend(): void {
    const queue = this.queue as Queue
    const { ring } = queue
    const held = this.watchBacklog()
    if (ring.used < ring.capacity / 2) queue.report()
    if (ring.get(Slot.Asleep)) ring.set(Slot.Asleep, 0)
    if (!held && (this.threadless || ring.get(Slot.State) === State.Starting)) pump(ring, this.outlet, this.name)
  }

  private tendSoon(): void {
    this.tending = true
    later(() => {
      const queue = this.queue as Queue
      this.tending = false
      this.tend()
      if (queue.ring.used > 0 || queue.dropped > 0) this.tendSoon()
    }, TEND_MS).unref?.()
  }

  flush(): Promise<void> {
    const { queue } = this
    if (!queue) return Promise.resolve()
    const { ring } = queue
    let goal: number | undefined
    return poll(() => {
      this.tend()
      if (queue.dropped === 0) goal ??= ring.get(Slot.Head)
      return goal !== undefined && ((ring.get(Slot.Tail) - goal) | 0) >= 0
    })
  }

  drain(): void {
    this.floodAt = -1
    this.emptyRing()
  }

  close(): void {
    if (hasExitBegun()) return
    this.drain()
    this.queue?.ring.set(Slot.Closing, 1)
    this.queue?.ring.set(Slot.Asleep, 0)
    this.outlet.close?.()
    // Only a descriptor that was opened by its path is ever retired.
    if ('fd' in this.place) builtin('fs').closeSync(this.place.fd)
    forgetSink(this)
  }

  awaitClose(): void {}
}
