// Marks what `--grep` and `--where` matched, in text that already has colours.
import { escapeControls } from '../render/escape.js'
import { COLOR_CODES } from '../render/width.js'
import type { Condition } from './condition.js'
import type { Item } from './item.js'
import type { Selection } from './select.js'
import { escapeRegExp, withoutColors } from './text.js'

const REVERSE = '\x1b[7m'
const END_REVERSE = '\x1b[27m'
const DIFF_AT_END = / [+-]\d+(ms|[smhd])$/
/** With a capturing group, `split` gives the codes as the odd pieces. */
const AROUND_CODES = new RegExp(`(${COLOR_CODES.source})`)

type Range = [start: number, end: number]

const literal = (text: string): string => escapeRegExp(escapeControls(text))

/** Finds a condition's value as it is shown: behind its key if that is there, and otherwise on its own. */
function patternsOf({ path, operator, value }: Condition, flags: string): RegExp[] {
  const whole = String.raw`(?<![\w.])['"]?${literal(value)}(?![\w.])['"]?`
  const key = String.raw`(?<!\w)'?${literal(path[path.length - 1])}'?(:| =>) (\w+ )?`
  // A field such as `pid` is not shown, and its number may stand in the text by chance.
  const isShown = !/^(level|time|pid|hostname|threadId|diff)$/.test(path[0])
  if (!isShown) return []
  const sources = operator === '=' ? [key + whole, whole] : [`${key}[^\\s,]*`]
  return sources.map((source) => new RegExp(source, flags))
}

function rangesOf(pattern: RegExp, text: string, offset: number): Range[] {
  const matches = [...text.matchAll(pattern)].filter(([found]) => found !== '')
  return matches.map(({ index, 0: found }) => [offset + index, offset + index + found.length])
}

/** `ranges` count the characters of `text` without its colour codes. */
function mark(text: string, ranges: Range[]): string {
  const marked = new Uint8Array(text.length)
  for (const [start, end] of ranges) marked.fill(1, start, end)
  let position = 0
  const markPiece = (piece: string): string => {
    let result = ''
    for (let start = 0, end = 0; start < piece.length; start = end) {
      const isMarked = marked[position + start]
      while (end < piece.length && marked[position + end] === isMarked) end++
      const run = piece.slice(start, end)
      result += isMarked ? run.replace(/.+/g, `${REVERSE}$&${END_REVERSE}`) : run
    }
    position += piece.length
    return result
  }
  return text
    .split(AROUND_CODES)
    .map((piece, at) => (at % 2 ? piece : markPiece(piece)))
    .join('')
}

/** Makes the function that marks the matches in an item's rendered text. Nothing if the selection has no matches. */
export function createHighlighter(selection: Selection): ((rendered: string, item: Item) => string) | undefined {
  const { grep, where, ignoreCase } = selection
  const flags = ignoreCase ? 'gi' : 'g'
  if (grep.length + where.length === 0) return undefined
  const patterns = grep.map((pattern) => new RegExp(pattern, flags))
  const alternatives = where.map((condition) => patternsOf(condition, flags))
  return (rendered, { record }) => {
    const plain = withoutColors(rendered)
    const namespace = record ? escapeControls(record.namespace) : ''
    // The date and the diff are not searched, so nothing in them is marked.
    const at = record ? ` ${plain}`.indexOf(` ${namespace} `) : -1
    const start = Math.max(0, at)
    const searched = record ? plain.slice(start).replace(DIFF_AT_END, '') : plain
    const find = (pattern: RegExp): Range[] => rangesOf(pattern, searched, start)
    const values = record ? alternatives.map((forms) => forms.map(find).find((found) => found.length > 0) ?? []) : []
    const ranges = [...patterns.map(find), ...values].flat()
    // The match may be folded away, or wrapped over lines. The namespace then tells the record from its context.
    return mark(rendered, ranges.length > 0 || at < 0 ? ranges : [[start, start + namespace.length]])
  }
}
