const SPELLINGS: readonly (readonly [RegExp, number])[] = [
  [/^(|ms|msecs?|milliseconds?)$/, 1],
  [/^(s|secs?|seconds?)$/, 1e3],
  [/^(m|mins?|minutes?)$/, 6e4],
  [/^(h|hrs?|hours?)$/, 36e5],
  [/^(d|days?)$/, 864e5],
  [/^(w|weeks?)$/, 6048e5],
  [/^(y|yrs?|years?)$/, 315576e5],
]

/** The milliseconds in text such as `2h` or `1.5 days`; nothing if it is no duration. */
export function parseDuration(text: string): number | undefined {
  const [, amount, unit] = /^(-?\d*\.?\d+) *([a-z]*)$/.exec(text.slice(0, 101).toLowerCase()) ?? []
  const size = amount && SPELLINGS.find(([spelling]) => spelling.test(unit))?.[1]
  return size ? Number(amount) * size : undefined
}
