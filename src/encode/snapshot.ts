import { clip, jsonSize, RESERVED_BYTES } from '../record/limits.js'
import type { DebugRecord, JsonObject, Source } from '../record/record.js'
import type { Encoding } from './encoding.js'
import type { Entry } from './entry.js'
import { Text } from './text.js'
import { Walk } from './walk.js'

export type RecordDraft = { -readonly [Field in keyof DebugRecord]: DebugRecord[Field] }

/** The fields that every record has, in their order. */
export function startRecord(source: Source, namespace: string, time: number, diff: number): RecordDraft {
  const { pid, hostname, threadId } = source
  return threadId
    ? { level: 20, time, pid, hostname, threadId, namespace, diff }
    : { level: 20, time, pid, hostname, namespace, diff }
}

/** Copies a call into a record: the one place where limits and redaction apply. */
export function snapshot(encoding: Encoding, entry: Entry, _unwritten?: symbol): DebugRecord {
  const { namespace, limits } = entry.origin
  const record = startRecord(encoding.source(), namespace, entry.time, entry.diff)
  let room = limits.maxBytes - RESERVED_BYTES - namespace.length * 6
  const label = (text: string): string => {
    const clipped = clip(text, room / 4)
    room -= clipped.length < 20 ? 120 : jsonSize(clipped)
    return clipped
  }

  if (entry.caller) record.caller = label(entry.caller)
  if (entry.context) {
    const walk = new Walk(limits, room / 4, encoding.describe)
    record.context = walk.fields(entry.context, walk.keys(entry.context)) as JsonObject
    room -= room / 4 - walk.room
  }
  if (entry.span) {
    const { span, duration } = entry.span
    record.span = { ...span, name: label(span.name) }
    if (duration !== undefined) record.duration = duration
    if ('error' in entry.span) {
      const walk = new Walk(limits, room / 2, encoding.describe)
      record.error = walk.take(entry.span.error)
      room -= room / 2 - walk.room
    }
  }
  if (entry.parts) {
    const text = new Text(encoding, entry, room)
    const whole = entry.formatted ?? text.format(entry.parts)
    const msg = clip(whole, room - text.used)
    record.msg = msg
    if (text.args) {
      record.args = text.args
      record.argsAt = text.argsAt.map((place) =>
        place && (msg === whole || place[1] < msg.lastIndexOf('…')) ? place : null,
      )
    }
  } else {
    if (entry.caption !== undefined) record.caption = label(entry.caption)
    const walk = new Walk(limits, room, encoding.describe)
    record.value = entry.formatted ? walk.tag('text', { text: walk.text(entry.formatted) }) : walk.take(entry.value)
  }
  return record
}
