import type { Line } from '../../platform/line.js'

/** A place between two lines: the bytes and the lines that were ever written before it. */
export interface Cursor {
  position: number
  count: number
}

/** Whole lines, copied out of the ring. */
export interface Lines {
  bytes: Buffer
  /** Where the first of them was written. */
  position: number
  /** How many of those that were asked for had been overwritten. */
  lost: number
}

export const NEWLINE = 0x0a

// The header has a version, and then two copies of the writer's state. The version tells which copy is complete.
const HEADER_BYTES = 64
const STATE_OFFSET = 8
const STATE_FIELDS = 3
const [POSITION, COUNT, CLAIMED] = [0, 1, 2]

// The writer claims bytes before it overwrites them. It claims a little extra, so that it seldom has to.
const MAX_EXTRA_CLAIM = 16 << 10
const RING_PER_EXTRA_CLAIM = 32
const WORD_BYTES = 8

export function countLines(bytes: Buffer): number {
  let count = 0
  for (let at = bytes.indexOf(NEWLINE); at >= 0; at = bytes.indexOf(NEWLINE, at + 1)) count++
  return count
}

/**
 * The latest lines, in a ring of shared memory where new ones overwrite the oldest. One thread writes, and never waits.
 * Any thread may read: it copies first, and then leaves out whatever the writer has reached in the meantime.
 */
export class RecentLines {
  readonly capacity: number
  /** The longest line that `push` takes. */
  readonly maxLine: number
  private readonly extraClaim: number
  private readonly version: Int32Array
  private readonly states: Float64Array
  private readonly bytes: Buffer
  private readonly view: DataView
  // The writer's own state. Other threads see it through `publish`.
  private position = 0
  private offset = 0
  private count = 0
  private claimed = 0
  private nextCopy = 1

  static allocate(capacity: number): RecentLines {
    return new RecentLines(new SharedArrayBuffer(HEADER_BYTES + capacity))
  }

  constructor(readonly memory: SharedArrayBuffer) {
    this.version = new Int32Array(memory, 0, 1)
    this.states = new Float64Array(memory, STATE_OFFSET, 2 * STATE_FIELDS)
    this.bytes = Buffer.from(memory, HEADER_BYTES)
    this.view = new DataView(memory, HEADER_BYTES)
    this.capacity = this.bytes.length
    this.extraClaim = Math.min(Math.floor(this.capacity / RING_PER_EXTRA_CLAIM), MAX_EXTRA_CLAIM)
    // A reader finds the oldest line by the newline before it, so that byte must survive too.
    this.maxLine = this.capacity - this.extraClaim - 1
  }

  /** Appends a line of at most `maxLine` bytes, and returns its position. */
  push({ bytes, view: source, length }: Line): number {
    const { position, offset, view } = this
    if (position + length > this.claimed) {
      this.claimed = position + length + this.extraClaim
      this.publish()
    }
    if (length >= WORD_BYTES && offset + length < this.capacity) {
      // For short lines and shared memory, this beats `Buffer.copy`. UTF-8 never reads as a NaN, whose bits might change.
      const lastWord = length - WORD_BYTES
      for (let at = 0; at < lastWord; at += WORD_BYTES) view.setFloat64(offset + at, source.getFloat64(at, true), true)
      view.setFloat64(offset + lastWord, source.getFloat64(lastWord, true), true)
      this.offset = offset + length
    } else {
      const beforeWrap = bytes.copy(this.bytes, offset, 0, length)
      bytes.copy(this.bytes, 0, beforeWrap, length)
      this.offset = (offset + length) % this.capacity
    }
    this.position = position + length
    this.count++
    this.publish()
    return position
  }

  /** Replaces the first byte of the line at `position`, which must still be in the ring. */
  mark(position: number, byte: number): void {
    this.bytes[position % this.capacity] = byte
  }

  /** The place after the newest line. */
  end(): Cursor {
    const { position, count } = this.readState()
    return { position, count }
  }

  /** The lines between two cursors, as far as they are intact. */
  read(from: Cursor, to: Cursor): Lines {
    const first = Math.max(from.position, to.position - this.capacity)
    const copy = Buffer.allocUnsafe(to.position - first)
    const beforeWrap = this.bytes.copy(copy, 0, first % this.capacity)
    this.bytes.copy(copy, beforeWrap)

    const intactFrom = this.readState().claimed - this.capacity
    if (from.position >= intactFrom) return { bytes: copy, position: first, lost: 0 }
    const damaged = copy.indexOf(NEWLINE, intactFrom - first) + 1 || copy.length
    const bytes = copy.subarray(damaged)
    return { bytes, position: first + damaged, lost: to.count - from.count - countLines(bytes) }
  }

  private publish(): void {
    const { states } = this
    const at = this.nextCopy * STATE_FIELDS
    states[at + POSITION] = this.position
    states[at + COUNT] = this.count
    states[at + CLAIMED] = this.claimed
    this.nextCopy ^= 1
    // Unlike a load or a store, an addition keeps the plain accesses on both of its sides in order.
    Atomics.add(this.version, 0, 1)
  }

  private readState(): Cursor & { claimed: number } {
    const { states } = this
    for (;;) {
      const version = Atomics.add(this.version, 0, 0)
      const at = (version & 1) * STATE_FIELDS
      const state = { position: states[at + POSITION], count: states[at + COUNT], claimed: states[at + CLAIMED] }
      if (Atomics.add(this.version, 0, 0) === version) return state
    }
  }
}
