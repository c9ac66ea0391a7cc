// The rule that keeps one noisy namespace from emptying a history, and the count of what each one lost.

/** What one namespace has in a history. */
export interface Account {
  id: number
  namespace: string
  /** All that it has ever put in. A record's *mark* is this number from just before it came. */
  written: number
  /** How many of its records are kept. */
  records: number
  /** How many were overwritten before the transports had them. */
  lost: number
  /** The mark of the newest record that was overwritten. */
  lostUpTo: number
}

/** A program may make a namespace for each request. Beyond this many, one that has no records left is forgotten. */
const MAX_IDLE_ACCOUNTS = 100

export class Accounts {
  readonly byId = new Map<number, Account>()
  /** The records that were lost, also by namespaces that are forgotten. */
  lost = 0
  private readonly byName = new Map<string, Account>()
  private lastId = 0
  /** How many namespaces have records. */
  private holders = 0

  constructor(public size: number) {}

  of(namespace: string): Account {
    return this.byName.get(namespace) ?? this.open(namespace)
  }

  /** Counts a new record. */
  charge(namespace: string, size: number): Account {
    const account = this.of(namespace)
    if (account.records++ === 0) this.holders++
    account.written += size
    return account
  }

  /** Half of the history is divided equally among the namespaces. The latest records that fit in their part must stay. */
  protects(account: Account, mark: number): boolean {
    return (account.written - mark) * 2 * this.holders <= this.size
  }

  /** Counts a record as gone. */
  release(account: Account, mark: number, isLost: boolean): void {
    if (mark > account.lostUpTo) account.lostUpTo = mark
    if (isLost) {
      account.lost++
      this.lost++
    }
    if (--account.records === 0 && this.byId.size - --this.holders > MAX_IDLE_ACCOUNTS) {
      this.byId.delete(account.id)
      this.byName.delete(account.namespace)
    }
  }

  private open(namespace: string): Account {
    // Node's history has 32 bits for an id.
    do this.lastId = (this.lastId + 1) | 0
    while (this.byId.has(this.lastId))
    const account = { id: this.lastId, namespace, written: 0, records: 0, lost: 0, lostUpTo: 0 }
    this.byId.set(account.id, account)
    this.byName.set(namespace, account)
    return account
  }
}
