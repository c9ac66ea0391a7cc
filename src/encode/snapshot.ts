import { clip, sizeOf } from '../record/limits.js'
import type { DebugRecord, Json, JsonObject, Source, StandIn } from '../record/record.js'
import type { Encoding } from './encoding.js'
import type { Entry } from './entry.js'
import { maskText } from './redact.js'
import { Text } from './text.js'

export type RecordDraft = { -readonly [Field in keyof DebugRecord]: DebugRecord[Field] }

/** The share of the room that is left which a caller, a context, a caption or a span's name may take. */
export const LABEL_SHARE = 1 / 4
const ERROR_SHARE = 1 / 2
const TEXT_TAG_BYTES = '{"$js":"text","text":}'.length

/** The fields that every record has, in their order. */
export function startRecord(source: Source, namespace: string, time: number, diff: number): RecordDraft {
  const { pid, hostname, threadId } = source
  return threadId
    ? { level: 20, time, pid, hostname, threadId, namespace, diff }
    : { level: 20, time, pid, hostname, namespace, diff }
}

/** Copies a call into a record: the one place where limits and redaction apply. */
export function snapshot(
  encoding: Encoding,
  entry: Entry,
  encoder = encoding.describe(entry.origin.limits),
): DebugRecord {
  const { namespace, limits } = entry.origin
  const { caller, context, span, caption, formatted } = entry
  const record = startRecord(encoding.source(), namespace, entry.time, entry.diff)
  let standIns: StandIn[] = []
  let room = limits.maxBytes - '\n'.length - sizeOf(record as unknown as Json)

  const mask = (text: string): string => (limits.hides ? maskText(text, limits.hides) : text)
  const roomFor = (field: string): number => room - field.length - ',"":'.length
  const paid = <Value>(field: string, value: Value, size = sizeOf(value as Json)): Value => {
    room = roomFor(field) - size
    return value
  }
  const label = (text: string): string => clip(mask(text), room * LABEL_SHARE)
  const encode = (field: string, value: unknown, most: number): Json => {
    const encoded = encoder.encode(value, most, [field])
    standIns = standIns.concat(encoded.standIns)
    return paid(field, encoded.json, encoded.size)
  }

  if (caller) record.caller = paid('caller', label(caller))
  if (context) record.context = encode('context', context, room * LABEL_SHARE) as JsonObject
  if (span) {
    record.span = paid('span', { ...span.span, name: label(span.span.name) })
    if (span.duration !== undefined) record.duration = paid('duration', span.duration)
    if ('error' in span) record.error = encode('error', span.error, room * ERROR_SHARE)
  }
  if (entry.parts) {
    const text = new Text(encoding, entry, roomFor('msg'), undefined, encoder)
    Object.assign(record, text.finish(formatted === undefined ? text.format(entry.parts) : mask(formatted)))
    standIns = standIns.concat(text.standIns)
  } else {
    if (caption !== undefined) record.caption = paid('caption', label(caption))
    record.value = formatted
      ? { $js: 'text', text: encode('value', formatted, roomFor('value') - TEXT_TAG_BYTES) }
      : encode('value', entry.value, roomFor('value'))
  }
  if (standIns.length) record.standIns = standIns
  return record
}
