// Skips records that cannot be selected, before they are decoded and parsed.
// Strings here have one character for each byte of UTF-8.
import { allows, type Filter } from '../../record/patterns.js'
import type { Selection } from '../select.js'
import { createRecordMatcher, TIME_END, TIME_START } from './record-pattern.js'
import { NAMESPACE_KEY, type Trace, traceOfFilter, traceOfMatches } from './trace.js'

/** Deals with the lines from `from` on for as long as they can be skipped, and returns where the next one starts. */
export type Shortcut = (bytes: string, from: number, keep: (line: string) => void) => number

const MAX_NAMESPACES = 10_000

/** Makes the function that gives the trace's next place. It does not search the same part of a chunk twice. */
function createFinder({ pattern, accepts }: Trace): (bytes: string, from: number) => number {
  let last = { bytes: '', from: 0, found: -1 }
  return (bytes, from) => {
    if (from < last.from || from > last.found || bytes !== last.bytes) {
      pattern.lastIndex = from
      let match = pattern.exec(bytes)
      while (match?.[1] !== undefined && accepts?.(Number(match[1])) === false) match = pattern.exec(bytes)
      last = { bytes, from, found: match?.index ?? bytes.length }
    }
    return last.found
  }
}

function createNamespaceTest(filter: Filter): (bytes: string, start: number) => boolean {
  const rejected = new Map<string, boolean>()
  return (bytes, start) => {
    const from = bytes.indexOf(NAMESPACE_KEY, start + TIME_END) + NAMESPACE_KEY.length
    const name = bytes.slice(from, bytes.indexOf('"', from))
    let isRejected = rejected.get(name)
    if (isRejected === undefined) {
      if (rejected.size > MAX_NAMESPACES) rejected.clear()
      const buffer = Buffer.from(name, 'latin1')
      isRejected = !allows(filter, buffer.toString())
      // A copy is the key, since a slice would keep the whole chunk in memory.
      rejected.set(buffer.toString('latin1'), isRejected)
    }
    return isRejected
  }
}

const timeAt = (bytes: string, start: number): number => Number(bytes.slice(start + TIME_START, start + TIME_END))
const nextLine = (bytes: string, start: number): number => bytes.indexOf('\n', start) + 1

/** The start of the first record with the latest time, among those from `from` to `to`. */
function latestOf(bytes: string, from: number, to: number): number {
  let latest = from
  for (let start = from; start < to; start = nextLine(bytes, start)) {
    if (timeAt(bytes, start) > timeAt(bytes, latest)) latest = start
  }
  return latest
}

/**
 * The shortcut for one input, if the selection has one. `isMerged` says that other inputs are read beside it.
 *
 * Of each run of records that cannot match, a few are kept, for what they do to other lines:
 * the last gives its time to a line that follows, those at both ends may be a match's context,
 * and the one with the latest time decides how the rest of this input is merged with the others.
 */
export function createShortcut(selection: Selection, isMerged: boolean): Shortcut | undefined {
  const { filter, where, since = -Infinity, until = Infinity, context } = selection
  const hasTimes = since !== -Infinity || until !== Infinity
  // Context is taken from the records that are in range, of all inputs. Only without both is it at the ends of a run.
  const mayUseWhere = !context || !(filter || hasTimes || isMerged)
  const trace = mayUseWhere ? traceOfMatches(selection) : undefined
  if (!trace && !filter && !hasTimes) return undefined

  const sought = trace ?? (filter && traceOfFilter(filter))
  const findTrace = sought ? createFinder(sought) : undefined
  const isOtherNamespace = filter && createNamespaceTest(filter)
  const hasNumber = where.some(({ operator, value }) => operator === '=' && `${Number(value)}` === value)
  const endOfRecords = createRecordMatcher(trace !== undefined && hasNumber)
  const keptFirst = trace && context ? context.after : 0
  // One more than the context is kept, so that the selector sees that something was left out.
  const keptLast = trace && context ? context.before + 1 : 1

  const isOutOfRange = (bytes: string, start: number): boolean =>
    isOtherNamespace?.(bytes, start) || (hasTimes && (timeAt(bytes, start) < since || timeAt(bytes, start) > until))

  /** The end of the records that cannot match, from `from` on. */
  const endOfRun = (bytes: string, from: number): number => {
    for (let start = from; ; ) {
      // The lines before the one with the trace are checked in one go. From there on, each is judged by its head.
      const traceLine = findTrace ? bytes.lastIndexOf('\n', findTrace(bytes, start)) + 1 : start
      const isBeforeTrace = start < traceLine
      const end = endOfRecords(bytes.slice(0, isBeforeTrace ? traceLine : nextLine(bytes, start)), start)
      if (end < 0 || !(isBeforeTrace || isOutOfRange(bytes, start))) return start
      start = end
    }
  }

  return (bytes, from, keep) => {
    const end = endOfRun(bytes, from)
    const keepLine = (start: number): number => {
      const next = nextLine(bytes, start)
      keep(bytes.slice(start, next - 1))
      return next
    }
    let skipFrom = from
    for (let kept = 0; kept < keptFirst && skipFrom < end; kept++) skipFrom = keepLine(skipFrom)
    let skipTo = end
    for (let kept = 0; kept < keptLast && skipTo > skipFrom; kept++) skipTo = bytes.lastIndexOf('\n', skipTo - 2) + 1
    if (isMerged && skipFrom < skipTo) keepLine(latestOf(bytes, skipFrom, skipTo))
    while (skipTo < end) skipTo = keepLine(skipTo)
    return end
  }
}
