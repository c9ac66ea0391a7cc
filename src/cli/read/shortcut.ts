// Skips records that cannot be selected, before they are decoded and parsed.
// Strings here have one character for each byte of UTF-8.
import { allows, type Filter } from '../../record/patterns.js'
import type { Selection } from '../select.js'
import type { Condition } from '../where.js'
import { createRecordMatcher, TIME_END, TIME_START } from './record-pattern.js'

/** Deals with the lines from `from` on for as long as they can be skipped, and returns where the next one starts. */
export type Shortcut = (bytes: string, from: number, keep: (line: string) => void) => number

const MAX_NAMESPACES = 10_000
const NAMESPACE_KEY = ',"namespace":"'
/** Characters that JSON escapes, or that can stand for other bytes. */
const NOT_LITERAL = /["\\\0-\x1f\ufffd\ud800-\udfff]/u

/** A pattern that is found in every line that meets the condition. Nothing if there is no such pattern. */
function traceOf({ path, value }: Condition): string | undefined {
  // Neither an array's length nor the tag of a stand-in is written in the line.
  if (path.includes('length') || path.includes('$js')) return undefined
  const [longest] = value.split(NOT_LITERAL).sort((a, b) => b.length - a.length)
  const literal = Buffer.from(longest)
    .toString('latin1')
    .replace(/[$()*+.?[\]^{|}]/g, '\\$&')
  return longest === value ? `[":,[]${literal}[",}\\]]` : literal
}

/** Tests whether the line between two positions lacks the pattern. One search serves all lines up to its next place. */
function createTraceTest(pattern: string): (bytes: string, start: number, end: number) => boolean {
  const trace = new RegExp(pattern, 'g')
  let searched = ''
  let searchedFrom = 0
  let next = -1
  return (bytes, start, end) => {
    if (next < start || start < searchedFrom || bytes !== searched) {
      trace.lastIndex = start
      next = trace.exec(bytes)?.index ?? Infinity
    }
    searched = bytes
    searchedFrom = start
    return next >= end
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
  const [trace] = (mayUseWhere ? where : [])
    .flatMap((condition) => traceOf(condition) ?? [])
    .sort((a, b) => b.length - a.length)
  if (!trace && !filter && !hasTimes) return undefined

  const lacksTrace = trace ? createTraceTest(trace) : undefined
  const isOtherNamespace = filter && createNamespaceTest(filter)
  const endOfRecord = createRecordMatcher(
    trace !== undefined && where.some(({ value }) => `${Number(value)}` === value),
  )
  // One more than the context is kept, so that the selector sees that something was left out.
  const keptFirst = trace && context ? context.after : 0
  const keptLast = trace && context ? context.before + 1 : 1

  const cannotMatch = (bytes: string, start: number, end: number): boolean =>
    lacksTrace?.(bytes, start, end) ||
    isOtherNamespace?.(bytes, start) ||
    (hasTimes && (timeAt(bytes, start) < since || timeAt(bytes, start) > until))

  return (bytes, from, keep) => {
    // The start of each line of the run, and then the run's end.
    const starts = [from]
    let latest = -1
    let latestTime = -Infinity
    let start = from
    for (
      let end = endOfRecord(bytes, start);
      end >= 0 && cannotMatch(bytes, start, end);
      end = endOfRecord(bytes, start)
    ) {
      if (isMerged && timeAt(bytes, start) > latestTime) {
        latestTime = timeAt(bytes, start)
        latest = starts.length - 1
      }
      start = end
      starts.push(start)
    }
    const count = starts.length - 1
    for (let at = 0; at < count; at++) {
      if (at < keptFirst || at >= count - keptLast || at === latest) keep(bytes.slice(starts[at], starts[at + 1] - 1))
    }
    return start
  }
}
