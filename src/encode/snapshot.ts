import { MAX_BYTES_PER_UNIT, sizeOf } from '../record/limits.js'
import type { Change, DebugRecord, Json } from '../record/record.js'
import { type Found, NO_STAND_INS, sizeOfStandIns, standInFields } from '../record/stand-ins.js'
import type { Encoder } from './encoder.js'
import type { Encoding } from './encoding.js'
import type { Entry } from './entry.js'
import { isObject } from './probe.js'
import type { Space } from './reader.js'
import { startRecord } from './record-start.js'
import { MASK } from './redact/names.js'
import { Row, withoutRows } from './row.js'
import { maskedWithin, namesSecret } from './secrets.js'
import { type Fields, redacted } from './tags.js'
import { Text } from './text.js'

/** The shares of the room that is left which a caller, a context, a caption or a span's name, and an error may take. */
const LABEL_SHARE = 1 / 4
const ERROR_SHARE = 1 / 2
const TEXT_TAG_BYTES = '{"$js":"text","text":}'.length
/** More than all of a record's field names, numbers and trace ids and a host's name take. */
const FRAME_BYTES = 1024

const [CONTEXT, ERROR, VALUE] = [['context'], ['error'], ['value']]

/** A record while it is being filled, and the room for its next field. Few records come near their limit, so few are measured. */
class Draft implements Space {
  /** The fields behind those that every record starts with. */
  readonly row: Row
  /** Made for the first value. All values of a record share it, so that no getter runs twice. */
  encoder: Encoder | undefined
  standIns = NO_STAND_INS
  /** The least that is left of the record's bytes. */
  private left: number
  /** The bytes of the fields before this one, once they are measured. */
  private used: number | undefined
  private field = ''
  private share = 1
  private reserved = 0

  constructor(
    readonly encoding: Encoding,
    readonly entry: Entry,
    public isForLine: boolean,
  ) {
    const { namespace, limits } = entry.origin
    this.row = new Row(entry)
    this.left = limits.maxBytes - FRAME_BYTES - namespace.length * MAX_BYTES_PER_UNIT
  }

  get leastRoom(): number {
    return this.left * this.share - this.reserved
  }

  get room(): number {
    this.used ??= sizeOf(withoutRows(recordOf(this.encoding, this.entry, this.row))) + sizeOfStandIns(this.standIns)
    const name = this.field.length && this.field.length + ',"":'.length
    return (this.entry.origin.limits.maxBytes - this.used - name - '\n'.length) * this.share - this.reserved
  }

  /** Makes this the space of a field. */
  for(field: string, share = 1, reserved = 0): this {
    this.used = undefined
    this.field = field
    this.share = share
    this.reserved = reserved
    return this
  }

  /** Text for a field that must stay a string, masked and cut as needed. */
  text(text: string, field = '', share = LABEL_SHARE, limits = this.entry.origin.limits): string {
    const room = this.left * share
    let shown = limits.redactor && text.length < room ? limits.redactor.mask(text) : text
    if (shown.length * MAX_BYTES_PER_UNIT >= room) shown = maskedWithin(limits, text, this.for(field, share).room)
    this.left -= shown.length * MAX_BYTES_PER_UNIT
    return shown
  }

  /** `path` has the field's name. */
  encode(path: readonly string[], value: unknown, share?: number, reserved?: number): Json {
    this.encoder ??= this.encoding.describe(this.entry.origin.limits)
    const { json, standIns, size } = this.encoder.encode(value, this.for(path[0], share, reserved), path)
    this.left -= size
    this.keep(standIns)
    return json
  }

  keep(standIns: readonly Found[]): void {
    if (standIns.length) this.standIns = this.standIns.concat(standIns)
  }

  addAll(fields: object): void {
    for (const [name, value] of Object.entries(fields)) this.row.add(name, value)
  }

  /** Adds the changes of a `watch`, which are within the limits already. */
  addChanges(changes: readonly Change[]): void {
    this.row.add('changes', changes)
    this.left -= sizeOf(changes as unknown as Json)
  }
}

/** The record of a call that has these fields. */
export function recordOf(encoding: Encoding, { origin, time, diff }: Entry, fields: Row): DebugRecord {
  const start = startRecord(encoding.source(), origin.namespace, time, diff)
  return fields.toFields(true, start as object as Fields) as object as DebugRecord
}

/** Copies a call into a record. */
export function snapshot(encoding: Encoding, entry: Entry): DebugRecord {
  return recordOf(encoding, entry, fieldsOf(encoding, entry, false))
}

/**
 * Copies what a call has to say: the one place where limits and redaction apply.
 * With `isForLine`, the values may hold rows, which only the byte writer reads.
 */
export function fieldsOf(encoding: Encoding, entry: Entry, isForLine: boolean): Row {
  const { trace, caller, context, span, parts } = entry
  const draft = new Draft(encoding, entry, isForLine)
  const { row } = draft
  if (trace) draft.addAll(trace)
  if (caller) row.add('caller', draft.text(caller))
  if (context) row.add('context', draft.encode(CONTEXT, context, LABEL_SHARE))
  if (span && 'span' in span) {
    const { id, parent } = span.span
    const name = draft.text(span.span.name)
    row.add('span', parent === undefined ? { id, name } : { id, parent, name })
    if (span.duration !== undefined) row.add('duration', span.duration)
    if ('error' in span) row.add('error', draft.encode(ERROR, span.error, ERROR_SHARE))
  } else if (span) {
    if (span.caption !== undefined) row.add('caption', draft.text(span.caption))
    draft.addChanges(span.changes)
  }
  if (parts) addText(draft, parts)
  else addValue(draft)
  if (draft.standIns.length) draft.addAll(standInFields(draft.standIns))
  return row
}

function addText(draft: Draft, parts: unknown[]): void {
  const { row, encoding, entry } = draft
  const first = parts[0]
  const ready = entry.formatted ?? (parts.length === 1 && typeof first === 'string' && !first.includes('%') && first)
  if (ready !== false) {
    // The text of a `watch` is made from changes that are masked already.
    const limits = entry.span && 'changes' in entry.span ? { ...entry.origin.limits, redactor: undefined } : undefined
    row.add('msg', draft.text(ready, 'msg', 1, limits))
    return
  }
  // The objects in a text are drawn too.
  draft.isForLine = false
  const text = new Text(encoding, entry, draft.for('msg'), undefined, draft.encoder)
  text.addTo(row, parts)
  draft.keep(text.standIns)
}

function addValue(draft: Draft): void {
  const { row } = draft
  const { origin, value, caption, formatted } = draft.entry
  const { redactor } = origin.limits
  if (caption !== undefined) row.add('caption', redactor && namesSecret(value, redactor) ? MASK : draft.text(caption))
  // A caption is often a topic, such as `token`, so an object below it keeps its fields.
  if (redactor && (!isObject(value) || ArrayBuffer.isView(value)) && namesSecret(caption, redactor, true))
    row.add('value', redacted())
  else if (formatted) row.add('value', { $js: 'text', text: draft.encode(VALUE, formatted, 1, TEXT_TAG_BYTES) })
  else row.add('value', draft.encode(VALUE, value))
}
