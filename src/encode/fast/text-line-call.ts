// Makes a plain or pretty line straight from a call, with no record in between, as RecordWriter does for NDJSON.

import type { Line } from '../../platform/line.js'
import type { DebugRecord } from '../../record/record.js'
import type { Encoding } from '../encoding.js'
import type { Entry } from '../entry.js'
import { describeInNode } from '../node-kinds.js'
import { snapshot } from '../snapshot.js'
import { type Part, returnTape, type TextLineWriter, takeTape } from './text-line.js'
import { MAX_LINE } from './text-line-constants.js'

/** Under a limit of this size, nothing that fits in one of the writer's lines can have been cut. */
const ROOMY_LIMIT = MAX_LINE * 64

/** The line for `entry`. Whatever `writer` cannot write becomes a record, for `otherwise`; no getter runs twice. */
export function writeCall(
  encoding: Encoding,
  entry: Entry,
  writer: TextLineWriter,
  otherwise: (record: DebugRecord) => Line,
): Line {
  const { namespace, limits } = entry.origin
  const parts = isSimple(entry) && (entry.parts ? partsOfText(entry, entry.parts) : [{ value: entry.value }])
  if (!parts) return otherwise(snapshot(encoding, entry))
  const tape = takeTape()
  const line = writer.write(namespace, entry, parts, tape, limits)
  if (!line) return otherwise(snapshot(encoding, entry, describeInNode(limits, tape)))
  returnTape(tape)
  return line
}

function isSimple({ origin: { limits, compat }, caller, formatted, span }: Entry): boolean {
  const isWhole = limits.hides === undefined && limits.maxBytes >= ROOMY_LIMIT
  return isWhole && !compat && caller === undefined && formatted === undefined && span === undefined
}

/**
 * The text and the objects of a call whose format has `%s` for strings, `%d` for numbers and `%o` or `%O` for objects,
 * with only strings and objects behind it. Nothing for any other call. None of the program's code runs.
 */
function partsOfText({ origin }: Entry, args: unknown[]): Part[] | undefined {
  const format = args[0]
  if (typeof format !== 'string') return undefined
  const parts: Part[] = []
  let next = 1
  let copied = 0
  for (let at = format.indexOf('%'); at >= 0; at = format.indexOf('%', copied)) {
    const letter = format[at + 1]
    const part = partFor(letter, args[next++])
    if (part === undefined || origin.formatters()[letter] !== undefined) return undefined
    parts.push(format.slice(copied, at), part)
    copied = at + '%s'.length
  }
  parts.push(format.slice(copied))
  for (; next < args.length; next++) {
    const part = partFor(typeof args[next] === 'string' ? 's' : 'O', args[next])
    if (part === undefined) return undefined
    parts.push(' ', part)
  }
  return parts
}

function partFor(letter: string | undefined, value: unknown): Part | undefined {
  if (letter === 's') return typeof value === 'string' ? value : undefined
  if (letter === 'd') return typeof value === 'number' && !Object.is(value, -0) ? `${value}` : undefined
  const showsObject = (letter === 'o' || letter === 'O') && typeof value === 'object' && value !== null
  return showsObject ? { value, oneLine: letter === 'o' } : undefined
}
