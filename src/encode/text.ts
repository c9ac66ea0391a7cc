import { unescapeKey } from '../record/keys.js'
import { clip } from '../record/limits.js'
import { reasonOf } from '../record/reason.js'
import type { ArgPlace, Json, RecordDraft, StandIn } from '../record/record.js'
import type { Encoding } from './encoding.js'
import { countDirectives, type Entry, isUrlEscape, takesArgument } from './entry.js'
import { brandOf, isNative, isObject, reallyHas, silence } from './probe.js'
import { maskedWith } from './reader.js'

// An object is in the record twice, and its text is the longer form.
const ARGS_SHARE = 1 / 3
const ARGS_FIELDS_BYTES = ',"args":[],"argsAt":[]'.length
const ARG_PLACE_BYTES = ',[268435456,268435456,"O"],'.length

/** Builds the text of one text call. */
export class Text {
  standIns: StandIn[] = []
  private readonly args: Json[] = []
  private readonly argsAt: (ArgPlace | null)[] = []
  /** The bytes that the objects take so far. */
  private used = ARGS_FIELDS_BYTES
  /** The text up to the end of the last object, and the text since then, which is still to be masked. */
  private done = ''
  private open = ''

  /** `room` is what the record has left for `msg` and `args` together. */
  constructor(
    private readonly encoding: Encoding,
    private readonly entry: Entry,
    private readonly room: number,
    /** Gives the text for an object, in place of a snapshot's. */
    private readonly textFor?: (object: unknown) => string,
    private readonly encoder = encoding.describe(entry.origin.limits),
  ) {}

  /** One pass over the format, so that nothing from an argument is ever read as a directive. */
  format(parts: unknown[]): string {
    const first = parts[0]
    let next = 0
    if (typeof first === 'string') {
      const formatters = this.entry.origin.formatters()
      let copied = 0
      // Arguments that the certain directives leave over go to those that might be URL escapes.
      let spare: number | undefined
      next = 1
      for (let at = first.indexOf('%'); at >= 0; at = first.indexOf('%', at + 2)) {
        const letter = first[at + 1]
        if (letter !== '%' && (next >= parts.length || !takesArgument(letter, formatters))) continue
        if (isUrlEscape(first, at)) {
          spare ??= parts.length - 1 - countDirectives(first, formatters)
          if (spare-- <= 0) continue
        }
        this.open += first.slice(copied, at)
        if (letter === '%') this.open += '%'
        else this.add(letter, parts[next++], formatters[letter])
        copied = at + 2
      }
      this.open += first.slice(copied)
    }
    for (; next < parts.length; next++) {
      if (next) this.open += ' '
      this.add(typeof parts[next] === 'string' ? 's' : 'O', parts[next])
    }
    return this.done + this.mask(this.open)
  }

  /** Sets `msg` to as much of `text` as there is room for, and adds the objects that it shows. */
  addTo(record: RecordDraft, text: string): void {
    const { args } = this
    const msg = clip(text, this.room - (args.length && this.used))
    record.msg = msg
    if (!args.length) return
    const kept = msg === text ? msg.length : msg.lastIndexOf('…')
    record.args = args
    record.argsAt = this.argsAt.map((place) => (place && place[1] <= kept ? place : null))
  }

  private mask(text: string): string {
    return maskedWith(this.entry.origin.limits, text)
  }

  private add(letter: string, value: unknown, formatter?: (value: never) => unknown): void {
    let text: string
    try {
      if (typeof formatter === 'function')
        text = String(silence(formatter.call(this.entry.origin.logger, value as never), value))
      else if (letter === 's') text = this.asString(value)
      else if (letter === 'd' || letter === 'i' || letter === 'f') text = asNumber(value, letter)
      else if (this.textFor && isObject(value) && letter !== 'j') text = this.textFor(value)
      else {
        this.addValue(letter as 'j' | 'o' | 'O', value)
        return
      }
    } catch (error) {
      text = `[threw ${reasonOf(error)}]`
    }
    this.open += this.mask(text)
  }

  private addValue(letter: 'j' | 'o' | 'O', value: unknown): void {
    const { args, encoding } = this
    const room = this.room * ARGS_SHARE - this.used - ARG_PLACE_BYTES
    const { json, shown, standIns, size } = this.encoder.encode(value, room, ['args', args.length])
    const text = letter === 'j' ? asJson(json, encoding) : encoding.showInText(shown, letter === 'o')
    if (!isObject(value)) {
      this.open += text
      return
    }
    this.done += this.mask(this.open) + text
    this.open = ''
    // Once the room is used up, the text alone says that an object is missing.
    if (size > room) return
    this.used += size + ARG_PLACE_BYTES
    if (this.entry.origin.compat) return
    args.push(json)
    this.argsAt.push(letter === 'j' ? null : [this.done.length - text.length, this.done.length, letter])
    for (const standIn of standIns) this.standIns.push(standIn)
  }

  /** As in Node: an object's own idea of its string, or else its first level. */
  private asString(value: unknown): string {
    if (typeof value === 'number' || typeof value === 'bigint') return asNumber(value, 'd')
    if (!isObject(value)) return String(value)
    const method = methodOf(value, 'toString')
    const isOwn = typeof method === 'function' && !isNative(method)
    if (isOwn) {
      // An object's own string may hold what redaction masks in its fields. It is then shown by those.
      const shown = this.entry.origin.limits.hides && this.encoder.encode(value, this.room, []).shown
      const leaks = shown !== undefined && JSON.stringify(shown).includes('redacted')
      return leaks ? this.encoding.showInText(shown, true) : String(primitiveOf(value, 'string'))
    }
    if (typeof value === 'function') return Function.prototype.toString.call(value)
    return this.encoding.showInText(this.encoder.encode(value, this.room, [], 0).shown, true)
  }
}

/** Takes an inherited method from the prototype, since a Proxy may answer with something else. */
function methodOf(value: object, key: PropertyKey): unknown {
  return reallyHas(value, key) && (Object.hasOwn(value, key) ? value : Object.getPrototypeOf(value))[key]
}

/** The language's conversion to a primitive, with only the methods that the object really has. */
function primitiveOf(value: unknown, hint: 'string' | 'number'): unknown {
  if (!isObject(value)) return value
  for (const key of [
    Symbol.toPrimitive,
    hint === 'string' ? 'toString' : 'valueOf',
    hint === 'string' ? 'valueOf' : 'toString',
  ]) {
    const method = methodOf(value, key)
    if (typeof method !== 'function') continue
    // It would ask a Proxy for a key that the object does not have.
    if (method === Object.prototype.toString) return `[object ${brandOf(value)}]`
    const result = silence(key === Symbol.toPrimitive ? method.call(value, hint) : method.call(value), value)
    if (!isObject(result)) return result
  }
  throw new TypeError('Cannot convert object to primitive value')
}

function asNumber(value: unknown, letter: 'd' | 'i' | 'f'): string {
  if (typeof value === 'bigint') return `${value}n`
  const given = primitiveOf(value, letter === 'd' ? 'number' : 'string') as string
  if (typeof given === 'symbol') return 'NaN'
  const number = letter === 'd' ? Number(given) : letter === 'i' ? Number.parseInt(given, 10) : Number.parseFloat(given)
  return Object.is(number, -0) ? '-0' : `${number}`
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
