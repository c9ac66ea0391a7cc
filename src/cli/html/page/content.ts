// What an entry says: its text with the values in it, and the fields that it can be selected by.
import type { Json } from '../../../record/record.js'
import { contentOf } from '../../../render/content.js'
import { escapeControls } from '../../../render/escape.js'
import { cleanText } from '../../../render/message.js'
import { type Piece, piecesOf } from '../../../render/pieces.js'
import { FLAT, show } from '../../../render/value.js'
import { levelName } from '../../levels.js'
import type { Entry } from './log.js'
import { abridge, type Outline } from './outline.js'
import { recordOf, textOf } from './unpack.js'

/** A name, such as `context.requestId` or `process`, and its value as text. */
export type Field = [name: string, text: string]

export const CONTEXT = 'context.'
export const PROCESS = 'process'
export const TRACE = 'trace_id'

type ShowValue = (value: Json | undefined) => string

const clean = (text: string): string => cleanText(text, false, '\n\t').replaceAll('\t', '    ')

/** The entry's caption and its text, with each value as `showValue` gives it, and `changeBreak` between a watch's changes. */
export function bodyOf(entry: Entry, showValue: ShowValue, changeBreak = '\n'): string {
  const record = recordOf(entry)
  if (!record) return clean(textOf(entry))
  const { caption, pieces, changes } = contentOf(record, true)
  const showText = (text: string): string => (changes ? clean(text).replace('\n', changeBreak) : clean(text))
  const showPiece = (piece: Piece): string => (typeof piece === 'string' ? showText(piece) : showValue(piece.value))
  return (
    (caption === undefined ? '' : `« ${escapeControls(caption)} » `) +
    pieces.map(showPiece).join('') +
    // What a span threw is among the pieces. Another logger's error is not.
    (record.span || record.error === undefined ? '' : ` ${showValue(record.error)}`)
  )
}

/** The same for a closed line, which shows only the start of each value and has no line breaks. */
export function previewOf(entry: Entry, outline: Outline): string {
  return bodyOf(entry, (value) => show(abridge(value), outline), ' ·\n')
}

/** The objects that `msg` holds only as text, which are those of `%j` and those that a limit cut off. */
export function unplacedArgs(entry: Entry): Json[] {
  const record = recordOf(entry)
  if (!record?.args) return []
  const placed = piecesOf(record).map((piece) => typeof piece === 'object' && piece.value)
  return record.args.filter((value) => !placed.includes(value))
}

/** The level of another logger's line. Ours are all `debug`. */
export function levelOf(entry: Entry): number | undefined {
  return entry.foreign === 'json' ? recordOf(entry)?.level : undefined
}

export function contextFieldsOf(entry: Entry): Field[] {
  return Object.entries(recordOf(entry)?.context ?? {}).map(([key, value]) => [
    CONTEXT + escapeControls(key),
    typeof value === 'string' ? escapeControls(value) : show(value, FLAT).replaceAll('\n', ' '),
  ])
}

/** The outermost field of the context, as text. Unlike the whole context, it stays the same throughout a request. */
export const firstFieldOf = (entry: Entry): string => `${contextFieldsOf(entry)[0] ?? ''}`

/** The fields of the context, in its order, and then the trace and the process. */
export function fieldsOf(entry: Entry): Field[] {
  const fields = contextFieldsOf(entry)
  const trace = recordOf(entry)?.trace_id
  if (typeof trace === 'string') fields.push([TRACE, escapeControls(trace)])
  if (entry.source !== undefined) fields.push([PROCESS, escapeControls(entry.source)])
  return fields
}

export const isSameField = (one: Field, other: Field): boolean => one[0] === other[0] && one[1] === other[1]

/** All that the search looks at. */
export function searchTextOf(entry: Entry): string {
  const record = recordOf(entry)
  const level = levelOf(entry)
  const parts = [
    record && escapeControls(record.namespace),
    level !== undefined && levelName(level),
    bodyOf(entry, (value) => show(value, FLAT)),
    record?.context && show(record.context, FLAT),
    record?.caller,
    record?.trace_id,
    record?.span_id,
  ]
  return parts.filter(Boolean).join(' ')
}
