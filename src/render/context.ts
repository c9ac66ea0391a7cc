// A record's context as text.
import type { Json } from '../record/record.js'
import { FLAT_ON_SCREEN } from './screen-layout.js'
import { isObject } from './shape.js'
import { show } from './value.js'
import { columnsOf } from './width.js'

/** On one line. */
export function showContext(context: Json | undefined): string {
  return show(context, FLAT_ON_SCREEN).replaceAll('\n', '\\n')
}

/** In rows of `width`, each with as many whole fields as fit. */
export function contextRows(context: Json, width: number): string[] {
  if (!isObject(context) || '$js' in context) return [showContext(context)]
  const fields = Object.entries(context).map(([key, value]) =>
    showContext({ [key]: value }).slice('{ '.length, -' }'.length),
  )
  const rows = ['{']
  fields.forEach((field, at) => {
    const text = ` ${field}${at < fields.length - 1 ? ',' : ' }'}`
    if (at > 0 && columnsOf(rows.at(-1) + text) > width) rows.push(' ')
    rows[rows.length - 1] += text
  })
  return rows
}
