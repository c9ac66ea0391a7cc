/** Records that are written through in one burst. One more is earned each millisecond. */
export const BURST = 1000
/**
 * One token stays in reserve. A flood spends each millisecond's token as it comes,
 * so only a real pause gives it the two that end it.
 */
const TOKENS_NEEDED = 2
const MOST_TOKENS = BURST + TOKENS_NEEDED - 1
/**
 * Starting the thread, and stopping it at exit, costs a program more than this many writes to a descriptor. So its sink
 * may overdraw its budget by as many, once, and a short flood never pays for a thread.
 */
export const OVERDRAFT = 2500
/** On a slow disk the overdraft ends sooner: when its writes have taken this long. */
export const OVERDRAFT_MS = 50

// Of all sinks together, since one sink's slow write would look like a pause to the next.
let writingMs = 0

/** Time that a caller spent writing, or waiting for a destination, earns no tokens: a slow disk is not a quiet program. */
export function countAsWriting(ms: number): void {
  writingMs += ms
}

/** Tells a quiet program from a flood, by a token bucket. */
export class Budget {
  private tokens = MOST_TOKENS
  /** On a clock that stands still during writes. */
  private refilledAt = Infinity
  private overdraftMs = OVERDRAFT_MS

  constructor(private overdraft: number) {}

  /** Spends a token, and tells whether the record is to be written before its call returns. */
  spend(now: number): boolean {
    const quietNow = now - writingMs
    const tokens = Math.min(this.tokens + Math.max(quietNow - this.refilledAt, 0), MOST_TOKENS)
    this.refilledAt = quietNow
    this.tokens = Math.max(tokens - 1, 0)
    return tokens >= TOKENS_NEEDED || (this.overdraftMs > 0 && this.overdraft-- > 0)
  }

  /** Accounts for a write of this budget's own sink. */
  charge(ms: number): void {
    countAsWriting(ms)
    if (this.tokens < TOKENS_NEEDED - 1) this.overdraftMs -= ms
  }
}
