import { type Line, lineIn } from '../encode/fast/line.js'
import { Ring, ringMemory } from './ring.js'
import type { Policy } from './sink.js'

/** The producer's side of a ring: waits or drops when it is full, and accounts for what it drops. */
export class Queue {
  readonly ring: Ring
  /** Lines that went into the ring, modulo 2³². */
  sent = 0
  /** Records dropped since the last report. */
  dropped = 0
  private policy: Policy

  /** `makeRoom` may block until `length` bytes are free, and tells whether they are. */
  constructor(
    policy: Policy,
    private readonly makeRoom: (length: number, policy: Policy) => boolean,
  ) {
    this.ring = new Ring(ringMemory(policy.maxBytes))
    this.policy = policy
  }

  add(line: Line, policy: Policy): void {
    if (this.dropped === 0 && this.ring.push(line)) this.sent = (this.sent + 1) | 0
    else this.overflow(line, policy)
  }

  private overflow(line: Line, policy: Policy): void {
    this.policy = policy
    if (this.dropped > 0) {
      // Going on at the first free byte would make every other record a report.
      if (this.ring.used > this.ring.capacity / 2) this.dropped++
      else {
        // Making the report reuses the memory of `line`.
        const bytes = Buffer.from(line.bytes.subarray(0, line.length))
        this.report()
        this.add(lineIn(bytes), policy)
      }
    } else if (policy.overflow !== 'drop' && line.length <= this.ring.capacity && this.makeRoom(line.length, policy)) {
      this.add(line, policy)
    } else this.dropped++
  }

  /** Queues the record that counts the dropped ones, if there is room. */
  report(): void {
    if (this.dropped === 0 || !this.ring.push(this.policy.dropNotice(this.dropped))) return
    this.dropped = 0
    this.sent = (this.sent + 1) | 0
  }
}
