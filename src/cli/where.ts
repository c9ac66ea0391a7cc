// `--where`: what a condition says of a record, or of another line.
import type { DebugRecord, Json, JsonObject } from '../record/record.js'
import { withStandIns } from '../record/stand-ins.js'
import type { Condition } from './condition.js'
import type { Item } from './item.js'
import { levelOf } from './levels.js'
import { leadsTo, type Path, pathInRecord } from './path.js'
import { valuesOfText } from './read/text-record.js'

type Test = (found: Json) => boolean

export const anyValue: Test = () => true

function isInRecord(record: DebugRecord, given: Path, test: Test): boolean {
  const path = pathInRecord(record, given)
  const fields = record as unknown as JsonObject
  const root = path[0] === 'args' ? record.args?.[Number(path[1])] : fields[path[0]]
  return leadsTo(fields, path, test, root)
}

/** A JSON line's fields are found by their own names, and as its context. */
function isInFields(fields: JsonObject, path: Path, test: Test): boolean {
  if (path.join() === 'level' && fields.level !== undefined) return test(levelOf(fields.level) ?? fields.level)
  if (leadsTo(fields, path, test, undefined)) return true
  return path.length > 1 && path[0] === 'context' && leadsTo(fields, path.slice(1), test, undefined)
}

/** Whether the item has a value at `path` that passes `test`. */
export function has({ record, foreign, fields }: Item, path: Path, test: Test): boolean {
  if (fields && isInFields(fields, path, test)) return true
  if (!record) return false
  // Where another logger's line does not tell these, its record has stand-in values.
  if (foreign && /^(pid|hostname|diff)$/.test(path[0])) return false
  if (foreign === 'text' && /^(value|error)$/.test(path[0])) return leadsTo(valuesOfText(record), path, test, undefined)
  // A stand-in matches by what was written for it, and by what is shown, which has its class as `name`.
  return (
    isInRecord(record, path, test) || (record.standIns !== undefined && isInRecord(withStandIns(record), path, test))
  )
}

/** Whether the item meets the condition. Nothing for a line that is no record, and says nothing either way. */
export function holds(item: Item, { path, operator, test }: Condition): boolean | undefined {
  if (!item.record && !has(item, path, anyValue)) return undefined
  return has(item, path, test) !== (operator === '!=')
}
