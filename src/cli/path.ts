// A path follows a record as a reader sees it, so the tags on the way need not be spelled out.
import type { DebugRecord, Json, JsonObject } from '../record/record.js'
import { parseJson } from './read/json-scanner.js'
import { isRecordField } from './read/signs.js'

export type Path = string[]

/** In a path, this key stands for every member. */
export const ANY_KEY = '*'

/** Tags that are passed without using up a key. Only a damaged file has more of them in a row, or a loop of refs. */
export const MAX_DETOURS = 16

/** `a.b[0]` gives `a`, `b` and `0`. */
export function parsePath(text: string): Path {
  return text
    .replace(/\[(\d+|\*)]/g, '.$1')
    .replace(/^\./, '')
    .split('.')
}

/** A path that starts with none of a record's own fields means a field of its context: `requestId` is `context.requestId`. */
export function pathInRecord(record: DebugRecord, path: Path): Path {
  const [first] = path
  return Object.hasOwn(record, first) || isRecordField(first) || first === ANY_KEY ? path : ['context', ...path]
}

/** A step of a ref's path: `.name`, `[0]`, `["a b"]` or `.get("key")`. */
const STEP_OF_REF = /(?:\.get\(|\[)(?:("(?:[^"\\]|\\.)*")|([^\])]*))[\])]|\.([^.[]+)/g

function keysOfRef(path: string): Path {
  return [...path.matchAll(STEP_OF_REF)].map(([, quoted, bare, name]) =>
    quoted ? `${parseJson(quoted)}` : (bare ?? name),
  )
}

export const isObject = (json: Json | undefined): json is JsonObject => typeof json === 'object' && json !== null

/** Whether this is the entry of a Map that `key` names. */
export function isEntryAt(entry: Json, key: string): entry is readonly Json[] {
  return Array.isArray(entry) && (key === ANY_KEY || (!isObject(entry[0]) && `${entry[0]}` === key))
}

/** What `key` can mean in an object: its own member, and for a tag a field, an item or the entry of a Map. */
function membersAt(object: JsonObject, key: string): (Json | undefined)[] {
  const membersOf = (holder: Json | undefined): (Json | undefined)[] => {
    if (!isObject(holder)) return []
    if (key === ANY_KEY) return holder.$js ? [] : Object.values(holder)
    return Object.hasOwn(holder, key) ? [holder[key]] : []
  }
  if (!object.$js) return membersOf(object)
  const entries = object.$js === 'Map' && Array.isArray(object.entries) ? object.entries : []
  const values = entries.filter((entry) => isEntryAt(entry, key)).map(([, value]) => value)
  return [...[object, object.fields, object.items].flatMap(membersOf), ...values]
}

/**
 * Whether `path` leads from `json` to something that passes `test`. A tag that wraps a value is tested, and so is the value.
 * `root` is the logged value that a `ref` within it starts from.
 */
export function leadsTo(
  json: Json | undefined,
  path: Path,
  test: (found: Json) => boolean,
  root: Json | undefined,
  detours = 0,
): boolean {
  if (path.length === 0 && json !== undefined && test(json)) return true
  if (!isObject(json)) return false
  // A key may itself hold dots.
  for (let taken = 1; taken <= path.length; taken++) {
    const members = membersAt(json, taken === 1 ? path[0] : path.slice(0, taken).join('.'))
    if (members.some((member) => leadsTo(member, path.slice(taken), test, root, detours))) return true
  }
  if (typeof json.$js !== 'string' || detours === MAX_DETOURS) return false
  if (json.$js === 'ref' && typeof json.path === 'string') {
    return leadsTo(root, [...keysOfRef(json.path), ...path], test, root, detours + 1)
  }
  return leadsTo('result' in json ? json.result : json.value, path, test, root, detours + 1)
}
