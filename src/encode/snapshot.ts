import { clip, sizeOf } from '../record/limits.js'
import type { DebugRecord, Json, JsonObject, StandIn } from '../record/record.js'
import type { Encoder } from './encoder.js'
import type { Encoding } from './encoding.js'
import type { Entry, Origin } from './entry.js'
import { maskedWith } from './reader.js'
import { LABEL_SHARE, startRecord } from './record-start.js'
import { Text } from './text.js'

const ERROR_SHARE = 1 / 2
const TEXT_TAG_BYTES = '{"$js":"text","text":}'.length

/** The size of the fields that each logger's last record started with. A burst shares its millisecond. */
const heads = new WeakMap<Origin, { time: number; diff: number; size: number }>()

function sizeOfHead(record: DebugRecord, origin: Origin): number {
  const { time, diff } = record
  let head = heads.get(origin)
  if (head?.time !== time || head.diff !== diff) {
    head = { time, diff, size: sizeOf(record as unknown as Json) }
    heads.set(origin, head)
  }
  return head.size
}

/** Counts the bytes that a record has left, and gathers the stand-ins of its values. */
class Ledger {
  standIns: StandIn[] = []

  constructor(
    private readonly encoder: Encoder,
    private room: number,
  ) {}

  /** The bytes that the value of one more field may take. */
  roomFor(field: string): number {
    return this.room - field.length - ',"":'.length
  }

  paid<Value>(field: string, value: Value, size = sizeOf(value as Json)): Value {
    this.room = this.roomFor(field) - size
    return value
  }

  label(text: string): string {
    return clip(maskedWith(this.encoder.limits, text), this.room * LABEL_SHARE)
  }

  encode(field: string, value: unknown, share = 1, reserved = 0): Json {
    const { json, standIns, size } = this.encoder.encode(value, this.roomFor(field) * share - reserved, [field])
    if (standIns.length) this.standIns = this.standIns.concat(standIns)
    return this.paid(field, json, size)
  }
}

/** Copies a call into a record: the one place where limits and redaction apply. */
export function snapshot(
  encoding: Encoding,
  entry: Entry,
  encoder = encoding.describe(entry.origin.limits),
): DebugRecord {
  const { origin, caller, context, span, caption, formatted } = entry
  const record = startRecord(encoding.source(), origin.namespace, entry.time, entry.diff)
  const ledger = new Ledger(encoder, origin.limits.maxBytes - '\n'.length - sizeOfHead(record, origin))

  if (caller) record.caller = ledger.paid('caller', ledger.label(caller))
  if (context) record.context = ledger.encode('context', context, LABEL_SHARE) as JsonObject
  if (span) {
    record.span = ledger.paid('span', { ...span.span, name: ledger.label(span.span.name) })
    if (span.duration !== undefined) record.duration = ledger.paid('duration', span.duration)
    if ('error' in span) record.error = ledger.encode('error', span.error, ERROR_SHARE)
  }
  if (entry.parts) {
    const text = new Text(encoding, entry, ledger.roomFor('msg'), undefined, encoder)
    text.addTo(record, formatted === undefined ? text.format(entry.parts) : maskedWith(origin.limits, formatted))
    if (text.standIns.length) ledger.standIns = ledger.standIns.concat(text.standIns)
  } else {
    if (caption !== undefined) record.caption = ledger.paid('caption', ledger.label(caption))
    record.value = formatted
      ? { $js: 'text', text: ledger.encode('value', formatted, 1, TEXT_TAG_BYTES) }
      : ledger.encode('value', entry.value)
  }
  if (ledger.standIns.length) record.standIns = ledger.standIns
  return record
}
