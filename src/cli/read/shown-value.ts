// Reads a value back from the text that the plain format or `util.inspect` made of it.
import { escapeKey } from '../../record/keys.js'
import type { Json, JsonObject } from '../../record/record.js'

const MAX_DEPTH = 64
/** On a few times this much, the patterns would run out of stack. */
const MAX_LENGTH = 1 << 20
const QUOTED = /'(?:[^'\\\n]|\\.)*'|"(?:[^"\\\n]|\\.)*"|`(?:[^`\\\n]|\\.)*`/y
const BARE_KEY = /[\p{L}\p{N}_$]+/uy
const CLASS_NAME = /(?:[A-Z][\w$]*|\[Object: null prototype]) (?=[{'])/y
/** Anything else that is shown in one piece, such as `12`, `[Function: total]` or `Set(1) { 8 }`. */
const ATOM = /(?:[^,{}[\]\n ]|\[[^[\]\n]*]|\{[^{}\n]*}| (?![}\]]))+/y
const ESCAPES: Record<string, string> = { n: '\n', r: '\r', t: '\t' }

function unquote(quoted: string): string {
  if (!quoted.includes('\\')) return quoted.slice(1, -1)
  return quoted
    .slice(1, -1)
    .replace(/\\(x[\dA-F]{2}|u[\dA-F]{4}|.)/gi, (_, code: string) =>
      code.length > 1 ? String.fromCharCode(Number.parseInt(code.slice(1), 16)) : (ESCAPES[code] ?? code),
    )
}

function atomOf(text: string): Json {
  if (`${Number(text)}` === text && Number.isFinite(Number(text))) return Number(text)
  if (/^(true|false|null)$/.test(text)) return JSON.parse(text)
  if (text === 'undefined') return { $js: 'undefined' }
  if (/^-?\d+n$/.test(text)) return { $js: 'bigint', value: text.slice(0, -1) }
  return /^\d{4}-\d\d-\d\dT[\d:.]+Z$/.test(text) ? { $js: 'Date', value: text } : { $js: 'text', text }
}

/** Each method returns nothing if the text at `at` is not what it reads. */
class Parser {
  at = 0

  constructor(private readonly text: string) {}

  value(depth: number): Json | undefined {
    if (depth > MAX_DEPTH) return undefined
    this.skipSpace()
    const start = this.at
    const name = this.take(CLASS_NAME)?.trimEnd()
    const value = this.literal(depth)
    if (value !== undefined && !name) return value
    if (typeof value === 'string') return { $js: 'standIn', name, value }
    if (value !== undefined) return { $js: 'instance', name, fields: value }
    this.at = start
    const atom = this.take(ATOM)
    return atom && atomOf(atom)
  }

  literal(depth: number): Json | undefined {
    const quoted = this.take(QUOTED)
    if (quoted) return unquote(quoted)
    if (this.skip('{')) return this.object(depth + 1)
    // A list has a space behind its bracket, which `[Circular]` has not.
    if (!/^\[[\s\]]/.test(this.text.slice(this.at, this.at + 2))) return undefined
    this.at++
    return this.list(depth + 1)
  }

  private object(depth: number): JsonObject | undefined {
    const object: Record<string, Json> = {}
    if (this.skip('}')) return object
    do {
      this.skipSpace()
      const quoted = this.take(QUOTED)
      const key = quoted ? unquote(quoted) : this.take(BARE_KEY)
      if (key === undefined || key === '__proto__' || !this.skip(':')) return undefined
      const value = this.value(depth)
      if (value === undefined) return undefined
      object[escapeKey(key)] = value
    } while (this.skip(','))
    return this.skip('}') ? object : undefined
  }

  private list(depth: number): Json[] | undefined {
    const items: Json[] = []
    if (this.skip(']')) return items
    do {
      const item = this.value(depth)
      if (item === undefined) return undefined
      items.push(item)
    } while (this.skip(','))
    return this.skip(']') ? items : undefined
  }

  private skip(character: string): boolean {
    this.skipSpace()
    if (this.text[this.at] !== character) return false
    this.at++
    return true
  }

  private skipSpace(): void {
    while (this.text[this.at] === ' ' || this.text[this.at] === '\n') this.at++
  }

  private take(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.at
    if (!pattern.test(this.text)) return undefined
    const found = this.text.slice(this.at, pattern.lastIndex)
    this.at = pattern.lastIndex
    return found
  }
}

/** The value, if the text is one and nothing else. Prose is none. */
export function parseShownValue(text: string): Json | undefined {
  if (text.length > MAX_LENGTH) return undefined
  const parser = new Parser(text)
  const value = parser.value(0)
  return parser.at === text.length && (value as JsonObject | null)?.$js !== 'text' ? value : undefined
}

/** The same for text that starts with `{`. */
export function parseShownObject(text: string): JsonObject | undefined {
  if (text.length > MAX_LENGTH) return undefined
  const parser = new Parser(text)
  const object = parser.literal(0) as JsonObject | undefined
  return parser.at === text.length ? object : undefined
}
