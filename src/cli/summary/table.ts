import { columnsOf } from '../../render/width.js'

/** A longer name pushes its own row to the right, and no other. */
const MAX_COLUMNS = 60

export const formatCount = (count: number): string => count.toLocaleString('en')

/** Lines of aligned cells. The first column is set to the left, as is the last if `lastIsText`; numbers go to the right. */
export function formatTable(rows: string[][], lastIsText = false): string[] {
  const widths = rows[0].map((_, at) => Math.min(MAX_COLUMNS, Math.max(...rows.map((row) => columnsOf(row[at])))))
  const align = (cell: string, at: number): string => {
    const padding = ' '.repeat(Math.max(0, widths[at] - columnsOf(cell)))
    if (at === 0) return cell + padding
    return lastIsText && at === widths.length - 1 ? cell : padding + cell
  }
  return rows.map((row) => row.map(align).join('  ').trimEnd())
}
