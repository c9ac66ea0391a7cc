import { silence } from './probe.js'

/** What a getter or a method of the program's returned or threw. */
interface Outcome {
  value: unknown
  threw?: boolean
}

/** What the program's code has given for one record, by object and key, so that none of it runs twice. */
export class Outcomes {
  /** How many secrets were masked. */
  secrets = 0
  private known: Map<object, Map<unknown, Outcome>> | undefined

  /** Calls `run`, unless this record has that outcome already. Returns or throws as it did. */
  once(owner: object, key: unknown, run: () => unknown): unknown {
    let outcome = this.known?.get(owner)?.get(key)
    if (!outcome) {
      try {
        outcome = { value: silence(run(), owner) }
      } catch (value) {
        outcome = { value, threw: true }
      }
      this.remember(owner, key, outcome)
    }
    if (outcome.threw) throw outcome.value
    return outcome.value
  }

  has(owner: object, key: unknown): boolean {
    return this.known?.get(owner)?.has(key) === true
  }

  remember(owner: object, key: unknown, outcome: Outcome): void {
    this.known ??= new Map()
    this.known.set(owner, (this.known.get(owner) ?? new Map()).set(key, outcome))
  }
}
