import type { DebugRecord } from './record.js'

const LAST_DATE = 8.64e15

function isOptional(value: unknown, type: 'string' | 'number'): boolean {
  return value === undefined || typeof value === type
}

/** Whether parsed JSON is a record: it has every field that one must have, and no known field of the wrong type. */
export function isRecord(json: unknown): json is DebugRecord {
  if (typeof json !== 'object' || json === null) return false
  const { level, time, pid, hostname, namespace, diff, msg, value, caption, args, caller, context, threadId } =
    json as Record<string, unknown>
  return (
    typeof level === 'number' &&
    typeof time === 'number' &&
    Math.abs(time) <= LAST_DATE &&
    typeof pid === 'number' &&
    typeof hostname === 'string' &&
    typeof namespace === 'string' &&
    typeof diff === 'number' &&
    (msg === undefined ? value !== undefined : typeof msg === 'string' && value === undefined) &&
    isOptional(caption, 'string') &&
    isOptional(caller, 'string') &&
    isOptional(threadId, 'number') &&
    (args === undefined || Array.isArray(args)) &&
    (context === undefined || (typeof context === 'object' && context !== null))
  )
}
