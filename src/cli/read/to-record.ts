// Collectors store records in their own types, and export numbers as strings and times in other units.
import { isRecord } from '../../record/is-record.js'
import type { DebugRecord } from '../../record/record.js'
import { LEVELS } from '../levels.js'
import { fromAnyUnit } from './time.js'

export type Fields = Record<string, unknown>

const NUMBER_FIELDS = ['level', 'pid', 'threadId', 'diff', 'duration', 'dropped']

export function isFields(json: unknown): json is Fields {
  return typeof json === 'object' && json !== null && !Array.isArray(json)
}

export function toNumber(value: unknown): unknown {
  return typeof value === 'string' && /^-?\d+(\.\d+)?(e[+-]?\d+)?$/i.test(value) ? Number(value) : value
}

function toMilliseconds(value: unknown): unknown {
  const time = toNumber(value)
  if (typeof time === 'number') {
    const converted = fromAnyUnit(time) ?? time
    return converted === time ? time : Math.round(converted)
  }
  const iso = typeof time === 'string' && /^(\d{4}-\d\d-\d\d)[T ]([\d:.,]+) ?(Z|UTC|[+-][\d:]+)?$/.exec(time)
  if (!iso) return time
  const [, date, clock, zone = 'Z'] = iso
  const offset = zone === 'UTC' ? 'Z' : zone.replace(/^([+-]\d\d)$/, '$1:00')
  return Date.parse(`${date}T${clock.replace(',', '.')}${offset}`)
}

/** Some collectors move `time` to a field of their own. */
function timestampOf(fields: Fields | undefined): unknown {
  return fields?.time ?? fields?.timestamp ?? fields?.['@timestamp']
}

/**
 * The record that parsed JSON stands for: the same object if nothing had to be converted.
 * `envelope` is the object that held it, if there was one.
 */
export function toRecord(json: unknown, envelope?: Fields): DebugRecord | undefined {
  if (!isFields(json) || typeof json.namespace !== 'string' || json.diff === undefined) return undefined
  const time = toMilliseconds(timestampOf(json) ?? timestampOf(envelope))
  if (time === json.time && isRecord(json)) return json

  const record: Fields = { ...json, time }
  for (const key of NUMBER_FIELDS) if (key in record) record[key] = toNumber(record[key])
  if (typeof record.level === 'string' && record.level.toLowerCase() === 'debug') record.level = LEVELS.debug
  if (record.history === 'true' || record.history === 'false') record.history = record.history === 'true'
  if (isFields(record.span))
    record.span = { ...record.span, id: toNumber(record.span.id), parent: toNumber(record.span.parent) }
  if (!('msg' in record || 'value' in record)) {
    // A collector may rename the message, and may move it to the envelope.
    record.msg = record.message ?? envelope?.message
    delete record.message
  }
  return isRecord(record) ? record : undefined
}
