import type { DebugRecord, Json } from '../record/record.js'
import { withStandIns } from '../record/stand-ins.js'
import { type ChangeOrGap, isChangeList, piecesOfChanges } from './changes.js'
import { inColor } from './layout.js'
import { type Piece, piecesOf } from './pieces.js'

/** The parts of a record that can be long, which are those that a fold shortens. */
export interface Content {
  caption: string | undefined
  /** The message or the value, and what a span threw, which comes last. */
  pieces: Piece[]
  /** What `pieces` tell, in the record of a `watch`. */
  changes: readonly ChangeOrGap[] | undefined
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
  const { msg } = record
  const changes = record.changes !== undefined && isChangeList(record.changes) ? record.changes : undefined
  let pieces: Piece[]
  if (changes) pieces = piecesOfChanges(changes)
  else if (msg === undefined) pieces = [{ value: record.value ?? null }]
  else pieces = relayout && record.args ? piecesOf(record) : [msg]
  // The colour codes in a message are dropped where there is no colour.
  if (record.span && record.error !== undefined) pieces.push(` ${inColor(FAILURE, 'threw')} `, { value: record.error })
  return { caption: record.caption, pieces, changes, context: record.context }
}
