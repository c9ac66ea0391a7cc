// What differs between two values, both as a record holds them.
import { align } from './align.js'
import { unescapeKey } from './keys.js'
import type { Change, Json, JsonObject } from './record.js'

/** A masked value, with a fingerprint of what it hides. `JSON.stringify` writes only the masked value. */
export class Secret {
  constructor(
    readonly masked: Json,
    readonly fingerprint: number,
  ) {}

  toJSON(): Json {
    return this.masked
  }
}

type Value = Json | undefined
type Pair = [key: Json, value: Json]

/** The members of a tag that are compared one by one. Tags that differ in any other are different things. */
const PARTS = /^(fields|items|entries|size|message|cause|errors|result)$/

const text = JSON.stringify

function withFingerprints(this: Record<string, unknown>, key: string, value: unknown): unknown {
  const member = this[key]
  return member instanceof Secret ? [value, member.fingerprint] : value
}

/** Whether two values are equal, the secrets that they hide included. */
function isSame(from: Value, to: Value): boolean {
  return from === to || text(from, withFingerprints) === text(to, withFingerprints)
}

function isContainer(value: Value): value is JsonObject {
  return typeof value === 'object' && value !== null && !(value instanceof Secret)
}

/** A row that has changed is known again by its `id`, or else by its first member. */
function identityOf(item: Json): string | undefined {
  if (!isContainer(item)) return undefined
  const fields = (item.$js ? (item.fields ?? item) : item) as JsonObject
  return text(fields.id ?? Object.values(fields)[0])
}

function stepTo(key: string): string {
  if (key.startsWith('$js:')) return `[${key.slice('$js:'.length)}]`
  return /^[a-z_$][\w$]*$/i.test(key) ? `.${unescapeKey(key)}` : `[${text(unescapeKey(key))}]`
}

/** A Map's values under the JSON of their keys; undefined unless each has a plain key of its own. */
function byKey(entries: Pair[]): JsonObject | undefined {
  const values = Object.fromEntries(
    entries.filter((pair) => Array.isArray(pair) && !isContainer(pair[0])).map(([key, value]) => [text(key), value]),
  )
  return Object.keys(values).length === entries.length ? values : undefined
}

/** After a run of holes, an item's place in the record is not its index. */
function isDense(list: Value): list is Json[] {
  return Array.isArray(list) && list.every((item) => item?.$js !== 'holes')
}

/**
 * The changes that turn `before` into `after`, if they are applied in order. Their values are parts of those two.
 * A list's removals come first, from its end, so each has its old index, and each other change has its new one.
 */
export function changesBetween(before: Json, after: Json): Change[] {
  const changes: Change[] = []
  const add = (path: string, from?: Value, to?: Value): void => {
    changes.push({ path: path.replace(/^\./, ''), from, to })
  }

  const compareFields = (path: string, from: JsonObject = {}, to: JsonObject = {}, step = stepTo): void => {
    for (const key of Object.keys(from)) {
      const now = Object.hasOwn(to, key) ? to[key] : undefined
      if (from[key] !== now) compare(path + step(key), from[key], now)
    }
    for (const key of Object.keys(to)) if (!Object.hasOwn(from, key)) add(path + step(key), undefined, to[key])
  }

  const compareItems = (path: string, from: Json[], to: Json[]): void => {
    const origins = align(from, to, [text, identityOf])
    const kept = new Set(origins)
    for (let at = from.length; at--; ) if (!kept.has(at)) add(`${path}[${at}]`, from[at])
    for (const [at, item] of to.entries()) compare(`${path}[${at}]`, from[origins[at]], item)
  }

  /** Returns false if the two are not the same kind of thing. */
  const compareTags = (path: string, from: JsonObject, to: JsonObject): boolean => {
    const keys = Object.keys({ ...from, ...to })
    if (keys.some((key) => !PARTS.test(key) && !isSame(from[key], to[key]))) return false
    if ((from.items || to.items) && !(isDense(from.items) && isDense(to.items))) return false
    for (const key of keys) {
      const [old, now] = [from[key], to[key]]
      const maps = key === 'entries' ? [byKey(old as Pair[]), byKey(now as Pair[])] : []
      if (key === 'fields') compareFields(path, old as JsonObject, now as JsonObject)
      else if (key === 'items') compare(path, old, now)
      else if (maps[0] && maps[1]) compareFields(path, maps[0], maps[1], (name) => `.get(${name})`)
      else if (key === 'entries') compare(`${path}.entries()`, old, now)
      // Members tell a collection's size, but bytes have none.
      else if (key !== 'size' || from.hex !== undefined) compare(`${path}.${key}`, old, now)
    }
    return true
  }

  const compare = (path: string, from: Value, to: Value): void => {
    if (from === to) return
    const areObjects = isContainer(from) && isContainer(to) && !Array.isArray(from) && !Array.isArray(to)
    if (isDense(from) && isDense(to)) compareItems(path, from, to)
    else if (areObjects && !from.$js && !to.$js) compareFields(path, from, to)
    else if (areObjects && compareTags(path, from, to)) return
    else if (text(from) !== text(to)) add(path, from, to)
    else if (!isSame(from, to)) add(path)
  }

  compare('', before, after)
  return changes
}
