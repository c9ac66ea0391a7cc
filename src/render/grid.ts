import { columnsOf } from './width.js'

/** Fewer items read best on a line each. */
export const MIN_GRID_ITEMS = 7
/** Measuring more items would take too much time and memory. */
const MAX_ITEMS = 1e5
/** The eye loses its row in a wider grid. */
export const MAX_GRID_WIDTH = 120
/** An item that is longer cannot be just a mark. */
const MAX_MARK = 80
const GAP = ', '

/** Whether the item says that something is left out here. The last one may be a value that ends in such a mark. */
function isMark(item: string, last: boolean): boolean {
  return item.length < MAX_MARK && item.includes('… ') && (last || /^(\x1b[^m]*m)?… /.test(item))
}

/**
 * Sets the short items of a list in columns, numbers flush right, and gives each mark a row of its own.
 * Returns the rows, or nothing if the items do not suit a grid.
 */
export function inGrid(items: string[], width: number, indent: number): string[] | undefined {
  if (items.length < MIN_GRID_ITEMS || items.length >= MAX_ITEMS) return undefined
  const room = Math.min(width, MAX_GRID_WIDTH) - indent
  // Colour codes take no room, so an item of up to twice the room may still fit.
  if (items.some((item, at) => item.length > room * 2 && !isMark(item, at === items.length - 1))) return undefined
  const marks = items.map((item, at) => isMark(item, at === items.length - 1))
  const cells = items.filter((_item, at) => !marks[at])
  if (cells.some((cell) => cell.includes('\n'))) return undefined
  const widest = cells.reduce((most, cell) => Math.max(most, columnsOf(cell)), 0)
  const perRow = Math.floor(room / (widest + GAP.length))
  if (perRow < 2) return undefined
  const numeric = cells.every((cell) => /^(\x1b[^m]*m)?-?\d/.test(cell))

  const rows: string[] = []
  let row = ''
  let filled = 0
  items.forEach((item, at) => {
    const padding = marks[at] ? '' : ' '.repeat(widest - columnsOf(item))
    row += numeric ? padding + item : item
    if (++filled < perRow && !marks[at] && marks[at + 1] === false) row += numeric ? GAP : GAP + padding
    else {
      rows.push(row)
      row = ''
      filled = 0
    }
  })
  return rows
}
