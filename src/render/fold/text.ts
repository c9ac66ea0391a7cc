// Keeps the start and the end of a long text.
import { more } from '../words.js'

/** A text with its middle left out. */
export interface Ends {
  start: string
  end: string
  /** How many of `unit` lie between them. */
  more: number
  unit: 'lines' | 'characters'
}

/** The start usually says more than the end. */
export const START_SHARE = 2 / 3
/** About the length of a mark, so a fold that hides less saves nothing. */
const MARK_LENGTH = 30

/** How many characters of `lines` fit in `room` characters of screen, if each line begins a row of `width`. */
function lengthWithin(lines: string[], room: number, width: number): number {
  let length = 0
  for (const line of lines) {
    // A line that fits on a row is kept whole or not at all, unless nothing else would be kept.
    if (line.length > room) return line.length > width || length === 0 ? length + Math.max(room, 0) : length
    length += line.length
    room -= Math.ceil(line.length / width) * width
  }
  return length
}

/** The lines of `text`, each with its newline. */
function linesOf(text: string): string[] {
  return text.split(/(?<=\n)/)
}

function countNewlines(text: string, from: number, to: number): number {
  let count = 0
  for (let at = text.indexOf('\n', from); at >= 0 && at < to; at = text.indexOf('\n', at + 1)) count++
  return count
}

/** The ends of `text` that take about `rows` rows of `width`. Nothing, if the whole text takes little more. */
export function endsOf(text: string, rows: number, width: number): Ends | undefined {
  if (text.length <= rows || (text.length <= rows * width && !text.includes('\n'))) return undefined
  const room = rows * width - MARK_LENGTH
  const startRoom = Math.max(Math.ceil(room * START_SHARE), MARK_LENGTH / 2)
  const endRoom = Math.max(room - startRoom, MARK_LENGTH / 3)
  // One row more than the room is read, to tell a long line from a short one.
  const startLength = lengthWithin(linesOf(text.slice(0, startRoom + width + 1)), startRoom, width)
  const endLength = lengthWithin(linesOf(text.slice(-endRoom - width - 1)).reverse(), endRoom, width)
  // Neither a surrogate pair nor a colour code is cut in two.
  const start = text.slice(0, startLength).replace(/([\ud800-\udbff]|\x1b(\[[\d;:]*)?)$/, '')
  const end = text.slice(text.length - endLength).replace(/^[\udc00-\udfff]/, '')
  const [from, to] = [start.length, text.length - end.length]

  const lines = start.endsWith('\n') && text[to - 1] === '\n' ? countNewlines(text, from, to) : 0
  if (lines > 1) return { start, end, more: lines, unit: 'lines' }
  const worthIt = to - from > MARK_LENGTH || countNewlines(text, from, to) > 1
  return worthIt ? { start, end, more: to - from, unit: 'characters' } : undefined
}

/** Text that is shown without quotes, with a mark in place of its middle. `paint` colours the mark. */
export function shortText(text: string, rows: number, width: number, paint = (mark: string) => mark): string {
  const ends = endsOf(text, rows, width)
  if (!ends) return text
  const mark = more(ends.more, ends.unit)
  if (ends.unit === 'lines') return `${ends.start}${paint(mark)}\n${ends.end}`
  // Amid rows of text, a mark is only found if it has a line of its own.
  const gap = ends.start.length > width ? '\n' : ' '
  return ends.start + gap + paint(`${mark} …`) + gap + ends.end
}
