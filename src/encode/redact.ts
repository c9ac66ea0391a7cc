import { matches } from '../record/patterns.js'

/** Makes the test for keys that hold secrets, or nothing if there are no patterns. */
export function createRedactor(patterns: readonly string[] = []): ((key: string) => boolean) | undefined {
  if (!patterns.length) return undefined
  // pino's users write paths, and forms send `user[password]`. Masking too much is the safer error, so the last name counts too.
  const forms = (name: string): string[] => [name, name.split(/[.[\]"']/).findLast(Boolean) ?? name]
  const lowered = patterns.flatMap((list) =>
    list
      .toLowerCase()
      .split(',')
      .flatMap((pattern) => forms(pattern.trim()).filter((form, at) => !at || form !== '*')),
  )
  // Programs use few keys, again and again.
  const known = new Map<string, boolean>()
  return (key) => {
    const secret =
      known.get(key) ?? forms(key.toLowerCase()).some((name) => lowered.some((pattern) => matches(pattern, name)))
    if (known.size < 1000 && key.length < 100) known.set(key, secret)
    return secret
  }
}
