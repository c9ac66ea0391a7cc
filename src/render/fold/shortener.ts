// Makes a shorter copy of a value, in which `cut` tags say what is hidden.
import type { Json, JsonObject } from '../../record/record.js'
import { MAX_GRID_WIDTH } from '../grid.js'
import { INDENT } from '../layout.js'
import { isGap, isList, isObject, itemsIn } from '../shape.js'
import { textOf } from '../words.js'
import { mostTelling } from './fields.js'
import type { Measure } from './measure.js'
import { firstFrames, partsOf } from './stack.js'
import { endsOf, START_SHARE, shortText } from './text.js'

/** How much of a value is kept. Raising any of the three shows more. */
export interface Detail {
  /** The levels that are open. */
  depth: number
  /** The members that each container on the next level shows. With 0 they are closed, as all deeper ones are. */
  members: number
  /** About the rows that each long list, string or stack keeps. */
  rows: number
}

/** The room that a record has. */
export interface Room {
  lines: number
  /** The columns for values. */
  width: number
}

/** A list of up to this many items is treated as an object is: it is closed before it is shortened. */
const SHORT_LIST = 12
/** An object with this many fields for each line of the screen is taken for a dictionary, and shortened as a list is. */
const DICTIONARY = 3
const BRACE_LINES = 2
/** The columns that a key is assumed to take. */
const KEY_COLUMNS = 12
/** A value takes at least these columns, as in `1, `. */
const MIN_VALUE_COLUMNS = 3
/** The length of the two digits of a byte and their space. */
const BYTE_COLUMNS = 3
/** Holds the mark among an object's fields. */
const GAP_KEY = '$js:…'

export const cut = (amount: number, unit: string): JsonObject => ({ $js: 'cut', more: amount, unit })
const sum = (total: number, item: Json): number => total + itemsIn(item)

/** Shortens the values of one record to one `Detail`. */
export class Shortener {
  /** How many more values could be shown in the room. Below zero, the copy is given up. */
  private valuesLeft: number

  constructor(
    readonly detail: Detail,
    readonly room: Room,
    private readonly measure: Measure,
  ) {
    this.valuesLeft = (room.lines * room.width) / MIN_VALUE_COLUMNS + SHORT_LIST
  }

  /** Whether the copy holds so many values that it cannot fit. It is incomplete then. */
  get gaveUp(): boolean {
    return this.valuesLeft < 0
  }

  value(value: Json | undefined, level = 0): Json {
    if (--this.valuesLeft < 0 || value === undefined) return { $js: 'undefined' }
    if (typeof value === 'string') return this.string(value, level)
    if (typeof value !== 'object' || value === null) return value
    // Closing what fits on its line would save nothing.
    const line = this.widthAt(level)
    if (this.measure.lengthOf(value, line) <= line) return value
    if (isList(value)) return this.closed('Array', value, undefined, level) ?? this.items(value, level, true)
    try {
      const shorter = this.tag(value, level)
      if (shorter !== undefined) return shorter
    } catch (error) {
      // A malformed tag is shown as the object that it is, so it is shortened as one.
      if (!(error instanceof TypeError)) throw error
    }
    return this.closed('Object', [], value, level) ?? this.fields(value, level)
  }

  /** The columns that a member at `level` has behind its key. */
  private widthAt(level: number): number {
    const { width } = this.room
    return Math.max(width - level * INDENT - KEY_COLUMNS, Math.ceil(width / 2))
  }

  private string(text: string, level: number): Json {
    const ends = endsOf(text, this.detail.rows, this.widthAt(level))
    if (!ends) return text
    return { ...cut(ends.more, ends.unit), text: ends.start, end: ends.end }
  }

  /** The most members that a container at `level` may show. */
  private membersAt(level: number): number {
    const { depth, members } = this.detail
    return level < depth ? Infinity : level === depth ? members : 0
  }

  /** The mark for a whole container, if it is closed. */
  private closed(name: Json, items: readonly Json[], fields: Json | undefined, level: number): Json | undefined {
    if (this.membersAt(level) > 0) return undefined
    const size = items.reduce(sum, 0) + (isObject(fields) ? this.countFields(fields) : 0)
    if (size === 0) return undefined
    return { ...cut(size, items.length > 0 ? 'items' : 'fields'), name }
  }

  private countFields(fields: JsonObject): number {
    const gap = fields[GAP_KEY]
    return this.measure.keysOf(fields).length + (isGap(gap) ? gap.more - 1 : 0)
  }

  /** Nothing for an object that is no tag, or an unknown one. */
  private tag(tag: JsonObject, level: number): Json | undefined {
    const { rows } = this.detail
    const name = tag.name ?? 'Object'
    const fields = (): Json | undefined => (isObject(tag.fields) ? this.fields(tag.fields, level) : tag.fields)
    switch (tag.$js) {
      case 'Error':
        return this.error(tag, level)
      case 'instance':
        return this.closed(name, [], tag.fields, level) ?? { ...tag, fields: fields() }
      case 'array':
      case 'Set':
      case 'opaque': {
        const items = tag.items as Json[]
        const closed = this.closed(name, items, tag.fields, level)
        return closed ?? { ...tag, items: this.items(items, level, tag.$js === 'array'), fields: fields() }
      }
      case 'Map': {
        const entries = tag.entries as Json[]
        const entry = (pair: Json): Json => (isList(pair) ? pair.map((half) => this.value(half, level + 1)) : pair)
        const closed = this.closed(name, entries, tag.fields, level)
        return closed ?? { ...tag, entries: this.items(entries, level, false, entry), fields: fields() }
      }
      case 'standIn': {
        const value = this.value(tag.value, level)
        const isClosed = isObject(value) && value.$js === 'cut' && value.name
        return isClosed ? { ...value, name } : { ...tag, value }
      }
      case 'boxed':
        return { ...tag, value: this.value(tag.value, level) }
      case 'Promise':
        return 'result' in tag ? { ...tag, result: this.value(tag.result, level + 1), fields: fields() } : tag
      case 'cut':
        return 'text' in tag ? { ...tag, text: this.value(tag.text, level) } : tag
      case 'xml':
      case 'text':
        return { ...tag, text: shortText(textOf(tag.text), rows, this.room.width) }
      case 'binary': {
        // The tag's size tells how many bytes are missing.
        const hex = (tag.hex as string).slice(0, Math.ceil((rows * this.widthAt(level)) / BYTE_COLUMNS) * 2)
        return { ...tag, hex }
      }
      case 'function':
      case 'Date':
      case 'RegExp':
        return { ...tag, fields: fields() }
      case 'bigint':
      case 'symbol':
      case 'thrown':
      case 'ref':
        return tag
    }
  }

  /** The first and the last items. Those of an array may stand side by side, in a `grid`. */
  private items(
    items: readonly Json[],
    level: number,
    grid: boolean,
    shorten = (item: Json) => this.value(item, level + 1),
  ) {
    const { rows } = this.detail
    // With a single row, room is so scarce that short lists give way too.
    const long = items.length > SHORT_LIST || rows === 1
    const perRow = grid ? this.perRow(items) : 1
    const kept = Math.min(long ? (rows + 1) * perRow : Infinity, this.membersAt(level) * perRow)
    // The mark takes the room of one item.
    if (items.length <= kept + 1) return items.map(shorten)
    // A cut that a limit made is no item of the program's, so the item before it is kept too.
    const endLength = Math.max(Math.floor(kept * (1 - START_SHARE)), 1) + (isGap(items.at(-1)) ? 1 : 0)
    const [from, to] = [Math.max(kept - endLength, 1), items.length - endLength]
    let hidden = 0
    for (let at = from; at < to; at++) hidden += itemsIn(items[at])
    if (hidden === 0) return items.map(shorten)
    return [...items.slice(0, from).map(shorten), cut(hidden, 'items'), ...items.slice(to).map(shorten)]
  }

  /** About how many items share a row, judged by three of them. */
  private perRow(items: readonly Json[]): number {
    const width = Math.min(this.room.width, MAX_GRID_WIDTH)
    const samples = [items[0], items[items.length >> 1], items.at(-1)]
    const widest = Math.max(...samples.map((item) => this.measure.lengthOf(item, width)))
    return Math.max(Math.floor(width / (widest + ', '.length)), 1)
  }

  /** The first fields. An object that could never be shown whole keeps its last ones too. */
  private fields(fields: JsonObject, level: number): JsonObject {
    const keys = this.measure.keysOf(fields)
    const isDictionary = keys.length > Math.max(this.room.lines * DICTIONARY, SHORT_LIST)
    const kept = Math.min(isDictionary ? this.detail.rows + 1 : Infinity, this.membersAt(level))
    const entry = (key: string): [string, Json] => [key, this.value(fields[key], level + 1)]
    // The mark takes the room of one field.
    if (keys.length <= (kept && kept + 1)) return Object.fromEntries(keys.map(entry))
    const keepsEnd = keys.length + BRACE_LINES > this.room.lines && !(GAP_KEY in fields)
    const endLength = keepsEnd ? Math.floor(kept * (1 - START_SHARE)) : 0
    const telling = mostTelling(fields, keys, kept)
    const start = telling.slice(0, kept - endLength).map(entry)
    const end = telling.slice(telling.length - endLength).map(entry)
    return Object.fromEntries([...start, [GAP_KEY, cut(this.countFields(fields) - kept, 'fields')], ...end])
  }

  /** An error keeps its message even where other values are closed, and its first frames and its cause elsewhere. */
  private error(error: JsonObject, level: number): Json {
    const closed = level > this.detail.depth
    const { rows } = this.detail
    const { headline, frames } = partsOf(error)
    // The messages of a chain of causes matter more than their frames.
    const keptFrames = closed ? 0 : level === 0 ? rows * 2 + 1 : Math.max(rows - 1, 1)
    const stack = shortText(headline, closed ? 1 : rows * 2, this.room.width) + firstFrames(frames, keptFrames)

    // Without a name and a message, an error is shown as its stack.
    const shorter: Record<string, Json> = { $js: 'Error', name: '', message: '', stack }
    const fields = isObject(error.fields) ? error.fields : undefined
    const links = ['cause', 'errors'].filter((key) => key in error)
    if (closed && links.length > 0) {
      shorter.fields = { [GAP_KEY]: cut(links.length + this.countFields(fields ?? {}), 'fields') }
      return shorter
    }
    if (fields) shorter.fields = this.fields(fields, level)
    for (const key of links) shorter[key] = this.value(error[key], level + 1)
    return shorter
  }
}
