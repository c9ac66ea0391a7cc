import { lengthOfLines, NEWLINE } from '../platform/descriptor.js'
import type { Line } from '../platform/line.js'
import { checkLine } from './sink.js'

/** The words in front of a ring's bytes. Those that different threads write often lie in different cache lines. */
export const Slot = {
  /** Bytes ever written, modulo 2³². Only the logging thread changes it. */
  Head: 0,
  /** Bytes ever consumed. */
  Tail: 16,
  /** The `Holder` that writes the ring's lines at the moment. */
  Lock: 17,
  /** Records that a relay's consumer has taken over. */
  Delivered: 18,
  /** The value of `Delivered` when the relay's thread last had nothing left to do. */
  Settled: 19,
  /** 1 while the consuming thread needs a call to wake up. */
  Asleep: 32,
  /** Not 0 while Node's own stream holds part of a line. It counts up while the logging thread still checks that. */
  Hold: 33,
  /** 1 if the next write must begin with a newline. */
  NeedsNewline: 34,
  /** 1 if the bytes at the tail continue a line that is partly written. */
  Midline: 35,
  /** 1 once a failure has had its notice. */
  Reported: 36,
  /** A `State`. */
  State: 37,
  /** 1 once the consuming thread is to finish. */
  Closing: 38,
  /** Set to 1 whenever a relay's thread finds the ring empty, which ends a flood. */
  Emptied: 39,
} as const

export const State = {
  Starting: 0,
  Running: 1,
  /** The consumer has closed, or the reader has gone. */
  Ended: 2,
  /** The thread or its consumer could not start. The ring's lines are left to the logging thread. */
  Refused: 3,
} as const

const HEADER_BYTES = 256
const WORD_BYTES = Float64Array.BYTES_PER_ELEMENT
export const MIN_CAPACITY = 8 << 20

/** The memory for a ring that holds two records of `maxBytes`. Its capacity is a power of two. */
export function ringMemory(maxBytes: number, minCapacity = MIN_CAPACITY): SharedArrayBuffer {
  return new SharedArrayBuffer(HEADER_BYTES + 2 ** Math.ceil(Math.log2(Math.max(minCapacity, maxBytes * 2))))
}

/** A queue of whole lines in shared memory, for one producer and, at a time, one consumer. */
export class Ring {
  readonly capacity: number
  private readonly slots: Int32Array
  private readonly bytes: Buffer
  private readonly view: DataView
  // The producer's own copies: it reads the consumer's position only when it seems to have run out of room.
  private head = 0
  private free = 0

  constructor(readonly memory: SharedArrayBuffer) {
    this.slots = new Int32Array(memory, 0, HEADER_BYTES / Int32Array.BYTES_PER_ELEMENT)
    this.bytes = Buffer.from(memory, HEADER_BYTES)
    this.view = new DataView(memory, HEADER_BYTES)
    this.capacity = this.bytes.length
  }

  get(slot: number): number {
    return Atomics.load(this.slots, slot)
  }

  set(slot: number, value: number): void {
    Atomics.store(this.slots, slot, value)
    Atomics.notify(this.slots, slot)
  }

  /** Sets `slot` if it holds `expected`, and tells whether it did. */
  swap(slot: number, expected: number, value: number): boolean {
    return Atomics.compareExchange(this.slots, slot, expected, value) === expected
  }

  /** Blocks this thread while `slot` holds `value`, for at most `ms`. */
  wait(slot: number, value: number, ms: number): void {
    Atomics.wait(this.slots, slot, value, ms)
  }

  get used(): number {
    return (this.get(Slot.Head) - this.get(Slot.Tail)) | 0
  }

  /** More than half full. Dropping goes on for as long as this holds. */
  get isCrowded(): boolean {
    return this.used > this.capacity / 2
  }

  /** Whether the consumer has ended, or could not start. */
  get isOver(): boolean {
    return this.get(Slot.State) > State.Running
  }

  /** Whether the counter in `slot`, which wraps around, has come as far as `goal`. */
  hasReached(slot: number, goal: number): boolean {
    return ((this.get(slot) - goal) | 0) >= 0
  }

  hasRoom(length: number): boolean {
    this.free = this.capacity - this.used
    return length <= this.free
  }

  /** Appends the line if there is room for all of it. Throws as `checkLine` does. */
  push(line: Line): boolean {
    checkLine(line)
    const { bytes, view: source, length } = line
    if (length > this.free && !this.hasRoom(length)) return false
    const { view, capacity } = this
    const start = this.head & (capacity - 1)
    if (length >= WORD_BYTES && start + length <= capacity) {
      // Into shared memory, eight-byte moves are four times as fast as `Buffer.copy`.
      // No eight bytes of UTF-8 read as a NaN, the only number whose bits might not survive.
      const last = length - WORD_BYTES
      for (let at = 0; at < last; at += WORD_BYTES) view.setFloat64(start + at, source.getFloat64(at, true), true)
      view.setFloat64(start + last, source.getFloat64(last, true), true)
    } else {
      const copied = bytes.copy(this.bytes, start, 0, length)
      if (copied < length) bytes.copy(this.bytes, 0, copied, length)
    }
    this.free -= length
    this.head = (this.head + length) | 0
    Atomics.store(this.slots, Slot.Head, this.head)
    return true
  }

  /** The oldest whole lines that fit in `limit` bytes, or the oldest line if it is longer. Empty if the ring is. */
  peek(limit: number): Buffer {
    const { used, bytes } = this
    const start = this.get(Slot.Tail) & (this.capacity - 1)
    const straight = bytes.subarray(start, start + used)
    if (used === 0) return straight
    const end = lengthOfLines(straight, limit)
    // A line that does not end before the memory does goes on at its start.
    return end ? straight.subarray(0, end) : Buffer.concat([straight, bytes.subarray(0, bytes.indexOf(NEWLINE) + 1)])
  }

  release(length: number): void {
    this.set(Slot.Tail, (this.get(Slot.Tail) + length) | 0)
  }
}
