import { clip } from './limits.js'

/** What was thrown, in a few words. Safe for any value. */
export function reasonOf(error: unknown): string {
  try {
    return clip(String(error), 400)
  } catch {
    return 'an unprintable value'
  }
}
