import { MAX_BYTES_PER_UNIT } from '../../record/limits.js'
import type { Encoding } from '../encoding.js'
import type { Entry } from '../entry.js'
import { describeInNode } from '../node-kinds.js'
import { LABEL_SHARE, snapshot, startRecord } from '../snapshot.js'
import { prepare, writeAscii, writeBytes, writeNumber, writeString } from './json-writer.js'
import { createKey, type Key, keyBytes, keyFor } from './keys.js'
import { allocateLine, type Line, lineOf } from './line.js'
import { NOT_SIMPLE, unitsOf, writeSimpleText } from './simple-text.js'
import { Tape } from './tape.js'
import { CLOSE_BRACE, COMMA, mostBytesOf, OUT_OF_ORDER, writeTape } from './tape-writer.js'

const [CALLER, CONTEXT, CAPTION, VALUE, MSG] = ['caller', 'context', 'caption', 'value', 'msg'].map(keyFor)
const NEWLINE = 0x0a
const TIME_OFFSET = '{"level":20,"time":'.length
/** More than the names of the fields, `diff` and the end of the line take. */
const FRAME_BYTES = 128
/** While everything before `value` or `msg` stays within this share of the limit, none of it can have been cut. */
const UNCUT_SHARE = LABEL_SHARE / 2
// Room is reserved for the worst case, and memory that is never written costs nothing.
const SCRATCH_BYTES = 1 << 19
const MAX_RESERVED_BYTES = 1 << 26
// A longer tape is not worth its memory between calls.
const MAX_KEPT_SLOTS = 1 << 16

let scratch: Line | undefined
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
    const line = this.writePlain(entry, tape)
    if (line === undefined) {
      return lineOf(JSON.stringify(snapshot(this.encoding, entry, describeInNode(entry.origin.limits, tape))))
    }
    if (tape.length <= MAX_KEPT_SLOTS) spareTape = tape
    tape.clear()
    return line
  }

  private writePlain(entry: Entry, tape: Tape): Line | undefined {
    const { origin, caller, context, caption, parts } = entry
    const { limits } = origin
    if (limits.hides !== undefined || entry.formatted !== undefined || entry.span !== undefined) return undefined
    let units = parts === undefined ? 0 : unitsOf(parts)
    if (units === NOT_SIMPLE || (parts !== undefined && parts.length !== 1 && hasOwnDirectives(entry))) return undefined

    // All of the program's code runs here, before the shared memory is touched.
    if (context !== undefined && !tape.add(context, limits, limits.depth)) return undefined
    const contextEnd = tape.length
    if (parts === undefined && !tape.add(entry.value, limits, limits.depth)) return undefined
    if (caller !== undefined) units += caller.length
    if (caption !== undefined) units += caption.length
    const head = entry.time === this.headTime && this.head !== undefined ? this.head : this.stamp(entry)
    const most = head.length + FRAME_BYTES + units * MAX_BYTES_PER_UNIT + mostBytesOf(tape)
    if (most > MAX_RESERVED_BYTES || units + tape.units > limits.maxBytes) return undefined
    scratch ??= allocateLine(SCRATCH_BYTES)
    const line = most <= SCRATCH_BYTES ? scratch : allocateLine(most)
    const { bytes, view } = line

    let at = writeNumber(bytes, writeBytes(view, 0, head.view, 0, head.length), entry.diff)
    if (caller) at = writeString(bytes, view, writeField(line, at, CALLER), caller)
    if (context !== undefined)
      at = writeTape(line, writeField(line, at, CONTEXT), tape.slots, 0, contextEnd, this.contextKeys)
    if (at === OUT_OF_ORDER) return undefined
    if (caption !== undefined && parts === undefined)
      at = writeString(bytes, view, writeField(line, at, CAPTION), caption)
    if (at > limits.maxBytes * UNCUT_SHARE) return undefined
    at =
      parts === undefined
        ? writeTape(line, writeField(line, at, VALUE), tape.slots, contextEnd, tape.length, this.valueKeys)
        : writeSimpleText(line, writeField(line, at, MSG), parts)
    if (at === OUT_OF_ORDER || at === NOT_SIMPLE) return undefined
    bytes[at++] = CLOSE_BRACE
    bytes[at++] = NEWLINE
    line.length = at
    return at <= limits.maxBytes ? line : undefined
  }

  private stamp({ origin, time }: Entry): Line {
    const digits = `${time}`
    if (this.head && digits.length === `${this.headTime}`.length) writeAscii(this.head.bytes, TIME_OFFSET, digits)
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

function writeField({ bytes, view }: Line, at: number, key: Key): number {
  bytes[at] = COMMA
  return writeBytes(view, at + 1, keyBytes, key.offset, key.length)
}
