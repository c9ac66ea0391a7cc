// Where a string or a bracket ends, in any of the usual languages.
// No pattern in this folder looks behind, which older Safari refuses to load.
import { MASK } from './names.js'

/** A part of a text, and what is shown in its place. */
export interface Span {
  start: number
  end: number
  mask: string
}

/** The first match of a global or sticky pattern, from `at` on. */
export function matchFrom(pattern: RegExp, text: string, at: number): RegExpExecArray | null {
  pattern.lastIndex = at
  return pattern.exec(text)
}

/** Where that match ends; 0 if there is none. */
export function endOf(pattern: RegExp, text: string, at: number): number {
  pattern.lastIndex = at
  return pattern.test(text) ? pattern.lastIndex : 0
}

/**
 * The content of the string at `at`. One that is cut short ends with the text if it `spansLines`.
 * Otherwise it ends with its first line, unless a later quote clearly closes it.
 */
export function stringAt(text: string, at: number, spansLines?: boolean): Span | undefined {
  const start = endOf(/[bru]?["'`]/y, text, at)
  if (!start) return undefined
  const opening = text[start - 1]
  const marks = /(?:\\.){1,999}|["'`]|\r?\n/g
  let quote = opening
  let lineEnd = 0
  for (let found = matchFrom(marks, text, start); found; found = marks.exec(text)) {
    if (!spansLines && found[0].endsWith('\n')) lineEnd ||= found.index
    if (found[0] !== quote) continue
    // SQL doubles a quote within a string, and `util.inspect` joins lines with `+`.
    const after = found.index + 1
    const more = text[after] === quote ? after + 1 : endOf(/\s*\+\s*["'`]/y, text, after)
    if (more) {
      quote = text[more - 1]
      marks.lastIndex = more
    } else if (lineEnd && !endOf(/ ?(?:[,}\]]|$)/my, text, after)) break
    else return quote === opening ? { start, end: after - 1, mask: MASK } : { start, end: after, mask: MASK + opening }
  }
  return { start, end: lineEnd || text.length, mask: MASK + opening }
}

/** The place behind such a string. A mask that brings a quote of its own has replaced the closing one. */
export const behind = ({ end, mask }: Span): number => (mask === MASK ? end + 1 : end)

/** The bracket that opens a value, perhaps behind its type: `{`, `Some(`, `Map(2) {`. */
const OPENING = /(?:[A-Z][\w.]{0,40}(?:\(\d+\))? ?(?=[[{])|[A-Z][\w.]{0,40}(?=\())?[[{(]/y

const PEM_BLOCK = /-----BEGIN .*?(?:-----END [A-Z ]*-*|$)/sy

/** The end of the object, list or PEM block that starts at `at`; `at` itself if none does. */
export function bracketEnd(text: string, at: number): number {
  let next = endOf(OPENING, text, at)
  for (let depth = 1; next && depth; ) {
    next = endOf(/[[\]{}()"`]|\B'|\bb'/g, text, next)
    if (!next) return text.length
    const string = stringAt(text, next - 1)
    if (string) next = behind(string)
    else depth += '[{('.includes(text[next - 1]) ? 1 : -1
  }
  return next || endOf(PEM_BLOCK, text, at) || at
}
