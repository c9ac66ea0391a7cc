// The latest records' lines, in shared memory. One thread writes and never waits; `ring-reader.ts` is for the others.
import type { Line } from '../../platform/line.js'

/** A place between two entries: the bytes that were ever written before it, and the records that were ever added. */
export interface Cursor {
  position: number
  count: number
}

// The memory starts with a version, and two copies of the writer's state. The version tells which copy is complete.
export const CONTROL_BYTES = 64
export const STATE_OFFSET = 8
export const STATE_FIELDS = 3
export const HEAD = 0
export const TAIL = 1
export const COUNT = 2

// An entry is a header, the line without `LINE_START`, and what its owner appends. It never wraps around the end.
// These are the header's fields, as offsets.
export const SIZE = 0
export const KIND = 4
export const LENGTH = 8
export const ORDER = 16
export const HEADER_BYTES = 24
/** Bytes 5 to 7 and 12 to 15 of the header are the owner's. */
export const OWNER_BYTE = 5
export const OWNER_WORD = 12

/** The kinds of entry. A gap has only `SIZE` and `KIND`. */
export const GAP = 0
export const FRESH = 1
/** It was the oldest, and was moved to the head so that it would not be overwritten. */
export const MOVED = 2

/** Every line starts with this. Leaving it out pays for most of the header. */
export const LINE_START = '{"level":20,"tim'
const SKIPPED_BYTES = 16
const WORD_BYTES = 8

// The writer frees a little more than it needs, so that it seldom has to.
const MAX_EXTRA_ROOM = 16384
const RING_PER_EXTRA_ROOM = 64
/** One lap packs the entries that must stay, and the second brings the room that is left into one piece. */
const MAX_LAPS = 2

export const NO_ROOM = -1

/** Decides what becomes of old entries. */
export interface Keeper {
  /** Whether the entry at `offset` must stay. If not, it is gone after this call. */
  keeps(offset: number): boolean
  moved(offset: number, position: number): void
}

/** The bytes that a line takes in a ring, with `appended` more behind it. */
export function entrySize(length: number, appended = 0): number {
  return (HEADER_BYTES + length - SKIPPED_BYTES + appended + WORD_BYTES - 1) & -WORD_BYTES
}

export class Ring {
  readonly memory: SharedArrayBuffer
  readonly capacity: number
  readonly bytes: Buffer
  readonly view: DataView
  /** The positions after the newest entry, and of the oldest. Other threads see them through `publish`. */
  head = 0
  tail = 0
  private count = 0
  private offset = 0
  /** The bytes that are free in one piece from `offset` on. */
  private room = 0
  private nextCopy = 1
  private readonly version: Int32Array
  private readonly states: Float64Array

  /** Throws if there is no memory for it. Without a keeper, new entries simply overwrite the oldest. */
  constructor(
    readonly size: number,
    private readonly keeper?: Keeper,
  ) {
    this.capacity = size - (size % WORD_BYTES)
    this.memory = new SharedArrayBuffer(CONTROL_BYTES + this.capacity)
    this.version = new Int32Array(this.memory, 0, 1)
    this.states = new Float64Array(this.memory, STATE_OFFSET, 2 * STATE_FIELDS)
    this.bytes = Buffer.from(this.memory, CONTROL_BYTES)
    this.view = new DataView(this.memory, CONTROL_BYTES)
  }

  /** Appends an entry of `size` bytes that holds the line. Returns its offset, or `NO_ROOM`. */
  push({ view: source, length }: Line, size: number): number {
    if (size > this.room && !this.makeRoom(size)) return NO_ROOM
    const { offset, view } = this
    view.setInt32(offset + SIZE, size, true)
    view.setUint8(offset + KIND, FRESH)
    view.setInt32(offset + LENGTH, length - SKIPPED_BYTES, true)
    view.setFloat64(offset + ORDER, this.count++, true)
    // For shared memory, this beats `Buffer.copy`. UTF-8 never reads as a NaN, whose bits might change.
    const shift = offset + HEADER_BYTES - SKIPPED_BYTES
    const lastWord = length - WORD_BYTES
    for (let at = SKIPPED_BYTES; at < lastWord; at += WORD_BYTES) {
      view.setFloat64(shift + at, source.getFloat64(at, true), true)
    }
    view.setFloat64(shift + lastWord, source.getFloat64(lastWord, true), true)
    this.offset = offset + size
    this.head += size
    this.room -= size
    this.publish()
    return offset
  }

  /** The place after the newest entry. */
  end(): Cursor {
    return { position: this.head, count: this.count }
  }

  clear(): void {
    this.tail = this.head
    this.publish()
  }

  /** The line of the entry at `offset`, without its newline. */
  textAt(offset: number): string {
    const start = offset + HEADER_BYTES
    return LINE_START + this.bytes.toString('utf8', start, start + this.view.getInt32(offset + LENGTH, true) - 1)
  }

  private makeRoom(size: number): boolean {
    const { capacity, view } = this
    if (size > capacity) return false
    const wanted = size + Math.min(capacity / RING_PER_EXTRA_ROOM, MAX_EXTRA_ROOM)
    const limit = this.head + MAX_LAPS * capacity
    for (;;) {
      const toEnd = capacity - this.offset
      const free = (this.tail + capacity - this.head) | 0
      this.room = Math.min(free, toEnd)
      if (this.room >= wanted || (free >= toEnd && toEnd >= size) || this.head > limit) break
      if (free >= toEnd) this.wrap(toEnd)
      else {
        const oldest = this.offset + free
        const oldSize = view.getInt32(oldest + SIZE, true)
        this.tail += oldSize
        if (this.keeper && view.getUint8(oldest + KIND) !== GAP && this.keeper.keeps(oldest)) this.move(oldest, oldSize)
      }
    }
    this.publish()
    return this.room >= size
  }

  private wrap(toEnd: number): void {
    // Readers must learn of the tail before the bytes behind it change.
    this.publish()
    if (toEnd > 0) {
      this.view.setInt32(this.offset + SIZE, toEnd, true)
      this.view.setUint8(this.offset + KIND, GAP)
    }
    this.head += toEnd
    this.offset = 0
  }

  private move(from: number, size: number): void {
    const { offset, head } = this
    this.publish()
    this.bytes.copyWithin(offset, from, from + size)
    this.view.setUint8(offset + KIND, MOVED)
    this.offset += size
    this.head += size
    this.keeper?.moved(offset, head)
  }

  private publish(): void {
    const { states } = this
    const at = this.nextCopy * STATE_FIELDS
    states[at + HEAD] = this.head
    states[at + TAIL] = this.tail
    states[at + COUNT] = this.count
    this.nextCopy ^= 1
    // Unlike a load or a store, an addition keeps the plain accesses on both of its sides in order.
    Atomics.add(this.version, 0, 1)
  }
}
