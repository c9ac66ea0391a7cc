import { startRecord } from '../../encode/record-start.js'
import { type Line, lineIn } from '../../platform/line.js'
import { clip } from '../../record/limits.js'
import type { DebugRecord } from '../../record/record.js'

/** The bytes that are kept of a namespace, and of a caption or text. */
const LABEL_BYTES = 200
/** Half of a history is always to be had, and an entry takes more than its line. */
const MAX_SHARE = 1 / 4

/**
 * A short record to take the place of one that did not fit `where`, a ring of `ringSize` bytes.
 * It keeps the context if it can, so that `dump` and `--where` still find it.
 */
export function replaceOversize(line: Line, ringSize: number, where: string): Line {
  const record: DebugRecord = JSON.parse(line.bytes.toString('utf8', 0, line.length))
  const label = record.caption ?? record.msg
  const remark = `[a record of ${line.length} bytes did not fit ${where}]`
  const head = startRecord(record, clip(record.namespace, LABEL_BYTES), record.time, record.diff)
  const msg = label ? `${clip(label, LABEL_BYTES)} ${remark}` : remark
  // Not `lineOf`: that may reuse the memory of `line`, which other subscribers have yet to copy.
  const lineWith = (fields: object): Line => lineIn(Buffer.from(`${JSON.stringify({ ...head, ...fields, msg })}\n`))
  const withContext = lineWith({ trace_id: record.trace_id, caller: record.caller, context: record.context })
  return withContext.length <= ringSize * MAX_SHARE ? withContext : lineWith({})
}
