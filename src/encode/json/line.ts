// A call's NDJSON line. The byte writer makes it, and `JSON.stringify` those that are too long for the writer's memory.
// Starting with `JSON.stringify` while the writer is cold gains nothing: V8 then has two ways to optimise.
import { allocateLine, type Line, lineIn } from '../../platform/line.js'
import type { DebugRecord } from '../../record/record.js'
import type { Encoding } from '../encoding.js'
import type { Entry } from '../entry.js'
import { startRecord } from '../record-start.js'
import { Row, withoutRows } from '../row.js'
import { fieldsOf, recordOf } from '../snapshot.js'
import { NEWLINE, WORD } from './constants.js'
import { line, writeCall, writeRecord } from './writer.js'

const TIME_OFFSET = '{"level":20,"time":'.length

let linesMade = 0

/**
 * The line of a call, made once for all who ask. It holds until the line of another call is made.
 * `given` is its record, if somebody needs that too.
 */
export function lineOfCall(encoding: Encoding, entry: Entry, given?: DebugRecord): Line {
  const { made } = entry
  const isSame = made !== undefined && (given === undefined || given === made.content)
  // A receiver may have logged since the last one asked, which overwrites the line.
  if (isSame && made.number === linesMade) return made.line
  const content = isSame ? made.content : (given ?? fieldsOf(encoding, entry, true))
  const isWritten =
    content instanceof Row
      ? writeCall(headOf(encoding, entry), entry.diff, content)
      : writeRecord(content as DebugRecord)
  const record = isWritten || (content instanceof Row ? withoutRows(recordOf(encoding, entry, content)) : content)
  entry.made = { content, line: isWritten ? line : longLine(JSON.stringify(record)), number: ++linesMade }
  return entry.made.line
}

function longLine(json: string): Line {
  const long = allocateLine(Buffer.byteLength(json) + 1)
  long.bytes[long.bytes.write(json)] = NEWLINE
  return long
}

/** The start of a logger's lines, up to the value of `diff`. Only the time in it changes, and a burst shares its millisecond. */
function headOf(encoding: Encoding, { origin, time }: Entry): Line {
  const { head } = origin
  if (head !== undefined && head.time === time) return head.line
  const digits = `${time}`
  if (head && digits.length === `${head.time}`.length && Number.isFinite(time + head.time)) {
    head.line.bytes.write(digits, TIME_OFFSET, 'latin1')
    head.time = time
    return head.line
  }
  const text = JSON.stringify(startRecord(encoding.source(), origin.namespace, time, 0)).slice(0, -'0}'.length)
  const padded = lineIn(Buffer.from(text + ' '.repeat(WORD)))
  padded.length -= WORD
  origin.head = { time, line: padded }
  return padded
}
