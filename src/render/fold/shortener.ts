// Makes a copy of a value that takes a given number of rows, in which `cut` tags say what is hidden.
// There is one rule: a container shares its rows equally among its members.
import type { Json, JsonObject } from '../../record/record.js'
import { isGap, isList, isObject } from '../shape.js'
import { textOf } from '../words.js'
import { type Container, containerOf, inOneRow, labelOf } from './container.js'
import { shortError } from './error.js'
import { countFields, countItems, cut, endLengthOf, endsOfList, GAP_KEY, saysLittle } from './members.js'
import { type Place, type Ruler, within } from './ruler.js'
import { mostThatFits, type Part, rowsIn, type Short, share } from './share.js'
import { endsOf, shortText } from './text.js'

/** In a longer list, some whole items say more than a little of each. */
const SHORT_LIST = 12
/** If fewer whole items fit, this many are shortened. */
const FEW_ITEMS = 3
const BRACKET_ROWS = 2
/** With fewer rows for its members, a container that has to leave some out shows as many on a single row. */
const MIN_OPEN_ROWS = 3
/** Bounds the recursion. */
const MAX_DEPTH = 300
/** The length of the two digits of a byte and their space. */
const BYTE_COLUMNS = 3
/** What a tag such as `Promise { … }` or `<Buffer … 9000 more bytes>` has beside its content. */
const TAG_COLUMNS = 30

/** Shortens the values of one record. */
export class Shortener {
  private depth = 0
  /** The keys that were shortened, by their short form. */
  private readonly shortKeys = new Map<string, string>()

  constructor(readonly ruler: Ruler) {}

  part(value: Json | undefined, place: Place): Part<Json> {
    const given = value === undefined ? { $js: 'undefined' } : value
    let whole = Infinity
    const need = (most: number): number => {
      if (whole === Infinity) whole = this.ruler.rowsOf(given, place, most)
      return whole
    }
    return {
      need,
      shorten: (rows) => (need(rows) <= rows ? { value: given, rows: whole } : this.value(given, rows, place)),
    }
  }

  private value(value: Json, rows: number, place: Place): Short<Json> {
    if (typeof value === 'string') return { value: this.string(value, rows, place), rows }
    if (typeof value !== 'object' || value === null) return { value, rows: 1 }
    if (this.depth >= MAX_DEPTH) return { value: cut(1, 'values'), rows: 1 }
    this.depth++
    let short: Short<Json> | undefined
    try {
      if (!isList(value)) short = this.tag(value, rows, place)
    } catch (error) {
      // The tag is malformed.
      if (!(error instanceof TypeError)) throw error
    }
    const container = short ? undefined : containerOf(value)
    if (container) short = this.container(container, rows, place)
    this.depth--
    return short ?? { value, rows }
  }

  /** The columns for each row of a text, which are some even behind a long key. */
  private textWidth(place: Place): number {
    return Math.max(this.ruler.roomAt(place) - "''''".length, Math.ceil(this.ruler.width / 2))
  }

  private string(text: string, rows: number, place: Place): Json {
    const ends = endsOf(text, rows, this.textWidth(place))
    return ends ? { ...cut(ends.more, ends.unit), text: ends.start, end: ends.end } : text
  }

  /** A key of several rows keeps its ends, and stays apart from other keys that have the same ends. */
  private key(key: string): string {
    const { width } = this.ruler
    if (key.length <= width * 2) return key
    let short = shortText(key, 1, width >> 1)
    while ((this.shortKeys.get(short) ?? key) !== key) short += '…'
    this.shortKeys.set(short, key)
    return short
  }

  /** Nothing for a container, and for a tag that cannot be shortened. */
  private tag(tag: JsonObject, rows: number, place: Place): Short<Json> | undefined {
    const wrapping = (key: string, label: number, at = place, inner = rows): Short<Json> => {
      const short = this.part(tag[key], { level: at.level, label: at.label + label }).shorten(inner)
      return { value: { ...tag, [key]: short.value }, rows: short.rows + rows - inner }
    }
    const block = (): Short<Json> => ({
      value: { ...tag, text: shortText(textOf(tag.text), rows, this.ruler.width) },
      rows,
    })
    switch (tag.$js) {
      case 'Error':
        // An error with a text of its own shows only that.
        return tag.text ? block() : shortError(tag, rows, place, this)
      case 'standIn': {
        const short = wrapping('value', `${tag.name} `.length + (tag.unshown && rows === 1 ? TAG_COLUMNS : 0))
        const { value } = short.value as JsonObject
        const isClosed = !tag.unshown && isObject(value) && value.$js === 'cut' && value.name
        return isClosed ? { value: { ...value, name: tag.name }, rows: 1 } : short
      }
      case 'boxed':
        return wrapping('value', `[${tag.name}: ]`.length)
      case 'Promise':
        if (!('result' in tag)) return undefined
        return rows > BRACKET_ROWS
          ? wrapping('result', 0, within(place), rows - BRACKET_ROWS)
          : wrapping('result', TAG_COLUMNS)
      case 'cut':
        return 'text' in tag ? wrapping('text', TAG_COLUMNS) : { value: tag, rows: 1 }
      case 'xml':
      case 'text':
        return block()
      case 'binary': {
        // The tag's size tells how many bytes are missing.
        const bytes = Math.max(Math.floor((rows * this.textWidth(place) - TAG_COLUMNS) / BYTE_COLUMNS), 1)
        return { value: { ...tag, hex: (tag.hex as string).slice(0, bytes * 2) }, rows }
      }
    }
  }

  private container(container: Container, rows: number, place: Place): Short<Json> {
    const { items, fields } = container
    const room = rows - BRACKET_ROWS
    const size = items.length + (fields ? this.ruler.keysOf(fields).length : 0)
    if (size === 0) return { value: container.with(items, fields), rows: 1 }
    if (room < Math.min(size, MIN_OPEN_ROWS)) {
      return { value: inOneRow(container, this.ruler.roomAt(place), this.ruler), rows: 1 }
    }
    const shownFields = fields && this.fields(fields, items.length > 0 ? room >> 1 : room, place)
    const fieldRows = shownFields?.rows ?? 0
    const shownItems = this.items(container, room - fieldRows, place)
    return {
      value: container.with(shownItems.value, shownFields?.value),
      rows: BRACKET_ROWS + fieldRows + shownItems.rows,
    }
  }

  /** A short list shares its rows. A long one keeps whole items from both ends, as many as fit. */
  private items(container: Container, rows: number, place: Place): Short<readonly Json[]> {
    let { items } = container
    if (items.length > Math.min(SHORT_LIST, rows)) {
      const total = countItems(items)
      // Items may stand side by side or in a table, so only the layout can tell how many fit.
      const rowsAt = (count: number): number => {
        const list = container.with(endsOfList(items, count, total), undefined)
        return Math.max(this.ruler.rowsOf(list, place, rows * 2) - BRACKET_ROWS, 1)
      }
      let taken = 0
      const count = mostThatFits(rows, Math.min(rows - 1, SHORT_LIST), items.length, (count) => {
        const needed = rowsAt(count)
        if (needed <= rows) taken = needed
        return needed
      })
      // One large item must not leave the rows empty.
      if (count >= FEW_ITEMS && taken * 2 > rows) return { value: endsOfList(items, count, total), rows: taken }
      items = endsOfList(items, Math.min(Math.max(count + 2, FEW_ITEMS), rows - 1), total)
    }
    const partOf = (item: Json) =>
      container.hasPairs && isList(item) ? this.pair(item, place) : this.part(item, within(place))
    const shown = share(items.map(partOf), rows)
    return { value: shown.map(({ value }) => value), rows: rowsIn(shown) }
  }

  /** An entry of a Map. Its value starts on the last row of its key. */
  private pair([key = null, value]: readonly Json[], place: Place): Part<Json> {
    const half = this.ruler.width >> 1
    const label = Math.min(this.ruler.columnsOf(key, half), half) + ' => '.length
    const parts = [this.part(key, within(place)), this.part(value, within(place, label))]
    return {
      need: (most) => parts[0].need(most) + parts[1].need(most) - 1,
      shorten(rows) {
        const shown = share(parts, rows + 1)
        return { value: shown.map((short) => short.value), rows: rowsIn(shown) - 1 }
      },
    }
  }

  /** If there are more fields than rows, the first and the last ones are kept. */
  fields(fields: JsonObject, rows: number, place: Place): Short<JsonObject> {
    const all = this.ruler.keysOf(fields)
    const wasCut = isGap(fields[GAP_KEY])
    const keys = wasCut ? all.filter((key) => key !== GAP_KEY) : all
    let data = keys.filter((key) => !saysLittle(fields[key]))
    const little = keys.length - data.length + (wasCut ? 1 : 0)
    const overflows = data.length + Math.min(little, 1) > rows
    const endLength = overflows && !wasCut ? endLengthOf(rows - 1) : 0
    if (overflows) data = [...data.slice(0, rows - 1 - endLength), ...data.slice(data.length - endLength)]

    const parts = data.map((key) => this.part(fields[key], within(place, labelOf(this.key(key)))))
    // The last part is the rest: the methods, the empty fields and the mark.
    const restRows = overflows ? 1 : little
    if (restRows > 0)
      parts.push({ need: () => restRows, shorten: (most) => ({ value: null, rows: Math.min(most, restRows) }) })
    const shown = share(parts, rows)
    const given = shown[data.length]?.rows ?? 0
    let littleLeft = overflows || given < little ? given - 1 : little

    const values = new Map(data.map((key, at) => [key, shown[at].value]))
    const entries = keys
      .filter((key) => values.has(key) || (littleLeft > 0 && saysLittle(fields[key]) && littleLeft--))
      .map((key) => [this.key(key), values.get(key) ?? fields[key]])
    const hidden = countFields(fields, all) - entries.length
    if (hidden > 0) entries.splice(entries.length - endLength, 0, [GAP_KEY, cut(hidden, 'fields')])
    return { value: Object.fromEntries(entries), rows: rowsIn(shown) }
  }
}
