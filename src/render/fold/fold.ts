// Fits a record into a number of screen rows, by searching for the most detail that fits.
import { type ChangeOrGap, countChanges, piecesOfChanges } from '../changes.js'
import type { Content } from '../content.js'
import { inColor } from '../layout.js'
import { MUTED } from '../pen.js'
import type { Piece } from '../pieces.js'
import { fitsRows } from '../width.js'
import { clipRows } from './clip.js'
import { Measure } from './measure.js'
import { cut, type Detail, type Room, Shortener } from './shortener.js'
import { shortText } from './text.js'

/** The screen that a record is folded for. */
export interface Screen extends Room {
  /** Where the terminal wraps a line. */
  columns: number
  /** Gives the record's finished text. */
  draw(content: Content): string
}

/** What came of drawing a record in more detail than before. */
type Outcome = 'fits' | 'the same' | 'too long'

/** The rows that long lists and strings keep while levels are being closed, if the top level leaves room for that. */
const USUAL_ROWS = 4
/** With a low limit they keep fewer: one row for each so many lines. */
const LINES_PER_ROW = 12
/** The text of a message is what the program meant to say, so it grows this many times as fast as a string. */
const MESSAGE_WEIGHT = 4
/** A message keeps at least this many of its first values. */
const FEW_VALUES = 10
/** Bounds the recursion. */
const MAX_DEPTH = 500
/** A record whose estimated length is this many times the room is not worth drawing whole. */
const HOPELESS = 4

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
 * The text of a record that does not fit whole. Long lists and strings are shortened first, then deep levels are
 * closed. The rows that are left over go back to the lists and strings.
 */
export function drawFolded(content: Content, screen: Screen): string {
  const measure = new Measure()
  let best: Detail = { depth: 0, members: 1, rows: 1 }
  let bestText: string | undefined

  /** Draws the record with `change`, and keeps the change if the text fits. */
  const attempt = (change: Partial<Detail>): Outcome => {
    const detail = { ...best, ...change }
    const shortener = new Shortener(detail, screen, measure)
    const shorter = shorten(content, shortener)
    if (shortener.gaveUp) return 'too long'
    const text = screen.draw(shorter)
    const isSame = text === bestText
    if (!isSame && !fitsRows(text, screen.lines, screen.columns)) return 'too long'
    best = detail
    bestText = text
    return isSame ? 'the same' : 'fits'
  }

  const usualRows = Math.min(Math.ceil(screen.lines / LINES_PER_ROW), USUAL_ROWS)
  const topLevelFits = [usualRows, 1].some((rows) => attempt({ depth: 1, members: 0, rows }) === 'fits')
  if (!topLevelFits || attempt({ depth: MAX_DEPTH }) === 'too long') {
    if (topLevelFits) raise(1, MAX_DEPTH, (depth) => attempt({ depth }))
    raise(0, screen.lines * screen.width, (members) => attempt({ members }))
  }
  // Cut from the whole text, so that the mark counts all that is hidden.
  if (bestText === undefined) return clipRows(screen.draw(content), screen.lines, screen.columns)
  raise(best.rows, screen.lines * screen.width, (rows) => attempt({ rows }))
  return bestText
}

function shorten({ caption, pieces, changes, context }: Content, shortener: Shortener): Content {
  const { rows } = shortener.detail
  const { width } = shortener.room
  // The colour codes in a message are dropped where there is no colour.
  const muted = (mark: string): string => inColor(MUTED, mark)
  const kept = changes ? piecesOfChanges(fewerChanges(changes, rows)) : fewerPieces(pieces, FEW_VALUES + rows * 2)
  return {
    caption: caption && shortText(caption, 1, width),
    changes,
    pieces: kept.map((piece) =>
      typeof piece === 'string'
        ? shortText(piece, 1 + (rows - 1) * MESSAGE_WEIGHT, width, muted)
        : { ...piece, value: shortener.value(piece.value) },
    ),
    context: context && shortener.value(context),
  }
}

/** The first `count` changes, and a mark for the rest. */
function fewerChanges(changes: readonly ChangeOrGap[], count: number): readonly ChangeOrGap[] {
  if (changes.length <= count + 1) return changes
  return [...changes.slice(0, count), { $js: 'cut', more: countChanges(changes.slice(count)), unit: 'changes' }]
}

/** The first `count` values of a message that has very many, and half as many from its end. */
function fewerPieces(pieces: Piece[], count: number): Piece[] {
  // Text and values take turns, starting with text.
  const [from, to] = [count * 2 + 1, pieces.length - count]
  if (to - from < count) return pieces
  const hidden = pieces.slice(from, to).filter((piece) => typeof piece !== 'string').length
  return [...pieces.slice(0, from), { value: cut(hidden, 'values') }, ' ', ...pieces.slice(to)]
}

/** Tries its way to the highest number above `from` that fits: by doubling, then by halving. */
function raise(from: number, limit: number, attempt: (amount: number) => Outcome): void {
  let low = from
  let high = Math.min(Math.max(from * 2, 1), limit)
  while (high < limit) {
    const outcome = attempt(high)
    if (outcome === 'too long') break
    // If twice as much shows nothing more, this number is not what hides the rest.
    if (outcome === 'the same' && low > 1) return
    low = high
    high = Math.min(high * 2, limit)
  }
  while (high - low > 1) {
    const middle = (low + high) >> 1
    if (attempt(middle) === 'too long') high = middle
    else low = middle
  }
}
