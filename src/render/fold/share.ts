// The arithmetic of a fold: sharing rows fairly, and finding how much fits in them.

/** What is shown of something, and about how many rows that takes. */
export interface Short<Value> {
  value: Value
  rows: number
}

/** Something that competes with others for rows. */
export interface Part<Value> {
  /** The rows that it takes whole. Any number above `most` may stand for more. */
  need(most: number): number
  /** Gives it whole, if that fits. */
  shorten(rows: number): Short<Value>
}

/** Gives each part an equal share of `rows`, of at least one. What a part does not need goes to the others. */
export function share<Value>(parts: readonly Part<Value>[], rows: number): Short<Value>[] {
  const shown: Short<Value>[] = []
  let left = rows
  const give = (at: number, count: number): void => {
    shown[at] = parts[at].shorten(count)
    left -= shown[at].rows
  }
  const shareAmong = (count: number): number => Math.max(Math.floor(left / count), 1)

  let waiting = [...parts.keys()]
  for (let before = Infinity; waiting.length > 0 && waiting.length < before; ) {
    before = waiting.length
    const each = shareAmong(before)
    for (const at of waiting) if (parts[at].need(each) <= each) give(at, each)
    waiting = waiting.filter((at) => !shown[at])
  }
  // From the end, so that the rows which the parts leave over go to the first ones.
  for (let count = waiting.length; count > 0; count--) give(waiting[count - 1], shareAmong(count))
  return shown
}

export function rowsIn(shown: readonly Short<unknown>[]): number {
  return shown.reduce((sum, { rows }) => sum + rows, 0)
}

/** Each try is a drawing. With each one, the search puts up with this share more of the rows staying empty. */
const SLACK = 0.03
/** After so many, the best that fits is taken. */
const MAX_TRIES = 6
/** So many guesses assume that the rows grow in proportion. Later ones halve the range. */
const AIMED_TRIES = 3

/** About the highest amount up to `limit` that takes at most `rows`, or 0. The last amount that fits is the result. */
export function mostThatFits(rows: number, first: number, limit: number, rowsAt: (amount: number) => number): number {
  let [low, high] = [0, limit + 1]
  let guess = first
  for (let tries = 1; high - low > 1; tries++) {
    guess = Math.min(Math.max(Math.floor(guess), low + 1), high - 1)
    const taken = rowsAt(guess)
    if (taken > rows) high = guess
    else low = guess
    if ((taken <= rows && rows - taken <= rows * SLACK * tries) || (low > 0 && tries >= MAX_TRIES)) break
    const aims = taken < Infinity && (tries <= AIMED_TRIES || high > limit)
    guess = aims ? (guess * rows) / taken : (low + high) / 2
  }
  return low
}
