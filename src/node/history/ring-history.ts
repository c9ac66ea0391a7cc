import { type Account, Accounts } from '../../history/accounts.js'
import { DUMPED, type History, SHOWN, UNSENT } from '../../history/history.js'
import { type Line, lineIn } from '../../platform/line.js'
import type { JsonObject } from '../../record/record.js'
import { hashes, hashFields, hashLine } from './field-hashes.js'
import { BlockIndex, LostHashes } from './field-index.js'
import { replaceOversize } from './oversize.js'
import {
  type Cursor,
  entrySize,
  FRESH,
  GAP,
  type Keeper,
  KIND,
  NO_ROOM,
  ORDER,
  OWNER_BYTE,
  OWNER_WORD,
  Ring,
  SIZE,
} from './ring.js'

// In an entry's header we keep its state and the id of its account.
const STATE = OWNER_BYTE
const ACCOUNT = OWNER_WORD
// Its last bytes hold its hashes, their number, and the low 32 bits of its mark. These count back from its end.
const MARK = 4
const HASH_COUNT = 8
const HASH_BYTES = 4

type Call = [line: Line, shown: boolean, namespace: string]

/** For the loggers of earlier releases, which do not say it. */
function namespaceIn({ bytes }: Line): string {
  const start = bytes.indexOf(',"namespace":') + ',"namespace":'.length
  return JSON.parse(bytes.toString('utf8', start, bytes.indexOf(',"diff":', start)))
}

/** Node's history: lines in a ring that the attach thread can read too. A record's place is its offset there. */
export class RingHistory implements History<number>, Keeper {
  accounts: Accounts
  readonly ring: Ring
  /** What lies before this place has been cleared. */
  start: Cursor
  private readonly index: BlockIndex
  private lostHashes = new LostHashes()
  /** While places are in use nothing may move, so new records wait here. */
  private waiting: Call[] | undefined

  /** Throws if there is no memory for it. */
  constructor(size: number) {
    this.ring = new Ring(size, this)
    this.index = new BlockIndex(size)
    this.accounts = new Accounts(size)
    this.start = this.ring.end()
  }

  /** A record that is `shown` is kept for viewers and for `readHistory`, and is never dumped. */
  add(line: Line, shown: boolean, namespace = namespaceIn(line)): void {
    if (this.waiting) this.waiting.push([lineIn(Buffer.from(line.bytes.subarray(0, line.length))), shown, namespace])
    else this.store(line, shown ? SHOWN : UNSENT, namespace)
  }

  /** Runs `body`, during which the places that `find` gives stay valid, though a transport may log. */
  hold<Result>(body: () => Result): Result {
    if (this.waiting) return body()
    const waiting: Call[] = []
    this.waiting = waiting
    try {
      return body()
    } finally {
      this.waiting = undefined
      for (const call of waiting) this.add(...call)
    }
  }

  clear(): void {
    this.ring.clear()
    this.start = this.ring.end()
    this.accounts = new Accounts(this.ring.size)
    this.lostHashes = new LostHashes()
  }

  /** Returns a history of another size that takes over from this one. Throws if there is no memory for it. */
  resized(size: number): RingHistory {
    const next = new RingHistory(size)
    const places = this.find()
    next.lostHashes = this.lostHashes
    next.accounts.lost = this.accounts.lost
    for (const { namespace, lost } of this.accounts.byId.values()) next.accounts.of(namespace).lost = lost
    for (const place of places) {
      next.store(lineIn(Buffer.from(`${this.jsonOf(place)}\n`)), this.stateOf(place), this.accountOf(place).namespace)
    }
    return next
  }

  find(fields?: JsonObject): number[] {
    const { view, head, tail, capacity } = this.ring
    const wanted = fields && hashFields(fields)
    const places: number[] = []
    const visit = (from: number, to: number): void => {
      for (let at = Math.max(from, tail), size = 0; at < to && at < head; at += size) {
        const place = at % capacity
        size = view.getInt32(place + SIZE, true)
        if (view.getUint8(place + KIND) === GAP || (wanted && !this.hasHashes(place, wanted))) continue
        // A record that was kept for longer than a later one of its namespace would hide the gap between them.
        const account = this.accountOf(place)
        if (this.markOf(place, account) < account.lostUpTo) this.drop(place, account)
        else places.push(place)
      }
    }
    if (wanted?.length) this.index.search(wanted, visit)
    else visit(tail, head)
    return places.sort((a, b) => view.getFloat64(a + ORDER, true) - view.getFloat64(b + ORDER, true))
  }

  jsonOf(place: number): string {
    return this.ring.textAt(place)
  }

  stateOf(place: number): number {
    return this.ring.view.getUint8(place + STATE)
  }

  markDumped(place: number): void {
    this.ring.view.setUint8(place + STATE, DUMPED)
  }

  mayHaveLost(fields: JsonObject): boolean {
    return this.lostHashes.mayHave(hashFields(fields))
  }

  completeSince(): string | undefined {
    const { view, head, tail, capacity } = this.ring
    for (let at = tail; at < head; at += view.getInt32((at % capacity) + SIZE, true)) {
      if (view.getUint8((at % capacity) + KIND) !== FRESH) continue
      return new Date(Number.parseInt(this.jsonOf(at % capacity).slice('{"level":20,"time":'.length), 10)).toJSON()
    }
  }

  keeps(place: number): boolean {
    const account = this.accountOf(place)
    const mark = this.markOf(place, account)
    if (this.accounts.protects(account, mark)) return true
    this.release(place, account, mark)
    return false
  }

  moved(place: number, position: number): void {
    const end = this.hashesEnd(place)
    for (let at = this.hashesStart(end); at < end; at += HASH_BYTES) {
      this.index.add(position, this.ring.view.getInt32(at, true))
    }
  }

  private store(line: Line, state: number, namespace: string): void {
    if (this.tryToStore(line, state, namespace)) return
    const { size } = this.ring
    const remark = replaceOversize(line, size, `the history of ${size} bytes: raise DEBUG_HISTORY_SIZE`)
    this.tryToStore(remark, state, namespace)
  }

  private tryToStore(line: Line, state: number, namespace: string): boolean {
    const { ring, accounts } = this
    const count = hashLine(line, namespace)
    const size = entrySize(line.length, count * HASH_BYTES + HASH_COUNT)
    if (size > ring.capacity) return false
    const account = accounts.charge(namespace, size)
    const place = ring.push(line, size)
    if (place === NO_ROOM) {
      accounts.release(account, 0, false)
      return false
    }
    const { view } = ring
    const end = place + size
    view.setUint8(place + STATE, state)
    view.setInt32(place + ACCOUNT, account.id, true)
    view.setInt32(end - MARK, account.written - size, true)
    view.setInt32(end - HASH_COUNT, count, true)
    for (let n = 0; n < count; n++) {
      view.setInt32(end - HASH_COUNT - (n + 1) * HASH_BYTES, hashes[n], true)
      this.index.add(ring.head - size, hashes[n])
    }
    return true
  }

  private drop(place: number, account: Account): void {
    this.release(place, account, this.markOf(place, account))
    this.ring.view.setUint8(place + KIND, GAP)
  }

  private release(place: number, account: Account, mark: number): void {
    const isLost = this.stateOf(place) === UNSENT
    this.accounts.release(account, mark, isLost)
    if (!isLost) return
    const end = this.hashesEnd(place)
    for (let at = this.hashesStart(end); at < end; at += HASH_BYTES) {
      this.lostHashes.add(this.ring.view.getInt32(at, true))
    }
  }

  private hasHashes(place: number, wanted: Int32Array): boolean {
    const end = this.hashesEnd(place)
    const start = this.hashesStart(end)
    for (let n = 0; n < wanted.length; n++) {
      let at = start
      while (at < end && this.ring.view.getInt32(at, true) !== wanted[n]) at += HASH_BYTES
      if (at === end) return false
    }
    return true
  }

  private accountOf(place: number): Account {
    return this.accounts.byId.get(this.ring.view.getInt32(place + ACCOUNT, true)) as Account
  }

  /** A namespace writes less than 4 GiB while one of its records is kept, so 32 bits tell the whole mark. */
  private markOf(place: number, { written }: Account): number {
    return written - ((written - this.ring.view.getInt32(this.endOf(place) - MARK, true)) >>> 0)
  }

  private endOf(place: number): number {
    return place + this.ring.view.getInt32(place + SIZE, true)
  }

  private hashesEnd(place: number): number {
    return this.endOf(place) - HASH_COUNT
  }

  private hashesStart(hashesEnd: number): number {
    return hashesEnd - this.ring.view.getInt32(hashesEnd, true) * HASH_BYTES
  }
}
