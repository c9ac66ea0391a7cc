import type { Line } from '../platform/line.js'
import type { Limits } from '../record/limits.js'
import type { Change, DebugRecord, Span } from '../record/record.js'

/** The letters of `%` directives, and what turns their argument into text. */
export type Formatters = Record<string, (value: never) => unknown>

/** What stays the same from one call of a logger to the next. */
export interface Origin {
  namespace: string
  limits: Limits
  /** The `this` of formatters. */
  logger: object
  /** The user's directives. */
  formatters(): Formatters
  /** Follows npm debug: no captions, no `useFormat`, no `args`, and its filter rules. */
  compat?: boolean
  /** Whether two strings are text, and not a value and its caption. */
  twoStringsAreText?: boolean
  /** The start of its last NDJSON line. */
  head?: { time: number; line: Line }
}

/** One log call, with its values still live. */
export interface Entry {
  origin: Origin
  time: number
  diff: number
  /** The ids of the active OpenTelemetry span. */
  trace?: Pick<DebugRecord, 'trace_id' | 'span_id' | 'trace_flags'>
  caller?: string
  context?: object
  /** The arguments of a text call. Without them it is a value call. */
  parts?: unknown[]
  value?: unknown
  caption?: string
  /** The text that a `useFormat` function put in the value's place. */
  formatted?: string
  /**
   * Makes a text call one of a span's two records, or the record of a `watch`.
   * `error` is present only if the span's body threw, which may be `undefined`.
   */
  span?: { span: Span; duration?: number; error?: unknown } | { changes: readonly Change[]; caption?: string }
  /** The NDJSON line of its record, once a receiver has asked for it. */
  made?: { content: object; line: Line; number: number }
}

/** Whether the `%` at `at` starts something like `%d0`, which is more likely a URL escape than a directive. */
export function isUrlEscape(text: string, at: number): boolean {
  if ((text[at + 1] !== 'd' && text[at + 1] !== 'f') || at + 2 >= text.length) return false
  const digit = text[at + 2]
  return (digit >= '0' && digit <= '9') || (digit >= 'a' && digit <= 'f') || (digit >= 'A' && digit <= 'F')
}

export function takesArgument(letter: string | undefined, formatters: Formatters): boolean {
  switch (letter) {
    case 's':
    case 'd':
    case 'i':
    case 'f':
    case 'j':
    case 'o':
    case 'O':
      return true
    case '%':
    case undefined:
      return false
  }
  return typeof formatters[letter] === 'function'
}

/** The directives in `text` that take an argument, not counting those that could be URL escapes. */
export function countDirectives(text: string, formatters: Formatters): number {
  let count = 0
  for (let at = text.indexOf('%'); at >= 0; at = text.indexOf('%', at + 2)) {
    if (takesArgument(text[at + 1], formatters) && !isUrlEscape(text, at)) count++
  }
  return count
}

/** Whether these arguments are a value, perhaps with a caption, and not text. */
export function isValueCall(args: unknown[], origin: Origin): boolean {
  const first = args[0]
  if (args.length === 1) return typeof first !== 'string'
  if (args.length !== 2 || typeof args[1] !== 'string' || origin.compat) return false
  if (typeof first !== 'string') return true
  return !origin.twoStringsAreText && countDirectives(first, origin.formatters()) === 0
}
