// `--hide`: takes fields out of a record, and out of its text.
import type { ArgPlace, DebugRecord, Json, JsonObject, RecordDraft } from '../record/record.js'
import { withStandIns } from '../record/stand-ins.js'
import { isChangeList, textOfChanges } from '../render/changes.js'
import { createRenderer } from '../render/line.js'
import { piecesOf, showInText } from '../render/pieces.js'
import type { Item } from './item.js'
import { ANY_KEY, isEntryAt, isObject, MAX_DETOURS, type Path, parsePath, pathInRecord } from './path.js'
import { toJsonRecord } from './read/json-record.js'
import { stringifyJson } from './read/json-scanner.js'
import { parseShownValue } from './read/shown-value.js'
import { textHeadOf } from './read/text-record.js'
import { withoutTerminalCodes } from './text.js'

/** Stands for a hidden item of a list, so that the others keep their places. */
const HIDDEN_ITEM = { $js: 'cut', more: 1, unit: 'items' }

const renderBare = createRenderer('plain', { time: 'none' })

/** Throws if the path names what a record cannot do without. */
export function parseHiddenPath(text: string): Path {
  if (/^(time|diff)$/.test(text))
    throw new Error(`every record has a ${text}; DEBUG_TIME=none leaves it out of the text`)
  if (/^(level|namespace|\*|span\..*)$/.test(text)) throw new Error(`a record cannot do without "${text}"`)
  if (text === '' || /[=,]/.test(text))
    throw new Error(`"${text}" is not a path, like context.user; repeat --hide for several`)
  return parsePath(text)
}

/** Applies `change` to each member. Returns the same object if none has changed. */
function mapMembers(
  object: JsonObject,
  change: (member: Json | undefined, key: string) => Json | undefined,
): JsonObject {
  const before = Object.entries(object)
  const after = before.map(([key, member]) => [key, change(member, key)] as const)
  if (after.every(([, member], at) => member === before[at][1])) return object
  if (Array.isArray(object)) return after.map(([, item = HIDDEN_ITEM]) => item) as unknown as JsonObject
  return Object.fromEntries(after.filter(([, member]) => member !== undefined))
}

/** `json` without what `path` leads to: nothing for an empty path, and the same object if the path leads nowhere. */
function without(json: Json | undefined, path: Path, detours = 0): Json | undefined {
  if (path.length === 0) return undefined
  if (!isObject(json) || detours > MAX_DETOURS) return json
  if (typeof json.$js === 'string')
    return mapMembers(json, (member, key) => withoutInTag(json, member, key, path, detours))
  return mapMembers(json, (member, key) => {
    // A key may itself hold dots.
    const length = path[0] === ANY_KEY ? 1 : key.split('.').length
    const isNamed = path[0] === ANY_KEY || key === path.slice(0, length).join('.')
    return isNamed ? without(member, path.slice(length), detours) : member
  })
}

function withoutInTag(
  tag: JsonObject,
  member: Json | undefined,
  key: string,
  path: Path,
  detours: number,
): Json | undefined {
  if (/^(fields|items|result|value)$/.test(key)) return without(member, path, detours + 1)
  if (tag.$js === 'Error' && /^(stack|cause|errors)$/.test(key) && key === path[0])
    return without(member, path.slice(1))
  if (key !== 'entries' || !Array.isArray(member)) return member
  return mapMembers(member as unknown as JsonObject, (entry = null) => {
    if (!isEntryAt(entry, path[0])) return entry
    const value = without(entry[1], path.slice(1))
    return value === entry[1] ? entry : value === undefined ? undefined : [entry[0], value]
  })
}

/** `msg` holds the text of its objects, so it is written again with what is left of them. */
function rewriteMessage(draft: RecordDraft, original: DebugRecord): void {
  const { args = [] } = withStandIns(original)
  const left = withStandIns(draft).args ?? []
  const places: (ArgPlace | null)[] = args.map(() => null)
  /** What `%j` showed has no place, and is found by its JSON. */
  const rewriteJson = (text: string): string =>
    (original.args ?? []).reduce<string>((done, arg, at) => {
      const json = isObject(arg) && stringifyJson(arg)
      return json ? done.replace(json, () => stringifyJson(draft.args?.[at]) ?? '…') : done
    }, text)
  let msg = ''
  let at = -1
  for (const piece of piecesOf({ ...original, args })) {
    if (typeof piece === 'string') {
      msg += rewriteJson(piece)
      continue
    }
    at = args.indexOf(piece.value, at + 1)
    const start = msg.length
    msg += at < left.length ? showInText(left[at], piece.oneLine === true) : '…'
    places[at] = [start, msg.length, piece.oneLine ? 'o' : 'O']
  }
  Object.assign(draft, { msg, argsAt: draft.args && places })
}

/** What is left is still a record: it has a source, though a blank one, and a value or a message. */
function hideInRecord(record: DebugRecord, path: Path): DebugRecord {
  const left = without(record as unknown as Json, pathInRecord(record, path)) as unknown as DebugRecord
  if (left === record) return record
  const draft: RecordDraft = { ...left, pid: left.pid ?? 0, hostname: left.hostname ?? '' }
  if (draft.context && Object.keys(draft.context).length === 0) delete draft.context
  if (draft.args !== record.args) rewriteMessage(draft, record)
  if (draft.changes !== record.changes) draft.msg = isChangeList(draft.changes) ? textOfChanges(draft.changes) : ''
  if (draft.msg === undefined && draft.value === undefined)
    Object.assign(draft, { msg: '', args: undefined, argsAt: undefined })
  return draft
}

function hideInFields(item: Item, fields: JsonObject, path: Path): Item {
  const own = without(fields, path) as JsonObject
  const left = path[0] === 'context' && path.length > 1 ? (without(own, path.slice(1)) as JsonObject) : own
  // All of the context, and the error, have other names in the line than in its record.
  const rest = mapMembers(left, (member, key) => {
    if (path.join() === 'context' && item.record?.context?.[key] !== undefined) return undefined
    return path[0] === 'error' && key === 'err' ? without(member, path.slice(1)) : member
  })
  if (rest === fields) return item
  const text = item.text.slice(0, item.text.indexOf('{')) + (stringifyJson(rest) ?? '…')
  if (!item.record) return { ...item, text, fields: rest }
  const { level, time, diff, namespace } = item.record
  return {
    ...item,
    text,
    fields: rest,
    record: { ...(toJsonRecord({ ...rest, level, time }) as DebugRecord), diff, namespace },
  }
}

function hideInText(item: Item, record: DebugRecord, path: Path): Item {
  const value = path[0] === 'value' ? parseShownValue(record.msg ?? '') : undefined
  const whole = value === undefined ? record : { ...record, msg: undefined, value }
  const left = /^(pid|hostname)$/.test(path[0]) ? whole : hideInRecord(whole, path)
  if (left === whole) return item
  const shown = { ...left, value: undefined, msg: left.msg ?? showInText(left.value ?? null, false) }
  const line = withoutTerminalCodes(item.text)
  const end = (textHeadOf(line.split('\n', 1)[0])?.end ?? 0) - 1
  return { ...item, record: shown, text: line.slice(0, line.lastIndexOf(record.namespace, end)) + renderBare(shown) }
}

/** The item without the field; the same item, if it has none. */
export function hide(item: Item, path: Path): Item {
  const { record, foreign, fields } = item
  if (fields) return hideInFields(item, fields, path)
  if (!record) return item
  if (foreign) return hideInText(item, record, path)
  const left = hideInRecord(record, path)
  if (left === record) return item
  const text = stringifyJson(left)
  // JSON that nests too deeply to be written again cannot be shown at all without the field.
  return text ? { ...item, record: left, text } : { text: '…', record: undefined, time: item.time }
}
