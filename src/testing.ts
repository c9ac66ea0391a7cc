import { check, FUNCTION, GLOBAL_RULES } from './core/options.js'
import { subscribe } from './core/subscribers.js'
import { parseFilter } from './record/patterns.js'
import type { DebugRecord } from './record/record.js'

/** A record of a `capture`. With a `Value` of your own, `value` has that type. */
type Captured<Value> = [Value] extends [never] ? DebugRecord : Omit<DebugRecord, 'value'> & { readonly value: Value }

/** The promise of a `capture`. */
interface Capture<Record> extends Promise<Record[]> {
  /** The records so far. They are here also if the body throws. */
  readonly records: Record[]
}

/**
 * Switches on the namespaces that `filter` names while `body` runs, and returns their records in place of printing them.
 * It takes all that they log in that time, whoever calls them. If `body` throws, this rejects with the same error.
 * `Value` is your word for the type of the logged values, as records hold them.
 */
export function capture<Value = never>(filter: string, body: () => unknown): Capture<Captured<Value>> {
  const records: DebugRecord[] = []
  return Object.assign(collect(filter, body, records), { records }) as Capture<Captured<Value>>
}

async function collect(filter: string, body: () => unknown, records: DebugRecord[]): Promise<DebugRecord[]> {
  check('the filter', filter, GLOBAL_RULES.filter)
  check('the body', body, FUNCTION)
  const unsubscribe = subscribe(
    { filter: parseFilter(filter), take: (record) => void records.push(record) },
    'captures',
  )
  try {
    await body()
    return records
  } finally {
    unsubscribe()
  }
}
