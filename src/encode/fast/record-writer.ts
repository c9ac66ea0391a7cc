import { type Line, lineOf } from '../../platform/line.js'
import { MAX_BYTES_PER_UNIT } from '../../record/limits.js'
import type { Encoding } from '../encoding.js'
import type { Entry } from '../entry.js'
import { describeInNode } from '../node-kinds.js'
import { LABEL_SHARE, startRecord } from '../record-start.js'
import { snapshot } from '../snapshot.js'
import { CLOSE_BRACE, COMMA, GAVE_UP, NEWLINE } from './constants.js'
import { bytes, CAPACITY, line, prepare, writeBytes, writeNumber, writeString } from './json-writer.js'
import { createKey, type Key, keyBytes, keyFor } from './keys.js'
import { unitsOf, writeSimpleText } from './simple-text.js'
import { Tape } from './tape.js'
import { writeTape } from './tape-writer.js'

const [CALLER, CONTEXT, CAPTION, VALUE, MSG] = ['caller', 'context', 'caption', 'value', 'msg'].map(keyFor)
const TIME_OFFSET = '{"level":20,"time":'.length
/** More than the names of the fields, `diff` and the end of the line take. */
const FRAME_BYTES = 128
/** While everything before `value` or `msg` stays within this share of the limit, none of it can have been cut. */
const UNCUT_SHARE = LABEL_SHARE / 2
// A longer tape is not worth its memory between calls.
const MAX_KEPT_SLOTS = 1 << 16

/** Absent while it is in use: a getter that logs needs a second one. */
let spareTape: Tape | undefined

/**
 * Makes one logger's NDJSON lines straight from its calls, with no record in between. It knows no limit and no tag:
 * whatever is not plain data, or might be cut, it leaves to `snapshot`.
 */
export class RecordWriter {
  /** All fields up to the value of `diff`. Only the time in it changes, and a burst shares its millisecond. */
  private head: Line | undefined
  private headTime = 0
  private readonly valueKeys = createKey()
  private readonly contextKeys = createKey()

  constructor(private readonly encoding: Encoding) {}

  /** The line for `entry`, which holds until the next call of any `RecordWriter`. */
  write(entry: Entry): Line {
    const tape = spareTape ?? new Tape()
    spareTape = undefined
    const length = this.writePlain(entry, tape)
    if (length === GAVE_UP) {
      return lineOf(JSON.stringify(snapshot(this.encoding, entry, describeInNode(entry.origin.limits, tape))))
    }
    if (tape.length <= MAX_KEPT_SLOTS) spareTape = tape
    tape.clear()
    line.length = length
    return line
  }

  /** Returns the length of the line. */
  private writePlain(entry: Entry, tape: Tape): number {
    const { origin, caller, context, caption, parts } = entry
    const { limits } = origin
    if (limits.hides !== undefined || entry.formatted !== undefined || entry.span !== undefined) return GAVE_UP
    let units = parts === undefined ? 0 : unitsOf(parts)
    if (units === GAVE_UP || (parts !== undefined && parts.length !== 1 && hasOwnDirectives(entry))) return GAVE_UP

    // All of the program's code runs here, before the shared memory is touched.
    if (context !== undefined && !tape.add(context, limits, limits.depth)) return GAVE_UP
    const contextEnd = tape.length
    if (parts === undefined && !tape.add(entry.value, limits, limits.depth)) return GAVE_UP
    if (caller !== undefined) units += caller.length
    if (caption !== undefined) units += caption.length
    const head = entry.time === this.headTime && this.head !== undefined ? this.head : this.stamp(entry)
    const most = head.length + FRAME_BYTES + units * MAX_BYTES_PER_UNIT + tape.mostBytes
    if (most > CAPACITY || units + tape.units > limits.maxBytes) return GAVE_UP

    let at = writeNumber(writeBytes(0, head.view, 0, head.length), entry.diff)
    if (caller) at = writeString(writeField(at, CALLER), caller)
    if (context !== undefined) at = writeTape(writeField(at, CONTEXT), tape.slots, 0, contextEnd, this.contextKeys)
    if (at === GAVE_UP) return GAVE_UP
    if (caption !== undefined && parts === undefined) at = writeString(writeField(at, CAPTION), caption)
    if (at > limits.maxBytes * UNCUT_SHARE) return GAVE_UP
    at =
      parts === undefined
        ? writeTape(writeField(at, VALUE), tape.slots, contextEnd, tape.length, this.valueKeys)
        : writeSimpleText(writeField(at, MSG), parts)
    if (at === GAVE_UP) return GAVE_UP
    bytes[at++] = CLOSE_BRACE
    bytes[at++] = NEWLINE
    return at <= limits.maxBytes ? at : GAVE_UP
  }

  private stamp({ origin, time }: Entry): Line {
    const digits = `${time}`
    if (this.head && digits.length === `${this.headTime}`.length) this.head.bytes.write(digits, TIME_OFFSET, 'latin1')
    else {
      const json = JSON.stringify(startRecord(this.encoding.source(), origin.namespace, time, 0))
      this.head = prepare(json.slice(0, -'0}'.length))
    }
    this.headTime = time
    return this.head
  }
}

/** Whether the program has replaced `%s` or `%d`. */
function hasOwnDirectives({ origin }: Entry): boolean {
  const { s, d } = origin.formatters()
  return s !== undefined || d !== undefined
}

function writeField(at: number, key: Key): number {
  bytes[at] = COMMA
  return writeBytes(at + 1, keyBytes, key.offset, key.length)
}
