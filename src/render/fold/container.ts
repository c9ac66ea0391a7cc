// One view of all the values that have members, and their form for a single row.
import type { Json, JsonObject } from '../../record/record.js'
import { isList, isObject } from '../shape.js'
import { showKey } from '../value.js'
import { columnsOf } from '../width.js'
import { more } from '../words.js'
import { countFields, countItems, cut, GAP_KEY, saysLittle } from './members.js'
import type { Ruler } from './ruler.js'

export interface Container {
  name: Json
  items: readonly Json[]
  /** Whether each item is a key and its value. */
  hasPairs?: boolean
  fields: JsonObject | undefined
  /** The same container with other members. */
  with(items: readonly Json[], fields: JsonObject | undefined): Json
}

/** Nothing for a tag that has neither items nor fields, or is malformed. */
export function containerOf(value: JsonObject | readonly Json[]): Container | undefined {
  if (isList(value)) return { name: 'Array', items: value, fields: undefined, with: (items) => items }
  if (value.$js === undefined)
    return { name: 'Object', items: [], fields: value, with: (_items, fields) => fields ?? {} }
  const name = value.name || value.$js
  const fields = isObject(value.fields) ? value.fields : undefined
  if (value.fields !== undefined && !fields) return undefined
  const hasPairs = value.$js === 'Map'
  const key = hasPairs ? 'entries' : 'items'
  const items = value[key]
  if (isList(items)) {
    return { name, items, hasPairs, fields, with: (items, fields) => ({ ...value, [key]: items, fields }) }
  }
  return fields && { name, items: [], fields, with: (_items, fields) => ({ ...value, fields }) }
}

/** The columns of `key: `. */
export function labelOf(key: string): number {
  return columnsOf(showKey(key)) + ': '.length
}

/** So many fields are tried for a single row. */
const MAX_TRIED = 30
const SEPARATOR = ', '.length

/** The container within `room` columns: with its first items or its first short fields, or else closed. */
export function inOneRow(container: Container, room: number, ruler: Ruler): Json {
  const { name, items, fields = {} } = container
  const keys = ruler.keysOf(fields)
  const unit = items.length > 0 ? 'items' : 'fields'
  const total = items.length > 0 ? countItems(items) : countFields(fields, keys)
  const closed = { ...cut(total + (items.length > 0 ? keys.length : 0), unit), name }
  if (items.length > 0 && keys.length > 0) return closed

  let left = room - ruler.columnsOf(container.with([], undefined), room) - ` ${more(total, unit)} `.length
  const fits = (value: Json, label: number): boolean => {
    const columns = left > label ? label + ruler.columnsOf(value, left) + SEPARATOR : Infinity
    if (columns >= left) return false
    left -= columns
    return true
  }
  if (items.length > 0) {
    const first = items.slice(
      0,
      Math.max(
        items.findIndex((item) => !fits(item, 0)),
        0,
      ),
    )
    return first.length > 0 ? container.with([...first, cut(total - countItems(first), unit)], undefined) : closed
  }
  const kept = keys
    .slice(0, MAX_TRIED)
    .filter((key) => key !== GAP_KEY && !saysLittle(fields[key]) && fits(fields[key] ?? null, labelOf(key)))
  if (kept.length === 0) return closed
  const rest = kept.length < total ? [[GAP_KEY, cut(total - kept.length, unit)]] : []
  return container.with([], Object.fromEntries([...kept.map((key) => [key, fields[key]]), ...rest]))
}
