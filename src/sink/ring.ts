import type { Line } from '../encode/fast/line.js'

/** The words in front of a ring's bytes. Those that different threads write often lie in different cache lines. */
export const Slot = {
  /** Bytes ever written, modulo 2³². Only the logging thread changes it. */
  Head: 0,
  /** Bytes ever consumed. */
  Tail: 16,
  /** Who consumes at the moment: 1 for the logging thread, 2 for the other. */
  Lock: 17,
  /** Records that a relay's consumer has taken over. */
  Delivered: 18,
  /** The value of `Delivered` when the relay's thread last had nothing left to do. */
  Settled: 19,
  /** 1 while the consuming thread needs a call to wake up. */
  Asleep: 32,
  /** Not 0 while Node's own stream holds part of a line; it counts up for as long as someone watches that stream. */
  Hold: 33,
  /** 1 if the next write must begin with a newline. */
  Fresh: 34,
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
  /** The consumer never started, and the ring's records are untouched. */
  Refused: 3,
} as const

const HEADER_BYTES = 256
export const MIN_CAPACITY = 8 << 20

/** The memory for a ring that holds two records of `maxBytes`. */
export function ringMemory(maxBytes: number): SharedArrayBuffer {
  return new SharedArrayBuffer(HEADER_BYTES + 2 ** Math.ceil(Math.log2(Math.max(MIN_CAPACITY, maxBytes * 2))))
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
    this.slots = new Int32Array(memory, 0, HEADER_BYTES / 4)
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

  hasRoom(length: number): boolean {
    this.free = this.capacity - this.used
    return length <= this.free
  }

  /** Appends the line if there is room for all of it. */
  push({ bytes, view: source, length }: Line): boolean {
    if (length > this.free && !this.hasRoom(length)) return false
    const { view, capacity } = this
    const start = this.head & (capacity - 1)
    if (length >= 8 && start + length <= capacity) {
      // Into shared memory, eight-byte moves are four times as fast as `Buffer.copy`.
      // No eight bytes of UTF-8 read as a NaN, the only number whose bits might not survive.
      const last = length - 8
      for (let at = 0; at < last; at += 8) view.setFloat64(start + at, source.getFloat64(at, true), true)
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
    const end = straight.lastIndexOf(10, limit - 1) + 1 || straight.indexOf(10) + 1
    return end ? straight.subarray(0, end) : Buffer.concat([straight, bytes.subarray(0, bytes.indexOf(10) + 1)])
  }

  release(length: number): void {
    this.set(Slot.Tail, (this.get(Slot.Tail) + length) | 0)
  }
}
