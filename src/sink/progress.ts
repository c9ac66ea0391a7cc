import { clock } from './clock.js'
import { type Ring, Slot, State } from './ring.js'

/** Loading a module is no progress that can be seen, and with a compiler it takes a while. */
const LOADING_MS = 5000
/** A delivery ends a wait at once. Anything else that it waits for is checked this often. */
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

  /** Blocks until `isDone`, the consumer's end, or `timeoutMs` without progress. */
  block(isDone: () => boolean, timeoutMs: number): void {
    const { ring } = this
    const hasStalled = this.watch(timeoutMs)
    for (let seen = ring.get(Slot.Delivered); !isDone() && !ring.isOver; seen = ring.get(Slot.Delivered)) {
      if (seen === this.stalledAt || hasStalled()) {
        this.stalledAt = seen
        return
      }
      ring.wait(Slot.Delivered, seen, RECHECK_MS)
    }
  }
}
