import type { JsonObject } from '../record/record.js'
import type { Accounts } from './accounts.js'

export const DEFAULT_HISTORY_SIZE = 4194304

/** Whether the transports have had a record, and when. */
export const UNSENT = 0
export const SHOWN = 1
export const DUMPED = 2

/** Where a platform keeps the latest records. A `Place` stands for one of them. */
export interface History<Place> {
  readonly accounts: Accounts
  /** The records that may have `fields`, or all, oldest first. Those of one namespace have no gap between them. */
  find(fields?: JsonObject): Place[]
  jsonOf(place: Place): string
  stateOf(place: Place): number
  markDumped(place: Place): void
  /** False only if it is certain that no unsent record with `fields` was overwritten. */
  mayHaveLost(fields: JsonObject): boolean
  /** The time, in ISO form, from which on nothing was overwritten. */
  completeSince?(): string | undefined
}
