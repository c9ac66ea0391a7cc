import { columnsOf } from './width.js'

/** Fewer items read best on a line each. */
const MIN_GRID_ITEMS = 7
/** The eye loses its row in a wider grid. */
const MAX_GRID_WIDTH = 120
/** An item that is longer cannot be just a mark. */
const MAX_MARK = 80
const GAP = ', '
const NUMBER = /^(\x1b[^m]*m)?-?\d/

/** Whether the item says that something is left out here. The last one may be a value that ends in such a mark. */
function isMark(item: string, last: boolean): boolean {
  return item.length < MAX_MARK && item.includes('… ') && (last || /^(\x1b[^m]*m)?… /.test(item))
}

/**
 * Sets the short items of a list in columns, numbers flush right, and gives each mark a row of its own.
 * Returns the rows, or nothing if the items do not suit a grid.
 */
export function inGrid(items: string[], width: number, indent: number): string[] | undefined {
  if (items.length < MIN_GRID_ITEMS) return undefined
  const room = Math.min(width, MAX_GRID_WIDTH) - indent
  // A list can have millions of items, so nothing is kept for each.
  const marks = new Set<number>()
  let widest = 0
  let numeric = true
  for (let at = 0; at < items.length; at++) {
    const item = items[at]
    if (isMark(item, at === items.length - 1)) {
      marks.add(at)
      continue
    }
    // Colour codes take no room, so an item of up to twice the room may still fit.
    if (item.length > room * 2 || item.includes('\n')) return undefined
    widest = Math.max(widest, columnsOf(item))
    if ((widest + GAP.length) * 2 > room) return undefined
    numeric &&= NUMBER.test(item)
  }
  const perRow = Math.floor(room / (widest + GAP.length))
  if (perRow < 2) return undefined

  const rows: string[] = []
  let cells: string[] = []
  for (let at = 0; at < items.length; at++) {
    const item = items[at]
    const padding = marks.has(at) ? '' : ' '.repeat(widest - columnsOf(item))
    const ends = cells.length + 1 === perRow || at === items.length - 1 || marks.has(at) || marks.has(at + 1)
    const gap = ends ? '' : numeric ? GAP : GAP + padding
    cells.push(numeric ? padding + item + gap : item + gap)
    if (!ends) continue
    rows.push(cells.join(''))
    cells = []
  }
  return rows
}
