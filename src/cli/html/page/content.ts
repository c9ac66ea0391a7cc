// What an entry says: its text with the values in it, and the fields that it can be selected by.
import type { Json } from '../../../record/record.js'
import { escapeControls } from '../../../render/escape.js'
import { cleanText } from '../../../render/message.js'
import { type Piece, piecesOf } from '../../../render/pieces.js'
import { FLAT, show } from '../../../render/value.js'
import type { Entry } from './log.js'
import { recordOf, textOf } from './unpack.js'

/** A name, such as `context.requestId` or `process`, and its value as text. */
export type Field = [name: string, text: string]

export const CONTEXT = 'context.'
export const PROCESS = 'process'

type ShowValue = (value: Json | undefined) => string

const clean = (text: string): string => cleanText(text, false, '\n\t').replaceAll('\t', '    ')

/** The entry's caption and its text, with each value as `showValue` gives it. */
export function bodyOf(entry: Entry, showValue: ShowValue): string {
  const record = recordOf(entry)
  if (!record) return clean(textOf(entry))
  const { caption, msg, value, error } = record
  const showPiece = (piece: Piece): string => (typeof piece === 'string' ? clean(piece) : showValue(piece.value))
  return (
    (caption === undefined ? '' : `« ${escapeControls(caption)} » `) +
    (msg === undefined ? showValue(value) : piecesOf(record).map(showPiece).join('')) +
    (error === undefined ? '' : ` ${showValue(error)}`)
  )
}

/** The objects that `msg` holds only as text, which are those of `%j` and those that a limit cut off. */
export function unplacedArgs(entry: Entry): Json[] {
  const record = recordOf(entry)
  if (!record?.args) return []
  const placed = piecesOf(record).map((piece) => typeof piece === 'object' && piece.value)
  return record.args.filter((value) => !placed.includes(value))
}

export function fieldsOf(entry: Entry): Field[] {
  const fields = Object.entries(recordOf(entry)?.context ?? {}).map(
    ([key, value]): Field => [
      CONTEXT + escapeControls(key),
      typeof value === 'string' ? escapeControls(value) : show(value, FLAT).replaceAll('\n', ' '),
    ],
  )
  return entry.source === undefined ? fields : [...fields, [PROCESS, escapeControls(entry.source)]]
}

/** All that the search looks at, in lower case. */
export function searchTextOf(entry: Entry): string {
  const record = recordOf(entry)
  const parts = [
    record && escapeControls(record.namespace),
    bodyOf(entry, (value) => show(value, FLAT)),
    record?.context && show(record.context, FLAT),
    record?.caller,
  ]
  return parts.filter(Boolean).join(' ').toLowerCase()
}
