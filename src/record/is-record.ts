import type { DebugRecord } from './record.js'

const LAST_DATE = 8.64e15

type Loose = Record<string, unknown>

const isObject = (value: unknown): value is Loose => typeof value === 'object' && value !== null

function isOptional(value: unknown, type: 'string' | 'number' | 'boolean'): boolean {
  return value === undefined || typeof value === type
}

function isOptionalList(value: unknown, isItem: (item: unknown) => boolean = () => true): boolean {
  return value === undefined || (Array.isArray(value) && value.every(isItem))
}

/** The style is not checked: a later version may have more of them. */
function isArgPlace(place: unknown): boolean {
  return place === null || (Array.isArray(place) && typeof place[0] === 'number' && typeof place[1] === 'number')
}

function isStandIn(standIn: unknown): boolean {
  return isObject(standIn) && typeof standIn.name === 'string' && Array.isArray(standIn.path)
}

function isSpan(span: unknown): boolean {
  return (
    isObject(span) && typeof span.id === 'number' && typeof span.name === 'string' && isOptional(span.parent, 'number')
  )
}

/** Whether parsed JSON is a record: it has every field that one must have, and no known field of the wrong type. */
export function isRecord(json: unknown): json is DebugRecord {
  if (!isObject(json)) return false
  const { time, msg, value, context, span } = json
  return (
    typeof json.level === 'number' &&
    typeof time === 'number' &&
    Math.abs(time) <= LAST_DATE &&
    typeof json.pid === 'number' &&
    typeof json.hostname === 'string' &&
    typeof json.namespace === 'string' &&
    typeof json.diff === 'number' &&
    (msg === undefined ? value !== undefined : typeof msg === 'string' && value === undefined) &&
    isOptional(json.caption, 'string') &&
    isOptional(json.caller, 'string') &&
    isOptional(json.threadId, 'number') &&
    isOptional(json.history, 'boolean') &&
    isOptional(json.duration, 'number') &&
    isOptionalList(json.args) &&
    isOptionalList(json.argsAt, isArgPlace) &&
    isOptionalList(json.standIns, isStandIn) &&
    (context === undefined || isObject(context)) &&
    (span === undefined || isSpan(span))
  )
}
