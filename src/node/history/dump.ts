import type { Engine } from '../../core/engine.js'
import { transportsOutput } from '../../core/output.js'
import { currentSettings, limitsOf } from '../../core/settings.js'
import { shared } from '../../core/shared.js'
import type { Entry } from '../../encode/entry.js'
import { startRecord } from '../../encode/record-start.js'
import { snapshot } from '../../encode/snapshot.js'
import type { Limits } from '../../record/limits.js'
import type { DebugRecord, JsonObject } from '../../record/record.js'
import { warnOnce } from '../stderr.js'
import type { History, Unsent } from './history.js'

const OWN_NAMESPACE = 'debugprint'

/** A call that logs nothing but its context. */
function emptyCall(limits: Limits, context?: object): Entry {
  return {
    origin: { namespace: OWN_NAMESPACE, limits, logger: {}, formatters: () => ({}) },
    time: Date.now(),
    diff: 0,
    caller: undefined,
    context,
    parts: undefined,
    value: null,
    caption: undefined,
    formatted: undefined,
  }
}

/** Context fields as they read in a parsed line, where a bigint or a Date is a tag. */
function asInRecords(engine: Engine, limits: Limits, fields: object): JsonObject {
  return JSON.parse(JSON.stringify(snapshot(engine, emptyCall(limits, { ...fields })).context))
}

function announcement({ lines: { length }, overwritten }: Unsent): string {
  const following = length === 1 ? '1 record follows' : `${length} records follow`
  return `history: ${following}, ${overwritten} ${overwritten === 1 ? 'was' : 'were'} overwritten`
}

/** Sends the unsent records whose context has `fields` to the transports, and returns how many those were. */
export function dumpHistory(engine: Engine, history: History, fields: object): number {
  const settings = currentSettings(engine)
  const limits = limitsOf(settings)
  const keys = Object.keys(fields)
  const secret = keys.find((key) => limits.hides?.(key))
  if (secret !== undefined) {
    warnOnce(`dump cannot select by ${secret}: that field is redacted, so all records have the same value`)
    return 0
  }
  const isPartial = keys.length > 0
  const unsent = history.takeUnsent(isPartial ? asInRecords(engine, limits, fields) : undefined)
  if (unsent.lines.length === 0 && (isPartial || unsent.overwritten === 0)) return 0

  // The loggers may be gone, so the global options apply. A `log` hook can still read the namespace from `this`.
  const logger = { namespace: OWN_NAMESPACE }
  const output = transportsOutput(engine, { own: {}, log: undefined, logger }, settings)
  const call = emptyCall(limits)
  const sendAll = (): void => {
    output(call, { ...startRecord(engine.source(), OWN_NAMESPACE, call.time, 0), msg: announcement(unsent) })
    for (const line of unsent.lines) {
      const record: DebugRecord = Object.assign(JSON.parse(line.toString()), { history: true })
      logger.namespace = record.namespace
      output(call, record)
    }
  }
  // What a function transport logs is kept from the functions, but a dump that it asks for is meant for them too.
  if (shared.handling?.getStore()) shared.handling.run(false, sendAll)
  else sendAll()
  return unsent.lines.length
}
