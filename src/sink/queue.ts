import { type Line, lineIn } from '../platform/line.js'
import { Ring, ringMemory } from './ring.js'
import type { Policy } from './sink.js'

/** A line in memory of its own. Making any other line, such as a report or a notice, may overwrite the original. */
export function copyOf(line: Line): Line {
  return lineIn(Buffer.from(line.bytes.subarray(0, line.length)))
}

/** The producer's side of a ring: waits or drops when it is full, and accounts for what it drops. */
export class Queue {
  /** Lines that went into the ring, modulo 2³². */
  sent = 0
  /** Records dropped since the last report. */
  dropped = 0

  /** `makeRoom` may block until `length` bytes are free, and tells whether they are. */
  constructor(
    /** The policy of the last record that found the ring full. It gives the report its format. */
    private policy: Policy,
    private readonly makeRoom: (length: number, policy: Policy) => boolean,
    readonly ring = new Ring(ringMemory(policy.maxBytes)),
  ) {}

  /** Returns false if the line was dropped. */
  add(line: Line, policy: Policy): boolean {
    return (this.dropped === 0 && this.push(line)) || this.overflow(line, policy)
  }

  private push(line: Line): boolean {
    if (!this.ring.push(line)) return false
    this.sent = (this.sent + 1) | 0
    return true
  }

  private overflow(line: Line, policy: Policy): boolean {
    this.policy = policy
    if (this.dropped === 0) {
      const mayWait = policy.overflow !== 'drop' && line.length <= this.ring.capacity
      if (mayWait && this.makeRoom(line.length, policy) && this.push(line)) return true
    } else if (!this.ring.isCrowded) {
      // Going on at the first free byte would make every other record a report.
      const copy = copyOf(line)
      if (this.reportDrops()) return this.add(copy, policy)
    }
    this.dropped++
    return false
  }

  /** Queues the record that counts the dropped ones, if there are any and there is room. Tells whether it did. */
  reportDrops(): boolean {
    if (this.dropped === 0 || !this.push(this.policy.dropNotice(this.dropped))) return false
    this.dropped = 0
    return true
  }
}
