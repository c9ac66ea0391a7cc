import type { DebugRecord, Json } from '../record/record.js'
import { withStandIns } from '../record/stand-ins.js'
import { inColor } from './layout.js'
import { type Piece, piecesOf } from './pieces.js'

/** The parts of a record that can be long, which are those that a fold shortens. */
export interface Content {
  caption: string | undefined
  /** The message or the value, and what a span threw. */
  pieces: Piece[]
  context: Json | undefined
}

/** A red that reads on dark and on light backgrounds. */
const FAILURE = 160

/**
 * With `relayout`, the objects in a message are split out, to be coloured or wrapped. Without it, they stay the text
 * that `msg` holds, which is cheaper.
 */
export function contentOf(given: DebugRecord, relayout: boolean): Content {
  const record = withStandIns(given)
  const { msg, value = null, error } = record
  const pieces = msg === undefined ? [{ value }] : relayout && record.args ? piecesOf(record) : [msg]
  // The colour codes in a message are dropped where there is no colour.
  if (record.span && error !== undefined) pieces.push(` ${inColor(FAILURE, 'threw')} `, { value: error })
  return { caption: record.caption, pieces, context: record.context }
}
