// The history of a page, and of other hosts without Node's modules. No other thread reads it, so it can be strings.
import type { Engine } from '../core/engine.js'
import { currentSettings } from '../core/settings.js'
import type { Observers } from '../core/shared.js'
import { subscribe } from '../core/subscribers.js'
import { parseFilter } from '../record/patterns.js'
import type { DebugRecord } from '../record/record.js'
import { type Account, Accounts } from './accounts.js'
import { dumpHistory } from './dump.js'
import { DEFAULT_HISTORY_SIZE, DUMPED, type History, SHOWN, UNSENT } from './history.js'
import { readHistory } from './select.js'

interface Kept {
  json: string
  state: number
  order: number
  account: Account
  mark: number
}

/** Its size counts characters. */
export function createPageHistory(): History<Kept> & { add(record: DebugRecord, shown?: boolean): void } {
  const accounts = new Accounts(DEFAULT_HISTORY_SIZE)
  const queue = new Set<Kept>()
  // One iterator for good: a new one would first have to skip all that was deleted.
  const oldest = queue.values()
  let used = 0
  let added = 0
  let hasLost = false

  function drop(kept: Kept): void {
    queue.delete(kept)
    used -= kept.json.length
    hasLost ||= kept.state === UNSENT
    accounts.release(kept.account, kept.mark, kept.state === UNSENT)
  }

  return {
    accounts,
    add(record, shown) {
      const json = JSON.stringify(record)
      const account = accounts.charge(record.namespace, json.length)
      queue.add({ json, state: shown ? SHOWN : UNSENT, order: added++, account, mark: account.written - json.length })
      used += json.length
      while (used > accounts.size) {
        const kept = oldest.next().value as Kept
        if (accounts.protects(kept.account, kept.mark) && queue.delete(kept)) queue.add(kept)
        else drop(kept)
      }
    },
    find() {
      for (const kept of queue) if (kept.mark < kept.account.lostUpTo) drop(kept)
      return [...queue].sort((a, b) => a.order - b.order)
    },
    jsonOf: (kept) => kept.json,
    stateOf: (kept) => kept.state,
    markDumped(kept) {
      kept.state = DUMPED
    },
    mayHaveLost: () => hasLost,
  }
}

/** Runs the history as the options say. */
export function createPageObservers(engine: Engine): Observers {
  let history = createPageHistory()
  let list = ''
  let stopRecording: (() => void) | undefined
  return {
    update() {
      const { history: wanted = '', historySize = DEFAULT_HISTORY_SIZE } = currentSettings(engine)
      if (wanted !== list) {
        list = wanted
        stopRecording?.()
        if (list) stopRecording = subscribe({ filter: parseFilter(list), take: history.add })
        else history = createPageHistory()
      }
      history.accounts.size = historySize
    },
    dump: (fields) => dumpHistory(engine, history, fields),
    read: (fields) => readHistory(engine, history, fields),
  }
}
