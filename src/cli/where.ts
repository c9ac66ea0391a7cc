// `--where`: follows a path through a record as a reader sees it, so the tags on the way need not be spelled out.
import type { DebugRecord, Json, JsonObject } from '../record/record.js'
import { withStandIns } from '../record/stand-ins.js'
import { parseJson } from './read/json-scanner.js'

export interface Condition {
  path: string[]
  value: string
}

/** Tags that are passed without using up a key. Only a damaged file has more of them in a row, or a loop of refs. */
const MAX_DETOURS = 16

/** `a.b[0]` gives `a`, `b` and `0`. */
export function parsePath(text: string): string[] {
  return text
    .replace(/\[(\d+)]/g, '.$1')
    .replace(/^\./, '')
    .split('.')
}

/** A step of a ref's path: `.name`, `[0]`, `["a b"]` or `.get("key")`. */
const STEP_OF_REF = /(?:\.get\(|\[)(?:("(?:[^"\\]|\\.)*")|([^\])]*))[\])]|\.([^.[]+)/g

function keysOfRef(path: string): string[] {
  return [...path.matchAll(STEP_OF_REF)].map(([, quoted, bare, name]) =>
    quoted ? `${parseJson(quoted)}` : (bare ?? name),
  )
}

const isObject = (json: Json | undefined): json is JsonObject => typeof json === 'object' && json !== null

/** What `key` can mean in an object: its own member, and for a tag a field, an item or the entry of a Map. */
function membersAt(object: JsonObject, key: string): (Json | undefined)[] {
  const holders = object.$js ? [object, object.fields, object.items] : [object]
  const members = holders.flatMap((holder) => (isObject(holder) && Object.hasOwn(holder, key) ? [holder[key]] : []))
  if (object.$js !== 'Map' || !Array.isArray(object.entries)) return members
  const entries = object.entries.filter((entry) => Array.isArray(entry) && !isObject(entry[0]) && `${entry[0]}` === key)
  return [...members, ...entries.map(([, value]) => value)]
}

/** Whether `path` leads from `json` to `wanted`. `root` is the logged value that a `ref` within it starts from. */
function leadsTo(json: Json | undefined, path: string[], wanted: string, root: Json | undefined, detours = 0): boolean {
  if (!isObject(json)) return path.length === 0 && json !== undefined && `${json}` === wanted
  // A key may itself hold dots.
  for (let taken = 1; taken <= path.length; taken++) {
    const members = membersAt(json, path.slice(0, taken).join('.'))
    if (members.some((member) => leadsTo(member, path.slice(taken), wanted, root, detours))) return true
  }
  if (typeof json.$js !== 'string' || detours === MAX_DETOURS) return false
  if (json.$js === 'undefined') return path.length === 0 && wanted === 'undefined'
  if (json.$js === 'ref' && typeof json.path === 'string') {
    return leadsTo(root, [...keysOfRef(json.path), ...path], wanted, root, detours + 1)
  }
  return leadsTo('result' in json ? json.result : json.value, path, wanted, root, detours + 1)
}

function holdsIn(record: DebugRecord, { path, value }: Condition): boolean {
  const fields = record as unknown as JsonObject
  const root = path[0] === 'args' ? record.args?.[Number(path[1])] : fields[path[0]]
  return leadsTo(fields, path, value, root)
}

/** A stand-in matches by what was written for it, and by what is shown, which has its class as `name`. */
export function holds(record: DebugRecord, condition: Condition): boolean {
  return holdsIn(record, condition) || (record.standIns !== undefined && holdsIn(withStandIns(record), condition))
}
