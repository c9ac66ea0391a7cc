// Skips records that cannot be selected, before they are decoded and parsed.
// Strings here have one character for each byte of UTF-8.
import { allows, type Filter } from '../../record/patterns.js'
import type { Selection } from '../select.js'
import { escapeRegExp } from '../text.js'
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
  const literal = escapeRegExp(Buffer.from(longest).toString('latin1'))
  return longest === value ? `[":,[]${literal}[",}\\]]` : literal
}

/** Makes the function that gives the pattern's next place. It does not search the same part of a chunk twice. */
function createFinder(pattern: string): (bytes: string, from: number) => number {
  const trace = new RegExp(pattern, 'g')
  let last = { bytes: '', from: 0, found: -1 }
  return (bytes, from) => {
    if (from < last.from || from > last.found || bytes !== last.bytes) {
      trace.lastIndex = from
      last = { bytes, from, found: trace.exec(bytes)?.index ?? bytes.length }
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

  const findTrace = trace ? createFinder(trace) : undefined
  const isOtherNamespace = filter && createNamespaceTest(filter)
  const hasNumber = where.some(({ value }) => `${Number(value)}` === value)
  const endOfRecord = createRecordMatcher(findTrace !== undefined && hasNumber)
  const keptFirst = trace && context ? context.after : 0
  // One more than the context is kept, so that the selector sees that something was left out.
  const keptLast = trace && context ? context.before + 1 : 1

  const isOutOfRange = (bytes: string, start: number): boolean =>
    isOtherNamespace?.(bytes, start) || (hasTimes && (timeAt(bytes, start) < since || timeAt(bytes, start) > until))

  /** The start of each line of the run that begins at `from`, and then the run's end. */
  const findRun = (bytes: string, from: number): number[] => {
    const starts = [from]
    let traceAt = -1
    for (let start = from; ; ) {
      const end = endOfRecord(bytes, start)
      if (end < 0) return starts
      if (findTrace && traceAt < start) traceAt = findTrace(bytes, start)
      if (traceAt < end && !isOutOfRange(bytes, start)) return starts
      starts.push(end)
      start = end
    }
  }

  return (bytes, from, keep) => {
    const starts = findRun(bytes, from)
    const count = starts.length - 1
    const keepLine = (at: number): void => keep(bytes.slice(starts[at], starts[at + 1] - 1))
    const firstEnd = Math.min(keptFirst, count)
    const lastStart = Math.max(firstEnd, count - keptLast)
    for (let at = 0; at < firstEnd; at++) keepLine(at)
    if (isMerged && firstEnd < lastStart) {
      const times = starts.slice(firstEnd, lastStart).map((start) => timeAt(bytes, start))
      keepLine(firstEnd + times.indexOf(Math.max(...times)))
    }
    for (let at = lastStart; at < count; at++) keepLine(at)
    return starts[count]
  }
}
