import { MAX_BYTES_PER_UNIT, sizeOf } from '../record/limits.js'
import type { Change, DebugRecord, Json, JsonObject, RecordDraft } from '../record/record.js'
import { addStandIns, type Found, NO_STAND_INS, sizeOfStandIns } from '../record/stand-ins.js'
import type { Encoder } from './encoder.js'
import type { Encoding } from './encoding.js'
import type { Entry } from './entry.js'
import { isObject } from './probe.js'
import type { Space } from './reader.js'
import { startRecord } from './record-start.js'
import { MASK } from './redact/names.js'
import { withoutRows } from './row.js'
import { maskedWithin, namesSecret } from './secrets.js'
import { redacted } from './tags.js'
import { Text } from './text.js'

/** The shares of the room that is left which a caller, a context, a caption or a span's name, and an error may take. */
const LABEL_SHARE = 1 / 4
const ERROR_SHARE = 1 / 2
const TEXT_TAG_BYTES = '{"$js":"text","text":}'.length
/** More than all of a record's field names, numbers and trace ids take. */
const FRAME_BYTES = 512

const PATHS = { context: ['context'], error: ['error'], value: ['value'] }

/** A record while it is being filled, and the room for its next field. Few records come near their limit, so few are measured. */
class Draft implements Space {
  /** Made for the first value. All values of a record share it, so that no getter runs twice. */
  encoder: Encoder | undefined
  standIns = NO_STAND_INS
  /** The least that is left of the record's bytes. */
  private left: number
  private field = ''
  private share = 1
  private reserved = 0

  constructor(
    private readonly encoding: Encoding,
    private readonly entry: Entry,
    readonly record: RecordDraft,
    public isForLine: boolean,
  ) {
    const { namespace, hostname } = record
    this.left = entry.origin.limits.maxBytes - FRAME_BYTES - (namespace.length + hostname.length) * MAX_BYTES_PER_UNIT
  }

  get leastRoom(): number {
    return this.left * this.share - this.reserved
  }

  get room(): number {
    const used = sizeOf(withoutRows(this.record)) + sizeOfStandIns(this.standIns) + '\n'.length
    const name = this.field.length && this.field.length + ',"":'.length
    return (this.entry.origin.limits.maxBytes - used - name) * this.share - this.reserved
  }

  /** Makes this the space of a field. */
  for(field: string, share = 1, reserved = 0): this {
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

  encode(field: keyof typeof PATHS, value: unknown, share?: number, reserved?: number): Json {
    this.encoder ??= this.encoding.describe(this.entry.origin.limits)
    const { json, standIns, size } = this.encoder.encode(value, this.for(field, share, reserved), PATHS[field])
    this.left -= size
    this.keep(standIns)
    return json
  }

  keep(standIns: readonly Found[]): void {
    if (standIns.length) this.standIns = this.standIns.concat(standIns)
  }

  /** Adds the changes of a `watch`, which are within the limits already. */
  addChanges(changes: readonly Change[]): void {
    this.record.changes = changes
    this.left -= sizeOf(changes as unknown as Json)
  }
}

/**
 * Copies a call into a record: the one place where limits and redaction apply.
 * With `isForLine`, the record is only fit for `lineOfCall`.
 */
export function snapshot(encoding: Encoding, entry: Entry, isForLine = false): DebugRecord {
  const { origin, trace, caller, context, span, parts } = entry
  const record = startRecord(encoding.source(), origin.namespace, entry.time, entry.diff)
  const draft = new Draft(encoding, entry, record, isForLine)
  if (trace) Object.assign(record, trace)
  if (caller) record.caller = draft.text(caller)
  if (context) record.context = draft.encode('context', context, LABEL_SHARE) as JsonObject
  if (span && 'span' in span) {
    const { id, parent } = span.span
    const name = draft.text(span.span.name)
    record.span = parent === undefined ? { id, name } : { id, parent, name }
    if (span.duration !== undefined) record.duration = span.duration
    if ('error' in span) record.error = draft.encode('error', span.error, ERROR_SHARE)
  } else if (span) {
    if (span.caption !== undefined) record.caption = draft.text(span.caption)
    draft.addChanges(span.changes)
  }
  if (parts) addText(draft, encoding, entry, parts)
  else addValue(draft, entry)
  if (draft.standIns.length) addStandIns(record, draft.standIns)
  return record
}

function addText(draft: Draft, encoding: Encoding, entry: Entry, parts: unknown[]): void {
  const { record } = draft
  const first = parts[0]
  const ready = entry.formatted ?? (parts.length === 1 && typeof first === 'string' && !first.includes('%') && first)
  if (ready !== false) {
    // The text of a `watch` is made from changes that are masked already.
    record.msg = draft.text(ready, 'msg', 1, record.changes && { ...entry.origin.limits, redactor: undefined })
    return
  }
  // The objects in a text are drawn too.
  draft.isForLine = false
  const text = new Text(encoding, entry, draft.for('msg'), undefined, draft.encoder)
  text.addTo(record, parts)
  draft.keep(text.standIns)
}

function addValue(draft: Draft, { origin, value, caption, formatted }: Entry): void {
  const { record } = draft
  const { redactor } = origin.limits
  if (caption !== undefined) record.caption = redactor && namesSecret(value, redactor) ? MASK : draft.text(caption)
  // A caption is often a topic, such as `token`, so an object below it keeps its fields.
  const canBeSecret = !isObject(value) || ArrayBuffer.isView(value)
  if (redactor && canBeSecret && namesSecret(caption, redactor, true)) record.value = redacted()
  else if (formatted) record.value = { $js: 'text', text: draft.encode('value', formatted, 1, TEXT_TAG_BYTES) }
  else record.value = draft.encode('value', value)
}
