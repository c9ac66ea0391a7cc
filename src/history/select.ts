// Which records `dump(fields)` and `readHistory(fields)` mean.
import type { Engine } from '../core/engine.js'
import { notice } from '../core/host.js'
import { limitsOf } from '../core/limits.js'
import { currentSettings } from '../core/settings.js'
import type { Entry } from '../encode/entry.js'
import { snapshot } from '../encode/snapshot.js'
import type { DebugRecord, Json, JsonObject } from '../record/record.js'
import { type History, SHOWN } from './history.js'

export const OWN_NAMESPACE = 'debugprint'

/** A call that logs nothing but its context. */
export function emptyCall(engine: Engine, context?: object): Entry {
  const limits = limitsOf(currentSettings(engine))
  const origin = { namespace: OWN_NAMESPACE, limits, logger: {}, formatters: () => ({}) }
  return { origin, time: Date.now(), diff: 0, context } as Entry
}

/** A context as it reads in a parsed line: redacted, and with a tag for a bigint or a Date. */
export function asInRecords(engine: Engine, context: object): JsonObject {
  return JSON.parse(JSON.stringify(snapshot(engine, emptyCall(engine, { ...context })).context))
}

/** What records must have: `fields` as they read there, or undefined for nothing. False, with a notice, if none can tell. */
export function wantedBy(engine: Engine, fields: object): JsonObject | undefined | false {
  const keys = Object.keys(fields)
  const { redactor } = emptyCall(engine).origin.limits
  const secret = keys.find((key) => redactor?.hides(key))
  if (secret === undefined) return keys.length > 0 ? asInRecords(engine, fields) : undefined
  notice(engine, `dump cannot select by ${secret}: that field is redacted, so all records have the same value`)
  return false
}

/** Compares JSON, in whatever order its keys are. */
function isSame(a: Json | undefined, b: Json | undefined): boolean {
  if (!(a && b && typeof a === 'object' && typeof b === 'object')) return a === b
  const isSameAt = (key: string): boolean => isSame((a as JsonObject)[key], (b as JsonObject)[key])
  return Array.isArray(a) === Array.isArray(b) && Object.keys({ ...a, ...b }).every(isSameAt)
}

export function hasFields(record: DebugRecord, fields: JsonObject): boolean {
  return Object.entries(fields).every(
    ([key, value]) => isSame(record.context?.[key], value) || (key === 'trace_id' && record.trace_id === value),
  )
}

export function recordAt<Place>(history: History<Place>, place: Place): DebugRecord {
  const record = JSON.parse(history.jsonOf(place))
  if (history.stateOf(place) !== SHOWN) record.history = true
  return record
}

/** The records that have `fields`, whether or not the transports have had them. */
export function readHistory<Place>(engine: Engine, history: History<Place>, fields: object): DebugRecord[] {
  const wanted = wantedBy(engine, fields)
  if (wanted === false) return []
  const records = history.find(wanted).map((place) => recordAt(history, place))
  return wanted ? records.filter((record) => hasFields(record, wanted)) : records
}
