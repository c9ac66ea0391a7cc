// Which members of a value are secrets. Secrets within a string are the subject of redact/.
import { escapeKey, isIndex } from '../record/keys.js'
import { clip, type Limits } from '../record/limits.js'
import type { Redactor } from '../record/redactor.js'
import { reallyHas, storedIn } from './probe.js'
import type { Reader } from './reader.js'
import {
  ERROR_NAME,
  isSecretName,
  isValueAttribute,
  isValueField,
  MASK,
  NAME_FIELDS,
  namesSecretElement,
} from './redact/names.js'

/** The head of a part of a multipart form, which names the item behind it. */
const PART_HEAD = /; name="([^"]*)"\r\n(?:[\w-]+:[^\r\n]*\r\n)*\r\n$/
/** The last word of a label, and the colon or equals sign behind it. */
const LAST_WORD = /(?:^|\s)([^\s:=]+)\s*([:=]?)\s*$/
/** A longer string is data, and names nothing. */
const MAX_LABEL = 300
/** A longer list is not taken for an element's attributes, which keeps the search within it short. */
const MAX_ATTRIBUTES = 100
const MAX_CACHED_KEYS = 2000
const LAST_DIGIT = '9'.charCodeAt(0)
const UNDERSCORE = '_'.charCodeAt(0)

/** What a key says about its member: that it is copied under that very key, is a secret, or needs a closer look. */
export const ORDINARY = 0
export const SECRET = 1
const SPECIAL = 2

export interface Verdicts {
  redactor: Redactor
  byKey: Map<string, number>
}

const verdictsByRedactor = new WeakMap<Redactor, Verdicts>()

export function verdictsFor(redactor: Redactor): Verdicts | undefined {
  const known = verdictsByRedactor.get(redactor)
  return known ?? verdictsByRedactor.set(redactor, { redactor, byKey: new Map() }).get(redactor)
}

export function verdictOf(key: string, verdicts: Verdicts | undefined): number {
  if (verdicts) return verdicts.byKey.get(key) ?? judge(key, verdicts)
  const first = key.charCodeAt(0)
  // `$` and the digits come before all letters. An object lists indices first, which a Proxy need not do.
  if (first <= LAST_DIGIT) return escapeKey(key) !== key || isIndex(key) ? SPECIAL : ORDINARY
  return first === UNDERSCORE && key === '__proto__' ? SPECIAL : ORDINARY
}

function judge(key: string, { redactor, byKey }: Verdicts): number {
  const isWrittenAsItIs = verdictOf(key, undefined) === ORDINARY && !redactor.mask(key).includes(MASK)
  const dependsOnOthers = isValueField(key) || key === 'auth'
  const verdict = !isWrittenAsItIs ? SPECIAL : redactor.hides(key) ? SECRET : dependsOnOthers ? SPECIAL : ORDINARY
  if (byKey.size >= MAX_CACHED_KEYS) byKey.clear()
  // An object's keys are never slices of other strings, so this keeps no large one alive.
  if (key.length < MAX_LABEL) byKey.set(key, verdict)
  return verdict
}

/** `text` without its secrets. What no record could hold of it is not searched, and is counted in a remark. */
export function masked(limits: Limits, text: string): string {
  const { redactor, maxBytes } = limits
  if (!redactor) return text
  return text.length > maxBytes ? maskedWithin(limits, text, maxBytes) : redactor.mask(text)
}

/** As much of `text`, without its secrets, as fits in `room` bytes. */
export function maskedWithin({ redactor }: Limits, text: string, room: number): string {
  const start = redactor?.maskStart(text, Math.max(Math.floor(room), 0))
  return start ? clip(start.text, room, start.more) : clip(text, room)
}

/** Whether `holder[key]` is a secret: by its key, or by a name that stands beside it. */
export function hidesField(holder: object, key: PropertyKey, reader: Reader): boolean {
  const hides = reader.limits.redactor?.hides
  if (!hides) return false
  if (typeof key !== 'string') return hidesEntry(key, reader.limits)
  if (hides(key)) return true
  // `url.parse` and the options of HTTP clients keep a URL's `user:password` under this key.
  if (key === 'auth') return hides('password') && isLogin(reader.neighbour(holder, key))
  if (!isValueField(key)) return false
  const isShown = reader.limits.getters === 'all' ? reallyHas : Object.hasOwn
  return NAME_FIELDS.some((field) => isShown(holder, field) && isSecretName(reader.neighbour(holder, field), hides))
}

function isLogin(data: unknown): boolean {
  return typeof data === 'string' && data.includes(':')
}

/** Whether the value under this key of a Map is a secret. */
export function hidesEntry(key: unknown, { redactor }: Limits): boolean {
  const name = typeof key === 'symbol' ? (key.description ?? '') : key
  return typeof name === 'string' && redactor?.hides(name) === true
}

/** Whether an item is a secret: by the one before it, as in raw headers and a command's arguments, or by its list. */
export function hidesElement(list: readonly unknown[], previous: unknown, item: unknown, redactor: Redactor): boolean {
  if (typeof previous === 'string') {
    const part = previous.endsWith('\r\n\r\n') ? PART_HEAD.exec(previous) : null
    if (part ? redactor.hides(part[1]) : previous.length < MAX_LABEL && isSecretName(previous, redactor.hides))
      return true
  }
  if (typeof item !== 'object' || list.length > MAX_ATTRIBUTES) return false
  // Parsers keep an element's attributes as a list of `{ name, value }`, in which one names the secret of another.
  const name = storedIn(item, 'name')
  if (typeof name !== 'string' || !isValueAttribute(name)) return false
  for (let at = 0; at < list.length; at++) {
    const other = storedIn(list, at)
    if (namesSecretElement(storedIn(other, 'name'), storedIn(other, 'value'), redactor.hides)) return true
  }
  return false
}

/**
 * Whether an argument of a call says that the one beside it is a secret: it is a secret's name, or ends in one and a
 * colon. For a caption, such as `new password`, the last word is enough.
 */
export function namesSecret(label: unknown, redactor: Redactor, isCaption?: boolean): boolean {
  if (typeof label !== 'string' || label.length > MAX_LABEL) return false
  const [, name = '', sign] = /[\s:=]/.test(label) ? (LAST_WORD.exec(label) ?? []) : [label, label]
  return (
    isSecretName(name, redactor.hides) && !ERROR_NAME.test(name) && Boolean(isCaption || sign || name === label.trim())
  )
}

/** Whether these bytes, read as text, hold a secret. Showing them in hex would not hide it. */
export function hidesBytes(bytes: Uint8Array, redactor: Redactor): boolean {
  // A copy, because browsers refuse to decode shared memory.
  const text = new TextDecoder().decode(new Uint8Array(bytes))
  return redactor.mask(text) !== text
}
