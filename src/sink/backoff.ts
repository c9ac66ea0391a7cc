/** A fault often passes within a few calls, as when descriptors run out for a moment. */
const IMMEDIATE_RETRIES = 8
const LONGEST_DELAY_MS = 1000

/** Says when to try something again that keeps failing: at once at first, then ever less often. */
export class Backoff {
  private failures = 0
  private dueAt = 0

  isDue(now: number): boolean {
    return now >= this.dueAt
  }

  failed(now: number): void {
    const doublings = ++this.failures - IMMEDIATE_RETRIES
    if (doublings > 0) this.dueAt = now + Math.min(2 ** doublings, LONGEST_DELAY_MS)
  }

  succeeded(): void {
    this.failures = 0
  }
}
