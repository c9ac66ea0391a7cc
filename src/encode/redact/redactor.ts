import type { Redactor } from '../../record/redactor.js'
import { rulesFor } from './list.js'
import { MASK } from './names.js'
import { findSecrets, merged } from './scan.js'
import type { Span } from './syntax.js'

export { problemsOf } from './list.js'

const MAX_CACHED_LISTS = 16

/** How far behind a cut the text is read, since some secrets are known only by their end. */
const LOOKAHEAD = 8192
/** A secret that goes on behind that is followed to its end, by doubling what is read at most this often. */
const MAX_DOUBLINGS = 4

const redactors = new Map<string, Redactor>()

/** The redactor for the `redact` option, or nothing if the list is empty. Equal lists share one. */
export function createRedactor(list: readonly (string | RegExp)[] = []): Redactor | undefined {
  if (!list.length) return undefined
  const key = JSON.stringify(list.map((entry) => (typeof entry === 'string' ? entry : [entry.source, entry.flags])))
  if (!redactors.has(key)) {
    if (redactors.size >= MAX_CACHED_LISTS) redactors.clear()
    redactors.set(key, compile(list))
  }
  return redactors.get(key)
}

function compile(list: readonly (string | RegExp)[]): Redactor {
  const rules = rulesFor(list)
  // Copies that find every match, and leave the program's own `lastIndex` alone.
  const expressions = list.flatMap((entry) =>
    typeof entry === 'string' ? [] : new RegExp(entry.source, `${entry.flags.replace(/[gy]/g, '')}g`),
  )

  const secretsIn = (text: string): Span[] => {
    try {
      const spans = findSecrets(text, rules)
      for (const expression of expressions)
        for (const { 0: found, index } of text.search(expression) < 0 ? [] : text.matchAll(expression)) {
          const end = index + found.length
          const isMasked = text.substring(end - MASK.length, index + MASK.length).includes(MASK) && MASK.includes(found)
          if (found && !isMasked) spans.push({ start: index, end, mask: MASK })
        }
      return merged(spans)
    } catch {
      // A RegExp ran out of stack on a huge text, which may hold anything.
      return [{ start: 0, end: text.length, mask: MASK }]
    }
  }

  const mask = (text: string): string =>
    expressions.length || rules.isSuspect(text) ? replaced(text, secretsIn(text), text.length).text : text

  const maskStart = (text: string, length: number, doublings = 0): { text: string; more: number } => {
    let cut = Math.max(Math.ceil(length), 0)
    const read = cut + LOOKAHEAD
    if (text.length <= read) return { text: mask(text), more: 0 }
    if ((text.codePointAt(cut - 1) as number) > 0xffff) cut++
    // The `@` ends a URL's password that is longer than what is read.
    const start = replaced(text, secretsIn(`${text.slice(0, read)}@`), cut)
    if (start.end >= read && doublings < MAX_DOUBLINGS) return maskStart(text, 2 * read, doublings + 1)
    return { text: start.text, more: text.length - start.end }
  }

  // No verdict is cached here: a name may be a slice of a logged string, and would keep all of it alive.
  return { hides: rules.hides, mask, maskStart }
}

/** `text` up to `cut` with its secrets masked, and where that ends: later, if the cut falls within a secret. */
function replaced(text: string, secrets: Span[], cut: number): { text: string; end: number } {
  let result = ''
  let done = 0
  for (const { start, end, mask } of secrets) {
    if (start > cut) break
    result += text.slice(done, start) + mask
    done = end
  }
  return { text: result + text.slice(done, cut), end: Math.max(done, cut) }
}
