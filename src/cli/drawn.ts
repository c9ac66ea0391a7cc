// Another logger's JSON line, in the form in which the text formats draw a record.
import type { ArgPlace, DebugRecord, Json } from '../record/record.js'
import { inColor } from '../render/layout.js'
import { MUTED } from '../render/pen.js'
import { showInText } from '../render/pieces.js'
import { LEVELS, levelName } from './levels.js'

/** Terminal colours that read on dark and on light backgrounds, from the highest level down. */
const LEVEL_COLORS = [
  [LEVELS.error, 160],
  [LEVELS.warn, 166],
  [LEVELS.info, 28],
]
/** A terminal gives each context a tag, so only the fields that name a request stay there. */
const REQUEST_ID = /(req|trace|correlation).*id$/i

/**
 * The record with its level, its fields and its error in its message. Colour codes are dropped where there is no colour.
 * `hasTags` says that it is drawn on a terminal that shows contexts as tags.
 */
export function drawnOf({ context = {}, error, ...record }: DebugRecord, hasTags = false): DebugRecord {
  const entries = Object.entries(context)
  const [ids, others] = [true, false].map((stays) =>
    entries.filter(([key]) => (hasTags && REQUEST_ID.test(key)) === stays),
  )
  const [, color = MUTED] = LEVEL_COLORS.find(([level]) => record.level >= level) ?? []
  const args: Json[] = [
    ...(others.length > 0 ? [Object.fromEntries(others)] : []),
    ...(error === undefined ? [] : [error]),
  ]
  let msg = inColor(color, levelName(record.level)) + (record.msg && ` ${record.msg}`)
  const argsAt = args.map((value): ArgPlace => {
    const start = msg.length + 1
    msg += ` ${showInText(value, false)}`
    return [start, msg.length, 'O']
  })
  return { ...record, msg, args, argsAt, context: ids.length > 0 ? Object.fromEntries(ids) : undefined }
}
