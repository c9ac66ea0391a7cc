// Fits a record into a number of screen rows.
import { type ChangeOrGap, countChanges, piecesOfChanges } from '../changes.js'
import type { Content } from '../content.js'
import { inColor } from '../layout.js'
import { MUTED } from '../pen.js'
import type { Piece } from '../pieces.js'
import { fitsRows, rowsOf } from '../width.js'
import { clipRows } from './clip.js'
import { HOPELESS, Measure } from './measure.js'
import { cut } from './members.js'
import { Ruler } from './ruler.js'
import { mostThatFits, type Part, share } from './share.js'
import { Shortener } from './shortener.js'
import { shortText } from './text.js'

/** The screen that a record is folded for. */
export interface Screen {
  lines: number
  /** Where the terminal wraps a line. */
  columns: number
  /** The columns for values. */
  width: number
  /** Gives the record's finished text. */
  draw(content: Content): string
}

/** A message keeps at least this many of its first values. */
const FEW_VALUES = 10
/** Where values are on one line, as under `%o`, one row of the screen holds up to this many of their members. */
const MEMBERS_PER_ROW = 16

/** The record's whole text, if that fits on the screen. */
export function drawWhole(content: Content, screen: Screen): string | undefined {
  const measure = new Measure()
  let room = screen.lines * screen.columns * HOPELESS
  for (const piece of content.pieces) {
    room -= typeof piece === 'string' ? piece.length : measure.lengthOf(piece.value, room)
    if (room < 0) return undefined
  }
  const text = screen.draw(content)
  return fitsRows(text, screen.lines, screen.columns) ? text : undefined
}

/**
 * The text of a record that does not fit whole. Its parts share the rows. They only estimate what they take, so the
 * rows that they are given are corrected until the drawing fills the screen.
 */
export function drawFolded(content: Content, screen: Screen): string {
  const { lines, columns, width } = screen
  const shortener = new Shortener(new Ruler(columns, width))
  let best: string | undefined
  mostThatFits(lines, lines, lines * MEMBERS_PER_ROW, (rows) => {
    const text = screen.draw(shorten(content, rows, width, shortener))
    const taken = rowsOf(text, columns)
    if (taken <= lines) best = text
    return taken
  })
  // Cut from the whole text, so that the mark counts all that is hidden.
  return best ?? clipRows(screen.draw(content), lines, columns)
}

function shorten(
  { caption, pieces, changes, context }: Content,
  rows: number,
  width: number,
  shortener: Shortener,
): Content {
  const valuePart = (piece: Exclude<Piece, string>): Part<Piece> => {
    const { need, shorten } = shortener.part(piece.value, { level: 0, label: 0 })
    return {
      need,
      shorten(most) {
        const short = shorten(most)
        return { value: { ...piece, value: short.value }, rows: short.rows }
      },
    }
  }
  const kept = changes
    ? piecesOfChanges(fewerChanges(changes, rows - 2))
    : fewerPieces(pieces, Math.max(FEW_VALUES, rows))
  const parts = kept.map((piece) => (typeof piece === 'string' ? textPart(piece, width) : valuePart(piece)))
  if (context) parts.push(valuePart({ value: context }))
  // Each part starts on the last row of the one before it.
  const shown = share(parts, rows + parts.length - 1).map(({ value }) => value)
  const shownContext = context ? shown.pop() : undefined
  return {
    caption: caption && shortText(caption, 1, width),
    pieces: shown,
    changes,
    context: typeof shownContext === 'object' ? shownContext.value : context,
  }
}

function textPart(text: string, width: number): Part<Piece> {
  // The colour codes in a message are dropped where there is no colour.
  const muted = (mark: string): string => inColor(MUTED, mark)
  const need = (most: number): number => (text.length > most * width * HOPELESS ? Infinity : rowsOf(text, width))
  return {
    need,
    shorten: (rows) =>
      need(rows) <= rows ? { value: text, rows: need(rows) } : { value: shortText(text, rows, width, muted), rows },
  }
}

/** The first `count` changes, at least one, and a mark for the rest. */
function fewerChanges(changes: readonly ChangeOrGap[], count: number): readonly ChangeOrGap[] {
  const kept = Math.max(count, 1)
  if (changes.length <= kept + 1) return changes
  return [...changes.slice(0, kept), { $js: 'cut', more: countChanges(changes.slice(kept)), unit: 'changes' }]
}

/** The first `count` values of a message that has very many, and half as many from its end. */
function fewerPieces(pieces: Piece[], count: number): Piece[] {
  // Text and values take turns, starting with text.
  const [from, to] = [count * 2 + 1, pieces.length - count]
  if (to - from < count) return pieces
  const hidden = pieces.slice(from, to).filter((piece) => typeof piece !== 'string').length
  return [...pieces.slice(0, from), { value: cut(hidden, 'values') }, ' ', ...pieces.slice(to)]
}
