import {
  CONTROL_BYTES,
  COUNT,
  type Cursor,
  FRESH,
  HEAD,
  HEADER_BYTES,
  KIND,
  LENGTH,
  LINE_START,
  MOVED,
  ORDER,
  SIZE,
  STATE_FIELDS,
  STATE_OFFSET,
  TAIL,
} from './ring.js'

/** Whole lines, copied out of a ring, oldest first. */
export interface Lines {
  chunks: Buffer[]
  count: number
  /** How many of those that were asked for had been overwritten. */
  lost: number
}

const START_BYTES = Buffer.from(LINE_START)

/** Reads a ring from another thread. It copies first, and then leaves out whatever the writer has reached meanwhile. */
export class RingReader {
  private readonly version: Int32Array
  private readonly states: Float64Array
  private readonly bytes: Buffer

  constructor(memory: SharedArrayBuffer) {
    this.version = new Int32Array(memory, 0, 1)
    this.states = new Float64Array(memory, STATE_OFFSET, 2 * STATE_FIELDS)
    this.bytes = Buffer.from(memory, CONTROL_BYTES)
  }

  /** The place after the newest entry. */
  end(): Cursor {
    const { head, count } = this.readState()
    return { position: head, count }
  }

  /** The lines of the records that were added between two cursors, as far as they are still there. */
  read(from: Cursor, to: Cursor): Lines {
    const moved = new Map<number, Buffer>()
    const takeMoved = (order: number, line: Buffer): void => {
      if (order >= from.count && order < to.count) moved.set(order, line)
    }
    const fresh = this.copyLines(from.position, to.position, takeMoved)
    // What the writer has reached since `to`, it may have moved behind it.
    if (fresh.count < to.count - from.count) this.copyLines(to.position, this.end().position, takeMoved)
    // A record that was moved is older than all that were not. One that is not has just been moved, and is here twice.
    const older = [...moved].filter(([order]) => order < fresh.firstOrder).sort(([a], [b]) => a - b)
    const count = older.length + fresh.count
    const chunks = [Buffer.concat(older.map(([, line]) => line)), fresh.bytes]
    return { chunks, count, lost: to.count - from.count - count }
  }

  /** Returns the fresh lines between two positions, and gives the others to `takeMoved`. */
  private copyLines(from: number, to: number, takeMoved: (order: number, line: Buffer) => void) {
    const first = Math.min(Math.max(from, this.readState().tail), to)
    const copy = Buffer.allocUnsafe(to - first)
    this.bytes.copy(copy, this.bytes.copy(copy, 0, first % this.bytes.length))

    // A line is shorter than its entry, so the lines can be packed where the entries were.
    const view = new DataView(copy.buffer, copy.byteOffset, copy.length)
    let packed = 0
    let count = 0
    let firstOrder = Infinity
    for (let at = Math.max(this.readState().tail - first, 0), size = 0; at < copy.length; at += size) {
      size = view.getInt32(at + SIZE, true)
      const kind = copy[at + KIND]
      if (kind !== FRESH && kind !== MOVED) continue
      const order = view.getFloat64(at + ORDER, true)
      const start = at + HEADER_BYTES
      const end = start + view.getInt32(at + LENGTH, true)
      if (kind === MOVED) takeMoved(order, Buffer.concat([START_BYTES, copy.subarray(start, end)]))
      else {
        if (count++ === 0) firstOrder = order
        copy.set(START_BYTES, packed)
        copy.copyWithin(packed + START_BYTES.length, start, end)
        packed += START_BYTES.length + end - start
      }
    }
    return { bytes: copy.subarray(0, packed), count, firstOrder }
  }

  private readState(): { head: number; tail: number; count: number } {
    const { states } = this
    for (;;) {
      const version = Atomics.add(this.version, 0, 0)
      const at = (version & 1) * STATE_FIELDS
      const state = { head: states[at + HEAD], tail: states[at + TAIL], count: states[at + COUNT] }
      if (Atomics.add(this.version, 0, 0) === version) return state
    }
  }
}
