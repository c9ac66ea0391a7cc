import { codeOf, NEWLINE, writeAll } from '../platform/descriptor.js'
import { isDeno } from '../platform/environment.js'
import type { Line } from '../platform/line.js'
import { Backoff } from './backoff.js'
import { Budget, countAsWriting, OVERDRAFT } from './budget.js'
import { clock } from './clock.js'
import { hasExitBegun, isExiting, lacksExitHooks } from './exit-hooks.js'
import { readerHasGone, warnOfLoss } from './pump.js'
import { copyOf } from './queue.js'
import { forgetSink } from './registry.js'
import { MIN_CAPACITY, Slot, State } from './ring.js'
import { checkLine, type Policy, type Sink } from './sink.js'
import { StreamBuffer, type StreamTarget } from './stream-buffer.js'

const NO_FLOOD = -1

/** A descriptor or a file. It decides for each line whether to write it now, or to leave it to the buffer. */
export class StreamSink implements Sink {
  private readonly budget: Budget
  /** A failed allocation takes long, as V8 first collects all garbage. */
  private readonly bufferRetries = new Backoff()
  private readonly alwaysSync: boolean
  /** Made by the first flood, or when the destination is first full. */
  private buffer: StreamBuffer | undefined
  /** The millisecond in which lines go to the buffer without further checks. */
  private floodAt = NO_FLOOD
  private failure: 'reported' | 'reader has gone' | undefined

  constructor(
    private readonly target: StreamTarget,
    readonly terminal = false,
  ) {
    // Checking a file's name doubles the cost of each write, so there a thread soon pays for itself.
    this.budget = new Budget('path' in target.place ? 0 : OVERDRAFT)
    this.alwaysSync = terminal || lacksExitHooks() || isDeno()
  }

  write(line: Line, now: number, policy: Policy): void {
    checkLine(line)
    const { buffer } = this
    const { stream } = this.target
    if (stream?.isIntercepted) {
      const text = line.bytes.toString('utf8', 0, line.length)
      buffer?.empty()
      stream.write(text)
    } else if (now === this.floodAt && buffer?.isPolling && !policy.sync && line.length < MIN_CAPACITY) {
      // The test for polling ends a flood also where a fake clock keeps `now` the same for ever.
      buffer.add(line, policy)
    } else this.choose(line, now, policy)
  }

  private choose(line: Line, now: number, policy: Policy): void {
    const ring = this.buffer?.ring
    this.floodAt = NO_FLOOD
    if (this.failure === 'reader has gone' || ring?.get(Slot.State) === State.Ended) return
    if (policy.sync || this.alwaysSync || isExiting() || line.length > (ring?.capacity ?? MIN_CAPACITY)) {
      this.writeBlocking(line)
      return
    }
    const start = clock()
    // Without a thread, lines that are left for later would be lost in a hang.
    const isFlood = !this.budget.spend(start) && this.openBuffer(policy)?.ensureThread() === true
    const isHeld = this.target.stream?.hasBacklog() === true
    this.buffer?.hold(isHeld)
    if (isFlood) this.floodAt = now
    else if (!isHeld && ring?.used) this.buffer?.pump()

    if (isFlood || isHeld || this.buffer?.isClear === false) this.writeLater(line, isHeld, policy)
    else this.writeThrough(line, policy, ring ? clock() : start)
  }

  private openBuffer(policy: Policy): StreamBuffer | undefined {
    if (this.buffer || !this.bufferRetries.isDue(clock())) return this.buffer
    try {
      this.buffer = new StreamBuffer(this.target, policy)
      this.buffer.ring.set(Slot.Reported, this.failure ? 1 : 0)
    } catch {
      // There is no memory for a ring. The line is then written without one.
      this.bufferRetries.failed(clock())
    }
    return this.buffer
  }

  private writeLater(line: Line, isHeld: boolean, policy: Policy): void {
    const buffer = this.openBuffer(policy)
    buffer?.hold(isHeld)
    buffer?.add(line, policy)
    buffer?.ensureThread()
    if (!buffer) this.writeBlocking(line)
  }

  /** Writes the line without waiting. What the destination has no room for goes to the buffer. */
  private writeThrough(line: Line, policy: Policy, start: number): void {
    const { outlet } = this.target
    try {
      const written = outlet.write(line.bytes, line.length)
      this.budget.charge(clock() - start)
      if (written === line.length) return
      const buffer = this.openBuffer(policy)
      if (!buffer) writeAll(outlet, line.bytes.subarray(written, line.length))
      buffer?.addRest(line, written, policy)
      if (buffer?.isClear === false) buffer.ensureThread()
    } catch (error) {
      this.handleFailure(error)
    }
  }

  /** Blocks until the line, and all before it, is written. */
  private writeBlocking(line: Line): void {
    const { buffer } = this
    const { outlet, stream } = this.target
    const { bytes, length } = buffer?.isClear === false ? copyOf(line) : line
    buffer?.empty()
    const start = clock()
    try {
      const wasCutOff = buffer?.ring.swap(Slot.NeedsNewline, 1, 0)
      if (stream?.takeNeedForNewline() || wasCutOff) writeAll(outlet, Buffer.of(NEWLINE))
      const written = length > outlet.batch ? 0 : outlet.write(bytes, length)
      if (written < length) writeAll(outlet, bytes.subarray(written, length))
    } catch (error) {
      this.handleFailure(error)
    }
    countAsWriting(clock() - start)
  }

  private handleFailure(error: unknown): void {
    // An error without a code is not the destination's. It is a full stack.
    if (!codeOf(error)) throw error
    const isFirst = this.buffer ? this.buffer.ring.swap(Slot.Reported, 0, 1) : !this.failure
    this.failure = readerHasGone(error) ? 'reader has gone' : 'reported'
    if (isFirst && this.failure === 'reported') warnOfLoss(this.target.name, error)
  }

  flush(): Promise<void> {
    return this.buffer?.flush() ?? Promise.resolve()
  }

  drain(): void {
    this.floodAt = NO_FLOOD
    this.buffer?.empty()
  }

  close(): void {
    // Later exit listeners may still log.
    if (hasExitBegun()) return
    this.drain()
    this.buffer?.stopThread()
    this.target.outlet.close?.()
    forgetSink(this)
  }

  awaitClose(): void {}
}
