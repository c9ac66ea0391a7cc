// An envelope is JSON that a container runtime or a collector has put around a line, or around many.
// It is known by the record in it, wherever that lies. Envelopes of the same shape then give up their other lines too.
import type { DebugRecord } from '../../record/record.js'
import { timeOfFields } from './json-record.js'
import { parseJson, stringifyJson } from './json-scanner.js'
import { isRecordField, mentionsRecord } from './signs.js'
import { type Fields, isFields, toRecord } from './to-record.js'

/** A record that was there as an object, text that may hold lines, or a list's element that is neither. */
export type Content = { record: DebugRecord; json: string } | { text: string; envelope?: Fields } | { other: string }

const MAX_DEPTH = 12
const MAX_SHAPES = 50
/** Envelopes of one kind differ in a few optional keys. They share at least this part of them. */
const SHARED_KEYS = 2 / 3
const OPEN_BRACE = '{'.charCodeAt(0)
const WITHHELD = '(journalctl left out a long line here; export with --all to get it)'

const MESSAGE_KEY = /(msg|message|log|line|text|body)$/i
const SOURCE_KEY = /container|pod|stream|source|unit|host|pid|process/i

/** The standard stream that the envelope says its line was written to. */
export function streamOf(envelope: Fields): string | undefined {
  return [envelope.stream, envelope.source, envelope.type].find(
    (name): name is string => typeof name === 'string' && /^(std)?(out|err)$/.test(name),
  )
}

/** The same text for all envelopes that hold the output of one stream of one program. */
export function sourceOf(envelope: Fields): string {
  const names = Object.keys(envelope).filter((key) => SOURCE_KEY.test(key) && !/time|partial/i.test(key))
  const values = names.sort().map((key) => (typeof envelope[key] === 'object' ? '' : envelope[key]))
  return `${streamOf(envelope)} ${values.join(' ')}`
}

/** When the envelope's line was written. */
export function timeOf(envelope: Fields): number | undefined {
  return timeOfFields(envelope) ?? timeOfFields(envelope, ['__REALTIME_TIMESTAMP', 'date'])
}

/** journald exports text as a list of bytes if it has a control character or ends within a character. */
function textOf(json: unknown): string | undefined {
  if (typeof json === 'string') return json
  const isBytes =
    Array.isArray(json) && json.length > 0 && json.every((byte) => typeof byte === 'number' && byte === (byte & 0xff))
  return isBytes ? Buffer.from(json).toString() : undefined
}

/** A member of an object that has records in it. */
interface Holder {
  key: string
  contents: Content[]
}

function recordIn(content: Content): DebugRecord | undefined {
  return 'text' in content ? toRecord(parseJson(content.text)) : 'record' in content ? content.record : undefined
}

/** The same for a record and for its text. */
function identityOf([first]: Content[]): unknown {
  const record = recordIn(first)
  if (!record) return 'text' in first ? first.text : first
  return [record.time, record.pid, record.namespace, record.diff, record.caption, record.msg].join()
}

/**
 * Collectors often keep a line twice, or keep its fields beside it. Of those, the line is right:
 * among the fields, the collector's own `namespace` may have replaced the record's.
 */
function withoutCopies(holders: Holder[]): Holder[] {
  const momentOf = (content: Content): string | undefined => {
    const record = recordIn(content)
    return record && [record.time, record.pid, record.diff].join()
  }
  const lines = new Set(holders.flatMap(({ contents }) => contents.filter((each) => 'text' in each).map(momentOf)))
  const originals = holders.filter(
    ({ contents }) => !contents.every((each) => 'record' in each && lines.has(momentOf(each))),
  )
  const identities = originals.map(({ contents }) => identityOf(contents))
  return originals.filter((_, at) => identities.indexOf(identities[at]) === at)
}

/** Whether the object is a log line in its own right, which merely has a record among its values. */
function isOwnLine(object: Fields, key: string, [first]: Content[]): boolean {
  if ('namespace' in object && 'diff' in object) return isRecordField(key) || !MESSAGE_KEY.test(key)
  // A record as text is no sign of that: a collector may call the line anything, and give it a level of its own.
  if ('level' in object && 'record' in first && !MESSAGE_KEY.test(key)) return true
  const ownKey = ['msg', 'message'].find((name) => name !== key && object[name] && typeof object[name] === 'string')
  if (!ownKey) return false
  const message = object[ownKey] as string
  return !mentionsRecord(message) && !('record' in first && first.record.msg === message)
}

export class Envelopes {
  /** Where records were found: under `key`, in an object or a row that had `keys`. */
  private readonly shapes: { key: string; keys: Set<string> }[] = []

  /**
   * What parsed JSON holds, or nothing if it is no envelope. `inList` says that it is one of many in an export.
   * `text` is the JSON as it was written, which spares most other lines the search.
   */
  open(json: unknown, text: string, inList: boolean): Content[] | undefined {
    const maySearch = text.includes('level') || text.includes('namespace') || text.includes(`${OPEN_BRACE},`)
    return (maySearch ? this.search(json, inList, 0) : undefined) ?? this.openKnown(json, 0)
  }

  private search(json: unknown, inList: boolean, depth: number, parent?: Fields): Content[] | undefined {
    const text = textOf(json)
    if (text !== undefined) {
      return mentionsRecord(text) || text.startsWith('{"level":20,') ? [{ text, envelope: parent }] : undefined
    }
    if (typeof json !== 'object' || json === null || depth > MAX_DEPTH) return undefined
    if (Array.isArray(json)) return this.searchArray(json, inList, depth)
    const record = toRecord(json, parent)
    if (!record) return this.searchObject(json as Fields, inList, depth)
    const line = stringifyJson(record)
    return line ? [{ record, json: line }] : undefined
  }

  private searchObject(object: Fields, inList: boolean, depth: number): Content[] | undefined {
    const found = Object.keys(object).flatMap((key) => {
      const contents = this.search(object[key], inList, depth + 1, object)
      return contents && !isOwnLine(object, key, contents) ? { key, contents } : []
    })
    if (found.length === 0) return undefined
    const holders = found.length === 1 ? found : withoutCopies(found)
    // Without a time it may be the program's own JSON, and with a level its other lines would lose that.
    const isTypical = !('level' in object) && Object.keys(object).some((key) => /time|date|^ts$/i.test(key))
    if (inList || isTypical) this.learn(holders[0].key, object)
    return holders.flatMap(({ contents }) => contents)
  }

  /** An array is a list of entries, or else one entry as a row, such as `[time, line]`. */
  private searchArray(array: unknown[], inList: boolean, depth: number): Content[] | undefined {
    const found = array.map((element) => this.search(element, true, depth + 1))
    const column = found.findIndex(Boolean)
    if (column < 0) return undefined
    const hasTime = array.some((element) => /^\d{10}/.test(typeof element === 'object' ? '' : `${element}`))
    const isRow = (hasTime || (inList && this.isRowOf(array))) && found.findLastIndex(Boolean) === column
    if (isRow) this.learn(`${column}`, array)
    return isRow ? found[column] : array.flatMap((element, at) => found[at] ?? this.openElement(element, depth))
  }

  /** A row has plain cells, or cells like `{ field, value }`. The entries of a list have more to them. */
  private isRowOf(array: unknown[]): boolean {
    const isCell = (cell: unknown): boolean =>
      isFields(cell) ? 'value' in cell && Object.keys(cell).length === 2 : !Array.isArray(cell)
    return array.every(isCell)
  }

  private openElement(element: unknown, depth: number): Content[] {
    if (typeof element === 'string') return [{ text: element }]
    return this.openKnown(element, depth + 1) ?? [{ other: stringifyJson(element) ?? '…' }]
  }

  /** The line in an envelope that holds no record, found where others of its shape held theirs. */
  private openKnown(json: unknown, depth: number): Content[] | undefined {
    if (typeof json !== 'object' || json === null || depth > MAX_DEPTH) return undefined
    const object = json as Fields
    if (object.MESSAGE === null && '__CURSOR' in object) return [{ other: WITHHELD }]
    const key = this.keyAtFirstSight(object) ?? this.knownKey(object)
    if (key === undefined) return undefined
    const member = object[key]
    const text = textOf(member)
    if (text !== undefined) return [{ text, envelope: object }]
    const inner = this.openKnown(member, depth + 1)
    if (inner) return inner
    if (Array.isArray(member)) return member.flatMap((element) => this.openElement(element, depth))
    // A collector that parses our lines parses those of other loggers too.
    const line = isFields(member) && 'level' in member && stringifyJson(member)
    return line ? [{ text: line, envelope: object }] : undefined
  }

  private knownKey(object: Fields): string | undefined {
    if (this.shapes.length === 0 || 'level' in object) return undefined
    const own = Object.keys(object)
    const fits = (keys: Set<string>): boolean =>
      own.filter((key) => keys.has(key)).length >= Math.max(own.length, keys.size) * SHARED_KEYS
    return this.shapes.find(({ key, keys }) => Object.hasOwn(object, key) && fits(keys))?.key
  }

  /** The envelopes of journald and Google Cloud, and those that name a standard stream, need no record to be known. */
  private keyAtFirstSight(object: Fields): string | undefined {
    if ('level' in object) return undefined
    if ('MESSAGE' in object && ('__CURSOR' in object || '__REALTIME_TIMESTAMP' in object)) return 'MESSAGE'
    if ('insertId' in object || 'logName' in object) return ['textPayload', 'jsonPayload'].find((key) => key in object)
    if (!streamOf(object)) return undefined
    const isLine = (key: string, text: unknown): boolean =>
      typeof text === 'string' && (key === 'log' || (MESSAGE_KEY.test(key) && text.endsWith('\n')))
    return Object.keys(object).find((key) => isLine(key, object[key]))
  }

  private learn(key: string, holder: object): void {
    if (this.shapes.length < MAX_SHAPES && this.knownKey(holder as Fields) !== key) {
      this.shapes.push({ key, keys: new Set(Object.keys(holder)) })
    }
  }
}
