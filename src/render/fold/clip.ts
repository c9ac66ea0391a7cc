import { COLOR_CODES, rowStarts } from '../width.js'
import { more } from '../words.js'

/**
 * The last resort, for what no `Detail` makes short enough, such as a key of a megabyte or a limit of two lines.
 * Keeps the first screen rows of the finished text, without its colours, and ends the last of them with a mark.
 */
export function clipRows(text: string, lines: number, columns: number): string {
  const bare = text.replace(COLOR_CODES, '')
  const starts: number[] = []
  let offset = 0
  for (const line of bare.split('\n')) {
    for (const start of rowStarts(line, columns)) starts.push(offset + start)
    offset += line.length + 1
  }
  if (starts.length <= lines) return text
  const mark = ` ${more(starts.length - lines, 'lines')}`
  const lastRow = bare.slice(starts[lines - 1], starts[lines]).trimEnd()
  const [, beforeMark] = rowStarts(lastRow, Math.max(columns - mark.length, 1))
  return bare.slice(0, starts[lines - 1]) + lastRow.slice(0, beforeMark) + mark
}
