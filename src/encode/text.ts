import { unescapeKey } from '../record/keys.js'
import { RESERVED_BYTES } from '../record/limits.js'
import { reasonOf } from '../record/reason.js'
import type { ArgPlace, Json } from '../record/record.js'
import type { Encoding } from './encoding.js'
import { countDirectives, type Entry, isUrlEscape, takesArgument } from './entry.js'
import { Walk } from './walk.js'

/** Builds the text of one text call. */
export class Text {
  /** The objects that were shown. */
  args: Json[] | undefined
  /** Where the text of each is. */
  argsAt: (ArgPlace | null)[] = []
  private walk: Walk | undefined

  /** `room` is what the record has left for `msg` and `args` together. */
  constructor(
    private readonly encoding: Encoding,
    private readonly entry: Entry,
    private readonly room: number,
    /** Gives the text for an object, in place of a snapshot's. */
    private readonly standIn?: (object: unknown) => string,
  ) {}

  /** The bytes that `args` take at most. */
  get used(): number {
    return this.args && this.walk ? this.room / 3 - this.walk.room : 0
  }

  /** One pass over the format, so that nothing from an argument is ever read as a directive. */
  format(parts: unknown[]): string {
    const first = parts[0]
    let text = ''
    let next = 0
    if (typeof first === 'string') {
      const formatters = this.entry.origin.formatters()
      let copied = 0
      // Arguments that the certain directives leave over go to those that might be URL escapes.
      let spare: number | undefined
      next = 1
      for (let at = first.indexOf('%'); at >= 0; at = first.indexOf('%', at + 2)) {
        const letter = first[at + 1]
        if (letter !== '%') {
          if (next >= parts.length || !takesArgument(letter, formatters)) continue
          if (isUrlEscape(first, at)) {
            spare ??= parts.length - 1 - countDirectives(first, formatters)
            if (spare-- <= 0) continue
          }
        }
        text += first.slice(copied, at)
        text += letter === '%' ? '%' : this.convert(letter, parts[next++], text.length, formatters[letter])
        copied = at + 2
      }
      text += first.slice(copied)
    }
    for (; next < parts.length; next++) {
      const part = parts[next]
      if (next) text += ' '
      text += typeof part === 'string' ? part : this.convert('O', part, text.length)
    }
    return text
  }

  private convert(letter: string, value: unknown, start: number, formatter?: (value: never) => unknown): string {
    try {
      if (typeof formatter === 'function') return String(formatter.call(this.entry.origin.logger, value as never))
      switch (letter) {
        case 's':
          return typeof value === 'string' ? value : this.asString(value)
        case 'd':
          return asNumber(value, Number)
        case 'i':
          return asNumber(value, (given) => Number.parseInt(given as string, 10))
        case 'f':
          return asNumber(value, (given) => Number.parseFloat(given as string))
      }
      const isObject = Object(value) === value
      if (isObject && this.standIn && letter !== 'j') return this.standIn(value)
      const json = this.take(value)
      const text = letter === 'j' ? asJson(json, this.encoding) : this.encoding.showInText(json, letter === 'o')
      if (isObject && !this.entry.origin.compat) {
        this.args ??= []
        this.args.push(json)
        this.argsAt.push(letter === 'j' ? null : [start, start + text.length, letter as 'o' | 'O'])
        ;(this.walk as Walk).room -= 26
      }
      return text
    } catch (error) {
      return `[threw ${reasonOf(error)}]`
    }
  }

  private take(value: unknown): Json {
    // An object is in the record twice, and its text is the longer form.
    this.walk ??= new Walk(this.entry.origin.limits, this.room / 3, this.encoding.describe)
    this.walk.room--
    return this.walk.take(value)
  }

  /** As in Node: an object's own idea of its string, or else its first level. */
  private asString(value: unknown): string {
    if (typeof value === 'number' || typeof value === 'bigint') return asNumber(value, Number)
    if (typeof value !== 'object' || !value) return String(value)
    const { limits } = this.entry.origin
    const own = typeof value.toString === 'function' && !/\[native code]/.test(`${value.toString}`)
    // These classes of Node's are written in JavaScript, and their strings hold what redaction is there to mask.
    const leaks = limits.hides && (value instanceof URL || value instanceof URLSearchParams)
    if (own && !leaks) return String(value)
    const walk = new Walk({ ...limits, depth: 0 }, limits.maxBytes - RESERVED_BYTES, this.encoding.describe)
    return this.encoding.showInText(walk.take(value), true)
  }
}

function asNumber(value: unknown, convert: (value: unknown) => number): string {
  if (typeof value === 'bigint') return `${value}n`
  const number = typeof value === 'symbol' ? Number.NaN : convert(value)
  return number === 0 && 1 / number < 0 ? '-0' : `${number}`
}

/** What `JSON.stringify` would give, except that what it would lose or choke on is spelled out in a string. */
function asJson(json: Json, encoding: Encoding): string {
  const untag = (_key: string, value: Record<string, Json>): unknown => {
    if (typeof value !== 'object' || !value || Array.isArray(value)) return value
    const kind = value.$js
    if (kind === 'undefined' || kind === 'function' || kind === 'symbol') return undefined
    if (kind === 'Date' || kind === 'boxed') return value.value
    if (kind === 'instance' && value.name === 'URL') return (value.fields as Record<string, Json>).href
    if (kind && kind !== 'instance') return encoding.showInText(value, true)
    const fields = Object.entries((kind ? value.fields : value) as object)
    return Object.fromEntries(fields.map(([key, field]) => [unescapeKey(key), field]))
  }
  return `${JSON.stringify(json, untag)}`
}
