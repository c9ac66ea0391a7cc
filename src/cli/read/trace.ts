// What a line of our NDJSON must have in it, if it is to be selected. Strings here have one character for each byte of UTF-8.
import type { Filter } from '../../record/patterns.js'
import type { Condition } from '../condition.js'
import type { Selection } from '../select.js'
import { escapeRegExp } from '../text.js'

export interface Trace {
  pattern: RegExp
  /** Where the pattern captures a number, it only counts if this accepts the number. */
  accepts?(found: number): boolean
}

export const NAMESPACE_KEY = ',"namespace":"'

/** Characters that JSON escapes, or that can stand for other bytes. */
const NOT_LITERAL = /["\\\0-\x1f\ufffd\ud800-\udfff]/u
/** Only the letters of ASCII have their other case in one byte. */
const NOT_LITERAL_IN_ANY_CASE = /["\\]|[^ -~]/
/** Keys that are not written in the line: an index, a length, a wildcard, and the members of a stand-in's tag. */
const UNWRITTEN_KEY = /^(\d*|length|\*|\$js|name|value)$/
/** A span's error, an Error tag, or a stack in a message, which may be in colour. */
const TRACE_OF_ERROR = String.raw`"error":|"Error"|\\n(?: +at | *\\u001b)`

const patternOf = (text: string): string => escapeRegExp(Buffer.from(text).toString('latin1'))
const traceOf = (source: string, flags = ''): Trace => ({ pattern: new RegExp(source, `g${flags}`) })

function traceOfValue({ path, value }: Condition, ignoreCase: boolean): Trace | undefined {
  // Neither an array's length nor the tag of a stand-in is written in the line.
  if (path.includes('length') || path.includes('$js')) return undefined
  const [longest] = value.split(ignoreCase ? NOT_LITERAL_IN_ANY_CASE : NOT_LITERAL).sort((a, b) => b.length - a.length)
  const literal = patternOf(longest)
  return traceOf(longest === value ? `[":,[]${literal}[",}\\]]` : literal, ignoreCase ? 'i' : '')
}

/** A key of the path, in an object or in the entry of a Map. Behind the last one, a number can be compared at once. */
function traceOfKey({ path, test }: Condition): Trace | undefined {
  const at = path.findLastIndex((key) => !UNWRITTEN_KEY.test(key) && !NOT_LITERAL.test(key))
  if (at < 0) return undefined
  const key = patternOf(path[at])
  if (at < path.length - 1) return traceOf(key)
  return { ...traceOf(String.raw`[".[]${key}"?[:,](-?\d[\d.eE+-]*)?`), accepts: test }
}

/** The trace of `--where` and `--errors` that is likely to be the rarest. Nothing if they have none. */
export function traceOfMatches({ where, errors, ignoreCase = false }: Selection): Trace | undefined {
  const [ofValue] = where
    .flatMap((condition) => (condition.operator === '=' && traceOfValue(condition, ignoreCase)) || [])
    .sort((a, b) => b.pattern.source.length - a.pattern.source.length)
  const [ofKey] = where.flatMap((condition) => (!/^!?=$/.test(condition.operator ?? '') && traceOfKey(condition)) || [])
  return ofValue ?? (errors ? traceOf(TRACE_OF_ERROR) : ofKey)
}

/** The start of a namespace that the filter includes, up to the first wildcard. `a:*` includes `a`. */
export function traceOfFilter({ includes }: Filter): Trace | undefined {
  const starts = includes.map((pattern) => pattern.split(/:?\*/)[0].split(NOT_LITERAL)[0])
  return starts.includes('') ? undefined : traceOf(`${NAMESPACE_KEY}(?:${starts.map(patternOf).join('|')})`)
}
