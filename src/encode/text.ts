import { unescapeKey } from '../record/keys.js'
import { clip, MAX_BYTES_PER_UNIT, sizeOf } from '../record/limits.js'
import { reasonOf } from '../record/reason.js'
import type { ArgPlace, Json } from '../record/record.js'
import { NO_STAND_INS, sizeOfStandIns } from '../record/stand-ins.js'
import type { Encoded, Encoder } from './encoder.js'
import type { Encoding } from './encoding.js'
import { countDirectives, type Entry, isUrlEscape, takesArgument } from './entry.js'
import { brandOf, isNative, isObject, reallyHas, silence } from './probe.js'
import type { Space } from './reader.js'
import { MASK } from './redact/names.js'
import type { Row } from './row.js'
import { namesSecret } from './secrets.js'

// An object is in the record twice, and its text is the longer form.
const ARGS_SHARE = 1 / 3
const ARGS_FIELDS_BYTES = ',"args":[],"argsAt":[]'.length
const ARG_PLACE_BYTES = ',[268435456,268435456,"O"],'.length
const ENDS_IN_SIGN = /[:=] ?$/

/** The objects that a text shows, and the space for one more. */
class Arguments implements Space {
  readonly values: Json[] = []
  readonly places: (ArgPlace | null)[] = []
  /** The bytes that they take at most. */
  mostUsed = ARGS_FIELDS_BYTES
  /** Those whose size is only a bound. */
  private readonly unmeasured: Encoded[] = []

  constructor(private readonly space: Space) {}

  get used(): number {
    for (const { json, standIns, size } of this.unmeasured.splice(0))
      this.mostUsed += sizeOf(json) + sizeOfStandIns(standIns) - size
    return this.mostUsed
  }

  get room(): number {
    return this.space.room * ARGS_SHARE - this.used - ARG_PLACE_BYTES
  }

  get leastRoom(): number {
    return this.space.leastRoom * ARGS_SHARE - this.mostUsed - ARG_PLACE_BYTES
  }

  /** Takes its bytes from the room, and tells whether they were there. */
  pay(encoded: Encoded): boolean {
    if (encoded.size > this.leastRoom && encoded.size > this.room) return false
    this.mostUsed += encoded.size + ARG_PLACE_BYTES
    this.unmeasured.push(encoded)
    return true
  }
}

/** Builds the text of one text call. It is the one reader of `%` directives. */
export class Text {
  standIns = NO_STAND_INS
  private args: Arguments | undefined
  /** The text up to the end of the last object, and the text since then, which is still to be masked. */
  private done = ''
  private open = ''
  /** The characters that no record could hold, and that redaction has therefore not read. Nothing is added behind them. */
  private unread = 0
  private readonly space: Space

  /** `room` is what the record has left for `msg` and `args` together. */
  constructor(
    private readonly encoding: Encoding,
    private readonly entry: Entry,
    room: Space | number,
    /** Gives the text for an object, in place of a snapshot's. */
    private readonly textFor?: (object: unknown) => string,
    private madeEncoder?: Encoder,
  ) {
    this.space = typeof room === 'number' ? { room, leastRoom: room } : room
  }

  /** One pass over the format, so that nothing from an argument is ever read as a directive. */
  format(parts: unknown[]): string {
    const first = parts[0]
    for (let next = typeof first === 'string' ? this.fillIn(first, parts) : 0; next < parts.length; next++) {
      const part = parts[next]
      if (next) this.append(' ')
      if (this.isNamed(part, parts[next - 1])) this.append(MASK)
      else this.add(typeof part === 'string' ? 's' : 'O', part)
    }
    return this.done + this.mask(this.open)
  }

  /** Adds `format` with the arguments that its directives take. Returns the index of the first that is left. */
  private fillIn(format: string, parts: unknown[]): number {
    const { origin } = this.entry
    const { redactor } = origin.limits
    const formatters = origin.formatters()
    let next = 1
    let copied = 0
    // Arguments that the certain directives leave over go to those that might be URL escapes.
    let spare: number | undefined
    for (let at = format.indexOf('%'); at >= 0; at = at + 2 < format.length ? format.indexOf('%', at + 2) : -1) {
      const letter = format[at + 1]
      if (letter !== '%' && (next >= parts.length || !takesArgument(letter, formatters))) continue
      if (isUrlEscape(format, at)) {
        spare ??= parts.length - 1 - countDirectives(format, formatters)
        if (spare-- <= 0) continue
      }
      const before = format.slice(copied, at)
      const part = letter === '%' ? '%' : parts[next++]
      // A name that is known when V8 compiles this is found much sooner.
      const formatter = letter === 's' ? formatters.s : letter === 'd' ? formatters.d : formatters[letter]
      copied = at + 2
      this.append(before)
      if (letter === '%') this.append('%')
      else if (formatter === undefined && letter === 'd' && typeof part === 'number' && part !== 0)
        this.append(`${part}`)
      else if (formatter === undefined && letter === 's' && typeof part === 'string' && !redactor) this.append(part)
      else {
        // `password: %s` says that all of the argument is the secret, however many words it has.
        const isSecret = letter === 's' && redactor && ENDS_IN_SIGN.test(before) && this.isNamed(part, before)
        this.add(letter, isSecret ? MASK : part, formatter)
      }
    }
    if (copied < format.length) this.append(format.slice(copied))
    return next
  }

  /** Sets `msg` to as much of the text as there is room for, and adds the objects that it shows. */
  addTo(record: Row, parts: unknown[]): void {
    const text = this.format(parts)
    const { space, unread } = this
    const args = this.args?.values.length ? this.args : undefined
    const surelyFits = !unread && text.length * MAX_BYTES_PER_UNIT < space.leastRoom - (args ? args.mostUsed : 0)
    const msg = surelyFits ? text : clip(text, space.room - (args?.used ?? 0), unread)
    record.add('msg', msg)
    if (!args) return
    const kept = surelyFits || msg === text ? Infinity : msg.lastIndexOf('…')
    record.add('args', args.values)
    record.add(
      'argsAt',
      surelyFits ? args.places : args.places.map((place) => (place && place[1] <= kept ? place : null)),
    )
  }

  /** Whether `label` says that this argument is a secret. An object below a label keeps its fields. */
  private isNamed(part: unknown, label: unknown): boolean {
    const { redactor } = this.entry.origin.limits
    return redactor !== undefined && !isObject(part) && namesSecret(label, redactor)
  }

  private append(text: string): void {
    if (this.unread) this.unread += text.length
    else this.open += text
  }

  private mask(text: string): string {
    const { redactor, maxBytes } = this.entry.origin.limits
    if (!redactor) return text
    if (text.length <= maxBytes) return redactor.mask(text)
    const start = redactor.maskStart(text, maxBytes)
    this.unread += start.more
    return start.text
  }

  private add(letter: string, value: unknown, formatter?: (value: never) => unknown): void {
    let text: string
    try {
      if (typeof formatter === 'function')
        text = String(silence(formatter.call(this.entry.origin.logger, value as never), value))
      else if (letter === 's') text = typeof value === 'string' ? value : this.asString(value)
      else if (letter === 'd' || letter === 'i' || letter === 'f') {
        this.append(asNumber(value, letter))
        return
      } else if (this.textFor && isObject(value) && letter !== 'j') text = this.textFor(value)
      else {
        this.addValue(letter as 'j' | 'o' | 'O', value)
        return
      }
    } catch (error) {
      text = `[threw ${reasonOf(error)}]`
    }
    if (this.unread) this.append(text)
    else this.open += this.mask(text)
  }

  /** Most texts have no object, and need none. */
  private get encoder(): Encoder {
    this.madeEncoder ??= this.encoding.describe(this.entry.origin.limits)
    return this.madeEncoder
  }

  private addValue(letter: 'j' | 'o' | 'O', value: unknown): void {
    this.args ??= new Arguments(this.space)
    const { args, encoding } = this
    const encoded = this.encoder.encode(value, args, ['args', args.values.length])
    const text = letter === 'j' ? asJson(encoded.json, encoding) : encoding.showInText(encoded.shown, letter === 'o')
    if (isObject(value) && !this.unread) {
      this.done += this.mask(this.open)
      this.open = ''
    }
    if (!isObject(value) || this.unread) {
      this.append(text)
      return
    }
    this.done += text
    // Once the room is used up, the text alone says that an object is missing.
    if (!args.pay(encoded) || this.entry.origin.compat) return
    args.values.push(encoded.json)
    args.places.push(letter === 'j' ? null : [this.done.length - text.length, this.done.length, letter])
    if (encoded.standIns.length) this.standIns = this.standIns.concat(encoded.standIns)
  }

  /** As in Node: an object's own idea of its string, or else its first level. */
  private asString(given: unknown): string {
    if (typeof given === 'number' || typeof given === 'bigint') return asNumber(given, 'd')
    if (!isObject(given)) return String(given)
    const { encoder } = this
    const value = encoder.walk.unwrapped(given)
    const method = methodOf(value, 'toString')
    if (typeof method === 'function' && !isNative(method)) {
      // An object's own string may hold what redaction masks in its fields. It is then shown by those.
      const { secrets } = encoder.outcomes
      const shown = this.entry.origin.limits.redactor && encoder.encode(value, this.space, []).shown
      const leaks = shown !== undefined && encoder.outcomes.secrets !== secrets
      return leaks ? this.encoding.showInText(shown, true) : String(primitiveOf(value, 'string'))
    }
    if (typeof value === 'function') return Function.prototype.toString.call(value)
    return this.encoding.showInText(encoder.encode(value, this.space, [], 0).shown, true)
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
