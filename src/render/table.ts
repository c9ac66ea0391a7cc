// A list of flat objects with the same keys, as a table.
import type { Json, JsonObject } from '../record/record.js'
import { MUTED, type Pen } from './pen.js'
import { isGap, isList, isObject, itemsIn } from './shape.js'
import { show, showKey } from './value.js'
import { columnsOf } from './width.js'
import { word } from './words.js'

/** An object that could be a row: its class, if it has one, and its fields. */
interface Row {
  className: string
  fields: JsonObject
}

interface Column {
  title: string
  /** One for each row. */
  cells: string[]
  width: number
  flushRight: boolean
}

const GAP = '  '
const FLAT_TAGS = 'undefined number bigint symbol Date RegExp function binary text cycle ref redacted cut'.split(' ')

function isFlat(value: Json | undefined): boolean {
  if (isList(value)) return value.length === 0
  if (!isObject(value)) return true
  if (value.$js === undefined) return Object.keys(value).length === 0
  return value.$js === 'standIn' ? isFlat(value.value) : FLAT_TAGS.includes(value.$js as string) && !value.fields
}

function isNumeric(value: Json | undefined): boolean {
  if (isObject(value)) return value.$js === 'number' || value.$js === 'bigint' || value.$js === 'undefined'
  return typeof value === 'number' || value === null
}

function rowOf(item: Json): Row | undefined {
  if (!isObject(item)) return undefined
  const fields = item.$js === 'instance' ? item.fields : item.$js === 'standIn' ? item.value : item
  if (!isObject(fields) || '$js' in fields || '$js:…' in fields || !Object.values(fields).every(isFlat))
    return undefined
  return { className: fields === item ? '' : word(item.name), fields }
}

/** The rows among `items`, if all but the gaps are rows of one class with the same keys. */
function rowsIn(items: readonly Json[]): Row[] | undefined {
  const rows: Row[] = []
  let keys: string[] | undefined
  for (const item of items) {
    if (isGap(item)) continue
    const row = rowOf(item)
    if (!row) return undefined
    rows.push(row)
    keys ??= Object.keys(row.fields)
    const sameKeys =
      Object.keys(row.fields).length === keys.length && keys.every((key) => Object.hasOwn(row.fields, key))
    if (!sameKeys || row.className !== rows[0].className) return undefined
  }
  return rows.length > 1 ? rows : undefined
}

function columnOf(title: string, cells: string[], flushRight: boolean): Column {
  const width = cells.reduce((most, cell) => Math.max(most, columnsOf(cell)), columnsOf(title))
  return { title, cells, width, flushRight }
}

/** Pads the numbers of a column, so that their decimal points stand above each other. */
function alignDecimals(column: Column): Column {
  if (!column.flushRight) return column
  const decimals = column.cells.map((cell) => /\.[\de+-]+/.exec(cell)?.[0].length ?? 0)
  const most = decimals.reduce((longest, length) => Math.max(longest, length))
  const cells = column.cells.map((cell, at) => cell + ' '.repeat(most - decimals[at]))
  return columnOf(column.title, cells, true)
}

/** Each row's place in the logged list. */
function indexColumn(items: readonly Json[], pen: Pen): Column {
  const cells: string[] = []
  let index = 0
  for (const item of items) {
    if (!isGap(item)) cells.push(pen.paint(MUTED, `${index}`))
    index += itemsIn(item)
  }
  return columnOf(pen.paint(MUTED, '#'), cells, true)
}

function widthOf(columns: Column[]): number {
  return columns.reduce((sum, { width }) => sum + width + GAP.length, -GAP.length)
}

/** The columns that a row takes as `Name { key: value, key: value },`. */
function widthAsObject({ className }: Row, columns: Column[], at: number): number {
  const frame = (className ? columnsOf(className) + 1 : 0) + '{ },'.length - 1
  return columns.reduce((sum, { title, cells }) => sum + columnsOf(`${title}: ${cells[at]}, `), frame)
}

function lineOf(columns: Column[], cellOf: (column: Column) => string): string {
  const padded = columns.map((column) => {
    const cell = cellOf(column)
    const padding = ' '.repeat(column.width - columnsOf(cell))
    return column.flushRight ? padding + cell : cell + padding
  })
  return padded.join(GAP).trimEnd()
}

/**
 * The lines of the table, if the items are rows that are too wide for a line each, but whose columns fit in `room`.
 * `pen` must keep a value on one line.
 */
export function tableOf(items: readonly Json[], room: number, pen: Pen): string[] | undefined {
  const rows = rowsIn(items)
  if (!rows) return undefined
  const fields = Object.keys(rows[0].fields).map((key) => {
    const values = rows.map((row) => row.fields[key])
    const cells = values.map((value) => show(value, pen))
    return columnOf(showKey(key), cells, values.every(isNumeric))
  })
  if (widthOf(fields) > room || rows.every((row, at) => widthAsObject(row, fields, at) <= room)) return undefined
  if (fields.length === 0 || fields.some(({ cells }) => cells.some((cell) => cell.includes('\n')))) return undefined

  // The places and the aligned decimals are given up if they do not fit.
  const aligned = fields.map(alignDecimals)
  const columns = [[indexColumn(items, pen), ...aligned], aligned].find((choice) => widthOf(choice) <= room) ?? fields
  const rule = lineOf(columns, ({ width }) => '─'.repeat(width))
  let next = 0
  const body = items.map((item) => {
    if (isGap(item)) return show(item, pen)
    const at = next++
    return lineOf(columns, ({ cells }) => cells[at])
  })
  const { className } = rows[0]
  const head = [lineOf(columns, ({ title }) => title), pen.paint(MUTED, rule)]
  return [...(className ? [`${pen.paint(MUTED, 'each row:')} ${className}`] : []), ...head, ...body]
}
