import { matches } from '../core/filter.js'

/** Makes the test for keys that hold secrets, or nothing if there are no patterns. */
export function createRedactor(patterns: readonly string[] = []): ((key: string) => boolean) | undefined {
  if (!patterns.length) return undefined
  const lowered = patterns.map((pattern) => pattern.toLowerCase())
  // Programs use few keys, again and again.
  const known = new Map<string, boolean>()
  return (key) => {
    const secret = known.get(key) ?? lowered.some((pattern) => matches(pattern, key.toLowerCase()))
    if (known.size < 1000 && key.length < 100) known.set(key, secret)
    return secret
  }
}
