// The text of a `watch`'s record: what differs from the last time, one change on each line.
import type { Change, Json } from '../record/record.js'
import { escapeControls } from './escape.js'
import { FLAT } from './pen.js'
import type { Piece } from './pieces.js'
import { isGap, isObject, itemsIn } from './shape.js'
import { show } from './value.js'
import { more } from './words.js'

/** A change, or a `cut` tag that counts the changes that are left out. */
export type ChangeOrGap = Change | { readonly $js: 'cut'; readonly more: number; readonly unit: string }

/** Whether a record's `changes` can be shown. A file can hold anything; `msg` is shown otherwise. */
export function isChangeList(changes: unknown): changes is readonly ChangeOrGap[] {
  const isChange = (entry: Json): boolean => isObject(entry) && typeof entry.path === 'string'
  return Array.isArray(changes) && changes.every((entry) => isChange(entry) || isGap(entry))
}

/** How many changes the entries stand for. */
export function countChanges(changes: readonly ChangeOrGap[]): number {
  return changes.reduce((sum, change) => sum + itemsIn(change as Json), 0)
}

function piecesOfChange(change: ChangeOrGap, lead: string): Piece[] {
  if (!('path' in change)) return [lead + more(change.more, 'changes')]
  const { path, from, to } = change
  const label = lead + (path && `${escapeControls(path)}: `)
  if (from === undefined) return to === undefined ? [`${label}changed`] : [`${label}added `, { value: to }]
  return to === undefined ? [`${label}removed `, { value: from }] : [label, { value: from }, ' → ', { value: to }]
}

/** The changes as a message. Several are counted first, and then each has a line. */
export function piecesOfChanges(changes: readonly ChangeOrGap[]): Piece[] {
  if (changes.length === 0) return ['no changes']
  if (changes.length === 1) return piecesOfChange(changes[0], '')
  return [`${countChanges(changes)} changes`, ...changes.flatMap((change) => piecesOfChange(change, '\n'))]
}

/** The same message as a record's `msg` holds it: `lines[4].cents: 1004 → 904`. */
export function textOfChanges(changes: readonly ChangeOrGap[]): string {
  return piecesOfChanges(changes)
    .map((piece) => (typeof piece === 'string' ? piece : show(piece.value, FLAT)))
    .join('')
}
