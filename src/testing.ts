import { check, FUNCTION, GLOBAL_RULES } from './core/options.js'
import { subscribe } from './core/subscribers.js'
import { parseFilter } from './record/patterns.js'
import type { DebugRecord } from './record/record.js'

/**
 * Switches on the namespaces that `filter` names while `body` runs, and returns their records in place of printing them.
 * It takes all that they log in that time, whoever calls them. If `body` throws, this rejects with the same error.
 */
export async function capture(filter: string, body: () => unknown): Promise<DebugRecord[]> {
  check('the filter', filter, GLOBAL_RULES.filter)
  check('the body', body, FUNCTION)
  const records: DebugRecord[] = []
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
