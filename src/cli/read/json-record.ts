// Reads a line of pino, bunyan or a like logger as a record.
import type { DebugRecord, Json, JsonObject, RecordDraft } from '../../record/record.js'
import { UNNAMED } from '../item.js'
import { LEVELS, levelOf } from '../levels.js'
import { fromAnyUnit, parseTimestamp } from './time.js'
import { isFields, toNumber } from './to-record.js'

const TIME_KEYS = ['time', 'timestamp', '@timestamp', 'ts']
const MESSAGE_KEYS = ['msg', 'message']
const NAME_KEYS = ['name', 'logger', 'namespace']
const ERROR_KEYS = ['err', 'error']

/** The time that an object tells of itself, in any unit or as text. */
export function timeOfFields(fields: Record<string, unknown>, keys = TIME_KEYS): number | undefined {
  const given = toNumber(fields[keys.find((key) => fields[key] !== undefined) ?? keys[0]])
  if (typeof given === 'string') return parseTimestamp(given)
  // A date that is out of range has NaN for its time.
  return (typeof given === 'number' && new Date(Math.round(fromAnyUnit(given) ?? given)).getTime()) || undefined
}

/** An error as the serializers of pino and bunyan write it. */
function toErrorTag(error: Json | undefined): Json | undefined {
  if (!isFields(error)) return undefined
  const { type, name = type, message, stack, ...fields } = error as JsonObject
  const hasStack = typeof stack === 'string'
  if (typeof message !== 'string' || !(hasStack || (typeof name === 'string' && name.endsWith('Error'))))
    return undefined
  const tag = { $js: 'Error', name: typeof name === 'string' ? name : 'Error', message, ...(hasStack && { stack }) }
  return Object.keys(fields).length > 0 ? { ...tag, fields } : tag
}

/** The record for an object that has a time, and a level or a message. */
export function toJsonRecord(fields: JsonObject): DebugRecord | undefined {
  // This is one of ours that is damaged.
  if ('namespace' in fields && 'diff' in fields) return undefined
  const textKey = (keys: string[]): string | undefined => keys.find((key) => typeof fields[key] === 'string')
  const time = timeOfFields(fields)
  const level = levelOf(fields.level)
  const messageKey = textKey(MESSAGE_KEYS)
  if (time === undefined || (level === undefined && !messageKey)) return undefined

  const nameKey = textKey(NAME_KEYS)
  const errorKey = ERROR_KEYS.find((key) => toErrorTag(fields[key]))
  const { hostname } = fields
  const pid = toNumber(fields.pid)
  const record: RecordDraft = {
    level: level ?? LEVELS.info,
    time,
    pid: typeof pid === 'number' ? pid : 0,
    hostname: typeof hostname === 'string' ? hostname : '',
    namespace: (nameKey && `${fields[nameKey]}`) || UNNAMED,
    diff: 0,
    msg: messageKey ? `${fields[messageKey]}` : '',
  }
  const taken = [
    TIME_KEYS.find((key) => key in fields),
    level !== undefined && 'level',
    record.pid === pid && 'pid',
    record.hostname === hostname && 'hostname',
    // bunyan's version of its format.
    toNumber(fields.v) === 0 && 'v',
    nameKey,
    messageKey,
    errorKey,
  ]
  const own = Object.entries(fields).filter(([key]) => !taken.includes(key))
  if (own.length > 0) record.context = Object.fromEntries(own)
  if (errorKey) record.error = toErrorTag(fields[errorKey])
  return record
}

export const isJsonRecord = (json: unknown): boolean => isFields(json) && toJsonRecord(json as JsonObject) !== undefined
