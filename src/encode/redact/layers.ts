// Text within text: a string in JSON, a field in a URL. Such a run is decoded and scanned by itself, and its secrets
// are then located in the original, so that all other bytes stay as they are.
import { MASK } from './names.js'
import { matchFrom, type Span } from './syntax.js'

export interface Layer {
  escape: RegExp
  decode(sequence: string, at: number, text: string): string
  /** Escapes the quotes around a mask. */
  encode(quotes: string): string
}

/** A part of a text between two boundaries of one layer. */
export interface Run {
  start: number
  end: number
  layer: Layer
  /** The quote around it, if it looks like a string. */
  quote: string
  /** Whether a scan of its own may find more. */
  opens: boolean
}

const fromHex = (digits: string): string => String.fromCharCode(Number.parseInt(digits, 16))

const CONTROLS: Record<string, string> = { n: '\n', r: '\r', t: '\t', b: '\b', f: '\f' }

/** The last kind of escape is the `+` with which `util.inspect` joins the lines of a string. */
const backslashes = (quote: string): Layer => ({
  escape: /\\(?:u[\da-fA-F]{4}|x[\da-fA-F]{2}|[nrtbf"'`/\\])|['"`] \+\n *['"`]/g,
  decode: (found) => (found[0] !== '\\' ? '' : found[2] ? fromHex(found.slice(2)) : (CONTROLS[found[1]] ?? found[1])),
  encode: (quotes) => quotes.replaceAll('\\', '\\\\').replaceAll(quote, `\\${quote}`),
})

export const PERCENT: Layer = {
  escape: /%[0-7][\da-f]|%[c-f][\da-f](?:%[89ab][\da-f]){1,3}|\+/gi,
  // URLSearchParams takes broken UTF-8, where `decodeURIComponent` throws.
  decode: (found) => (found.length === 3 ? fromHex(found.slice(1)) : `${new URLSearchParams(`=${found}`).get('')}`),
  encode: encodeURIComponent,
}

const CHARACTERS: Record<string, string> = { quot: '"', apos: "'", amp: '&', lt: '<', gt: '>' }

export const ENTITIES: Layer = {
  escape: /&(?:quot|apos|amp|lt|gt|#\d{2}|#x[\da-fA-F]{2});/g,
  decode: (found) => CHARACTERS[found.slice(1, -1)] ?? String.fromCharCode(Number(`0${found.slice(2, -1)}`)),
  encode: (quotes) => quotes.replaceAll('"', '&quot;'),
}

export const COLORS: Layer = {
  escape: /(?:\x1b\[[\d;]*[mK]){1,9}/g,
  // Two words that only a colour separates stay two words.
  decode: (found, at, text) => (/\w\w/.test(text.charAt(at - 1) + text.charAt(at + found.length)) ? '\0' : ''),
  encode: String,
}

/**
 * The kinds of run: what ends one, its layer, and a sign that it must have. A match of more than one character is an
 * escape, and ends nothing.
 */
const BOUNDARIES: [boundary: RegExp, layer: Layer, sign: string, other?: string][] = [
  [/ \+\n|\n/g, backslashes("'"), ' +\n'],
  [/["<]/g, ENTITIES, '&'],
  [/\\.|["\n]/g, backslashes('"'), '"'],
  [/\\.|['\n]/g, backslashes("'"), "'"],
  [/\\.|[`\n]/g, backslashes('`'), '`'],
  // A string that has lost a quote.
  [/\\.|["\n]/g, backslashes('"'), '\\'],
  [/[\s"&#]/g, PERCENT, '%', '+'],
]

/** Makes a function that gives the runs around a place, each only once. Places must come from left to right. */
export function runFinder(text: string): (at: number) => Run[] {
  const ends = BOUNDARIES.map(([, , sign, other]) =>
    text.includes(sign) || (other && text.includes(other)) ? -1 : text.length,
  )
  return (at) => {
    const runs: Run[] = []
    BOUNDARIES.forEach(([boundary, layer, sign], kind) => {
      if (at <= ends[kind]) return
      let start = ends[kind] + 1
      let found = matchFrom(boundary, text, start)
      for (; found && (found[0][1] || found.index < at); found = boundary.exec(text))
        if (!found[0][1]) start = found.index + 1
      const end = found?.index ?? text.length
      ends[kind] = end
      const content = text.slice(start, end)
      if (!/["'`]/.test(sign)) {
        // The value of a field is a text of its own.
        const value = layer === PERCENT ? start + content.indexOf('=') + 1 : start
        if ((layer === PERCENT || content.includes(sign)) && matchFrom(layer.escape, content, 0))
          runs.push({ start: value <= at ? value : start, end, layer, quote: '', opens: true })
      } else if (text[start - 1] === sign && text[end] === sign && isString(text, start, end))
        runs.push({ start, end, layer, quote: sign, opens: /[\s\\=:%&<]/.test(content) })
    })
    return runs
  }
}

/** Quotes are judged by their neighbours, and not counted: one stray quote would turn every later string inside out. */
function isString(text: string, start: number, end: number): boolean {
  const before = text.substring(start - 3, start - 1)
  return /(?:^|[\s[{(,:=>])[bu]?$/.test(before) && /^[\s,:;=)\]}>]?$/.test(text.charAt(end + 1))
}

export const decoded = (text: string, layer: Layer): string => text.replace(layer.escape, layer.decode)

/** The secrets that `find` sees in `text` once it is decoded. `text` is the part of a larger one from `offset` on. */
export function findDecoded(text: string, offset: number, layer: Layer, find: (text: string) => Span[]): Span[] {
  // For each escape: where it starts and ends in the decoded text, and how much longer the original is up to there.
  const escapes: [start: number, end: number, shift: number][] = []
  let removed = 0
  const plain = text.replace(layer.escape, (found, at: number) => {
    const character = layer.decode(found, at, text)
    const start = at - removed
    removed += found.length - character.length
    escapes.push([start, start + character.length, removed])
    return character
  })
  let passed = 0
  const original = (at: number): number => offset + at + (passed && escapes[passed - 1][2])
  return find(plain).map((span) => {
    while (escapes[passed]?.[1] <= span.start) passed++
    const start = original(span.start)
    while (escapes[passed]?.[0] < span.end) passed++
    return { start, end: original(span.end), mask: span.mask.split(MASK).map(layer.encode).join(MASK) }
  })
}
