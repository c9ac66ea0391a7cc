// A record's NDJSON line. `JSON.stringify` makes the first ones, since a loop over characters is slow until V8 has
// optimised it. In a flood the byte writer takes over, which is then about twice as fast. Both give the same bytes.
import { allocateLine, type Line } from '../../platform/line.js'
import type { DebugRecord } from '../../record/record.js'
import type { Entry } from '../entry.js'
import { withoutRows } from '../row.js'
import { NEWLINE } from './constants.js'
import { line, writeRecord } from './writer.js'

/** What a program has to log before the writer is worth its warming up. */
const COLD_BYTES = 1 << 19
const MAX_UTF8_PER_UNIT = 3

let coldBytes = COLD_BYTES
let linesMade = 0

/** Whether the byte writer has taken over. */
export function isWarm(): boolean {
  return coldBytes <= 0
}

/** The line of a call's record, made once for all who ask. It holds until the line of another record is made. */
export function lineOfCall(entry: Entry, record: DebugRecord): Line {
  // A receiver may have logged since the last one asked, which overwrites the line.
  if (entry.made?.record !== record || entry.made.number !== linesMade)
    entry.made = { record, line: jsonLine(record), number: ++linesMade }
  return entry.made.line
}

function jsonLine(record: DebugRecord): Line {
  // Some old libraries give arrays a `toJSON`, which `JSON.stringify` would call.
  if ((isWarm() || 'toJSON' in Array.prototype) && writeRecord(record)) return line
  const json = JSON.stringify(isWarm() ? withoutRows(record) : record)
  const fits = json.length * MAX_UTF8_PER_UNIT < line.bytes.length
  const target = fits ? line : allocateLine(Buffer.byteLength(json) + 1)
  const length = target.bytes.write(json)
  target.bytes[length] = NEWLINE
  target.length = length + 1
  if (coldBytes > 0) coldBytes -= length
  return target
}
