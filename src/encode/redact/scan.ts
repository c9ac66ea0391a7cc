// Finds the secrets in a text: first a listed name, wherever it stands as a word, and then its value.
import { COLORS, decoded, ENTITIES, findDecoded, PERCENT, type Run, runFinder } from './layers.js'
import type { Rules } from './list.js'
import { type Hides, MASK } from './names.js'
import { endOf, matchFrom, type Span } from './syntax.js'
import { MAX_REREADS, type Mention, valueFinder } from './values.js'

/** Decoding ends at this many layers, or when it has read the text this many times. What is left is masked whole. */
const MAX_LAYERS = 10
const MAX_READS = 50

/** Without one of these, no name in a text has a value. */
const PUNCTUATION = /[=:"'`>%&\\]|(?:^|\W)-/
/** The characters of a name that is not quoted, such as `user[api-key]`. */
const NAME_CHARACTER = /[\w.$@%+*[\]\xa1-\u1fff\u3040-\ufefe-]/
const NAME_REST = new RegExp(`${NAME_CHARACTER.source}*`, 'y')

/** The secrets in `text`, in order and without overlaps. */
export function findSecrets(text: string, rules: Rules, depth = 0, work = { left: MAX_READS * text.length }): Span[] {
  const { hint, hides, looks } = rules
  let hit = matchFrom(hint, text, 0)
  if (!hit) return []
  work.left -= text.length
  if (depth > MAX_LAYERS || work.left < 0) return [{ start: 0, end: text.length, mask: MASK }]
  const findInner = (inner: string): Span[] => findSecrets(inner, rules, depth + 1, work)
  if (text.includes('\x1b[') && matchFrom(COLORS.escape, text, 0)) return findDecoded(text, 0, COLORS, findInner)

  const spans: Span[] = []
  for (const look of looks)
    for (let found = matchFrom(look, text, 0); found; found = look.exec(text))
      spans.push({ start: found.index + found[1].length, end: look.lastIndex, mask: MASK })

  if (!PUNCTUATION.test(text)) return merged(spans)

  const runsAround = runFinder(text)
  let valuesAfter: ReturnType<typeof valueFinder> | undefined
  let stringEnd = 0
  let maskedEnd = 0
  let rereads = MAX_REREADS * text.length
  for (let next = 0; hit; hit = matchFrom(hint, text, next)) {
    const at = hit.index
    let start = at
    while (start > next && NAME_CHARACTER.test(text[start - 1])) start--
    next = endOf(NAME_REST, text, at + (hit[1]?.length ?? 1))
    const mentions = [wordAt(text, start, at, next, hides)]

    // Where quotes of two kinds surround the name, either may be a stray one. So both strings are read.
    for (const run of runsAround(at)) {
      if (run.quote && (run.start !== start || run.end !== next || !mentions[0])) mentions.push(keyAt(text, run, hides))
      // A string's own scan finds the runs within it. Only entities may have to be decoded before its backslashes.
      if (!run.opens || (!run.quote && run.layer !== ENTITIES && at < stringEnd)) continue
      for (const span of findDecoded(text.slice(run.start, run.end), run.start, run.layer, findInner)) spans.push(span)
      if (run.quote) stringEnd = Math.max(stringEnd, run.end)
    }
    if (at < maskedEnd && rereads < 0) continue
    for (const mention of mentions) {
      if (!mention) continue
      valuesAfter ??= valueFinder(text)
      for (const span of valuesAfter(mention, stringEnd)) {
        if (!span) continue
        spans.push(span)
        rereads -= span.end - span.start
        maskedEnd = Math.max(maskedEnd, span.end)
      }
    }
  }
  return merged(spans)
}

/** The word from `start` to `end`, if it is a secret's name or ends in one. The hint was found at `at`. */
function wordAt(text: string, start: number, at: number, end: number, hides: Hides): Mention | undefined {
  // Most mentions, as in a path or a sentence, are followed by nothing that could lead to a value.
  if (!endOf(/["'`>:=,\s]/y, text, end)) return undefined
  const word = text.slice(start, end)
  const name = word.includes('%') ? decoded(word, PERCENT) : word
  const isListed =
    hides(name) ||
    // `user[password][old]` lies within `password`.
    name.split(/[[\]]/).some(hides) ||
    hides(`${name.split(/[^\w-]/).pop()}`.replace(/^[_-]+/, '')) ||
    (!/[\w-]/.test(text.charAt(at - 1)) && hides(text.slice(at, end)))
  if (!isListed) return undefined
  const quote = /["'`]/.test(text[end]) ? text[end] : ''
  return { name, start: quote && text[start - 1] === quote ? start - 1 : start, end: end + quote.length, quote }
}

/** A quoted key, which may hold any characters, if it is a secret's name. */
function keyAt(text: string, { start, end, layer, quote }: Run, hides: Hides): Mention | undefined {
  const name = endOf(/.\s*[:=,\r]/y, text, end) && decoded(text.slice(start, end), layer)
  return name && hides(name) ? { name, start: start - 1, end: end + 1, quote } : undefined
}

/** `spans` in order, with those that overlap made into one. */
export function merged(spans: Span[]): Span[] {
  const result: Span[] = []
  for (const span of spans.sort((a, b) => a.start - b.start || b.end - a.end)) {
    const last = result.at(-1)
    if (last && span.start <= last.end) last.end = Math.max(last.end, span.end)
    else result.push(span)
  }
  return result
}
