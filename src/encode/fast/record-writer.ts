import { clip, RESERVED_BYTES } from '../../record/limits.js'
import type { Encoding } from '../encoding.js'
import type { Entry } from '../entry.js'
import { snapshot, startRecord } from '../snapshot.js'
import { Text } from '../text.js'
import { prepare, TOO_LONG } from './json-writer.js'
import { createKey, keyFor } from './keys.js'
import { type Line, lineOf } from './line.js'
import { writeSimpleText } from './simple-text.js'
import { ValueWriter } from './value-writer.js'

const [CALLER, CONTEXT, CAPTION, VALUE, MSG, ARGS] = ['caller', 'context', 'caption', 'value', 'msg', 'args'].map(
  keyFor,
)

/** Writers that are not in use. A getter that logs needs a second one while the first is half way. */
const idle: ValueWriter[] = []

/** Makes one logger's NDJSON lines straight from its calls, with no record in between. */
export class RecordWriter {
  /** All fields up to the value of `diff`. Only the time in it changes, and a burst shares its millisecond. */
  private head: Line | undefined
  private headTime = 0
  private readonly valueKey = createKey('value')
  private readonly contextKey = createKey('context')

  constructor(private readonly encoding: Encoding) {}

  /** The line for `entry`, which holds until the next call of any `RecordWriter`. */
  write(entry: Entry): Line {
    const { limits } = entry.origin
    if (limits.showHidden || entry.formatted !== undefined || entry.span) return this.slowly(entry)
    const writer = idle.pop() ?? new ValueWriter()
    try {
      writer.limits = limits
      writer.reset(limits.maxBytes)
      this.fill(writer, entry)
      writer.reserve(0)
      return writer
    } catch (error) {
      writer.forget()
      if (error !== TOO_LONG) throw error
      return this.slowly(entry)
    } finally {
      idle.push(writer)
    }
  }

  private slowly(entry: Entry): Line {
    return lineOf(JSON.stringify(snapshot(this.encoding, entry)))
  }

  private fill(writer: ValueWriter, entry: Entry): void {
    const head = entry.time === this.headTime && this.head ? this.head : this.stamp(entry)
    writer.copy(head.view, 0, head.length)
    writer.number(entry.diff)
    if (entry.caller !== undefined) {
      writer.field(CALLER)
      writer.string(entry.caller)
    }
    if (entry.context !== undefined) {
      writer.field(CONTEXT)
      writer.value(entry.context, 0, this.contextKey)
    }
    if (entry.parts !== undefined) this.text(writer, entry, entry.parts)
    else {
      if (entry.caption !== undefined) {
        writer.field(CAPTION)
        writer.string(entry.caption)
      }
      writer.field(VALUE)
      writer.value(entry.value, 0, this.valueKey)
    }
    writer.byte(125)
    writer.byte(10)
  }

  private text(writer: ValueWriter, entry: Entry, parts: unknown[]): void {
    const first = parts[0]
    writer.field(MSG)
    if (parts.length === 1 && typeof first === 'string' && !first.includes('%')) {
      writer.string(first)
      return
    }
    if (typeof first === 'string' && parts.length > 1) {
      const start = writer.length
      if (writeSimpleText(writer, first, parts) && writer.room > RESERVED_BYTES) {
        const { s, d } = entry.origin.formatters()
        if (!s && !d) return
      }
      writer.length = start
    }
    const room = writer.room - RESERVED_BYTES
    const text = new Text(this.encoding, entry, room)
    writer.string(clip(text.format(parts), room - text.used))
    if (text.args) {
      writer.field(ARGS)
      writer.json(text.args)
      writer.field(keyFor('argsAt'))
      writer.json(text.argsAt)
    }
  }

  private stamp({ origin, time }: Entry): Line {
    const digits = `${time}`
    if (this.head && digits.length === `${this.headTime}`.length)
      this.head.bytes.write(digits, '{"level":20,"time":'.length)
    else
      this.head = prepare(
        JSON.stringify(startRecord(this.encoding.source(), origin.namespace, time, 0)).slice(0, -'0}'.length),
      )
    this.headTime = time
    return this.head
  }
}
