// What keeps a terminal's memory bounded, however many contexts and spans pass, and however large they are.
import type { Json } from '../../record/record.js'

/** A longer text is remembered by its hash. */
const MAX_KEPT_LENGTH = 200
/** Each gives 32 bits of the hash. */
const PRIMES = [0x01000193, 0x5bd1e995]

/** A short string that is the same for equal values, and in practice for no others. */
export function fingerprint(value: Json | undefined): string {
  let text: string
  try {
    text = JSON.stringify(value ?? null)
  } catch {
    // A file can nest deeper than the stack. Such a value equals nothing, so it is never left out as a repeat.
    return `${Math.random()}`
  }
  if (text.length <= MAX_KEPT_LENGTH) return text
  const hashWith = (prime: number): number => {
    let hash = text.length
    for (let at = 0; at < text.length; at++) hash = Math.imul(hash ^ (hash >>> 15) ^ text.charCodeAt(at), prime)
    return hash
  }
  return PRIMES.map(hashWith).join()
}

/** A map that keeps the entries that were set most recently. */
export class Recent<Value> {
  private newer = new Map<string, Value>()
  private older = new Map<string, Value>()

  /** It holds at least the last `size` entries, and at most twice as many. */
  constructor(private readonly size: number) {}

  get(key: string): Value | undefined {
    return this.newer.get(key) ?? this.older.get(key)
  }

  /** Nothing for an entry that will be among the next to go. */
  getFresh(key: string): Value | undefined {
    return this.newer.get(key)
  }

  set(key: string, value: Value): void {
    this.newer.set(key, value)
    if (this.newer.size < this.size) return
    this.older = this.newer
    this.newer = new Map()
  }

  delete(key: string): void {
    this.newer.delete(key)
    this.older.delete(key)
  }
}
