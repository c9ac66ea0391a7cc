import { clock } from './clock.js'
import { type Ring, Slot, State } from './ring.js'

/** Loading a module is no progress that can be seen, and with a compiler it takes a while. */
const LOADING_MS = 5000
/** A change of the slot that is waited on ends a wait at once. Anything else is checked this often. */
const RECHECK_MS = 2

/** Watches whether a socket or a module still takes records, so that nobody waits for ever on one that does not. */
export class Progress {
  private loadingUntil = 0
  /** The count of delivered records at which a wait last gave up. No wait starts until that count moves. */
  private stalledAt: number | undefined

  constructor(private readonly ring: Ring) {}

  /** The thread is starting now. */
  expectLoading(): void {
    this.loadingUntil = clock() + LOADING_MS
  }

  /** Gives a consumer that has stalled another full wait. */
  forgetStall(): void {
    this.stalledAt = undefined
  }

  /** Returns a test that holds once no record has been delivered for `timeoutMs`. */
  watch(timeoutMs: number): () => boolean {
    const { ring } = this
    let delivered = ring.get(Slot.Delivered)
    let state = ring.get(Slot.State)
    let since = clock()
    return () => {
      if (delivered !== ring.get(Slot.Delivered) || state !== ring.get(Slot.State)) since = clock()
      delivered = ring.get(Slot.Delivered)
      state = ring.get(Slot.State)
      return clock() - since > timeoutMs && (state !== State.Starting || clock() > this.loadingUntil)
    }
  }

  /** Blocks until `isDone`, the consumer's end, or `timeoutMs` without progress. `isDone` mostly depends on `slot`. */
  block(isDone: () => boolean, timeoutMs: number, slot: number = Slot.Delivered): void {
    const { ring } = this
    const hasStalled = this.watch(timeoutMs)
    for (let seen = ring.get(slot); !isDone() && !ring.isOver; seen = ring.get(slot)) {
      const delivered = ring.get(Slot.Delivered)
      if (delivered === this.stalledAt || hasStalled()) {
        this.stalledAt = delivered
        return
      }
      ring.wait(slot, seen, RECHECK_MS)
    }
  }
}
