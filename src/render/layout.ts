import { quote } from './escape.js'
import { flat } from './flat.js'
import { type Pen, STRING } from './pen.js'

/** The width of text that is not bound for a terminal. */
export const DEFAULT_WIDTH = 80

export const COLOR_CODES = /\x1b\[[\d;:]*m/g
const BROKEN_OR_WIDE = /[\n\u1100-\uffff]/
const WIDE = /[\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uf900-\ufaff\ufe30-\ufe6f\uff00-\uff60\uffe0-\uffe6]/g

// A deep and wide value has far more indentation than data. Past this many spaces, the rest goes on one line.
const MAX_INDENTATION = 8e6

const inks: string[] = []
const NO_INK = '\x1b[39m'

/** The columns that one line of text takes on a terminal. */
export function columnsOf(text: string): number {
  return /[^ -~]/.test(text) ? text.replace(COLOR_CODES, '').replace(WIDE, '..').length : text.length
}

/** Keeps what fits on one line, and indents the rest. One instance lays out one value. */
export class Layout implements Pen {
  hidden = 0
  private indentation = 0

  constructor(
    private readonly width: number,
    private readonly colored: boolean,
    readonly newline = '\n',
  ) {}

  paint(color: number, text: string): string {
    if (!this.colored) return text
    inks[color] ??= `\x1b[38;5;${color}m`
    this.hidden += inks[color].length + NO_INK.length
    return inks[color] + text + NO_INK
  }

  string(text: string, level: number, column: number): string {
    const broken = column + text.length > this.width && text.length < 1e5 && text.includes('\n')
    if (!broken) return this.paint(STRING, quote(text))
    const lines = text.split(/(?<=\n)/).map((line) => this.paint(STRING, quote(line)))
    return lines.join(` +${this.indent(level + 1, lines.length)}`)
  }

  group(open: string, items: string[], close: string, level: number, column: number, mark: number): string {
    if (items.length === 0) return open + close
    let length = open.length + 1 - (this.hidden - mark)
    for (const item of items) length += item.length + 2
    // Small pieces are joined at once: kept apart, millions of them would be most of the work.
    if (this.indentation > MAX_INDENTATION && length < 500) return flat(open, ' ', items.join(', '), ' ', close)
    // The length is tested first: searching a long concatenation would copy it, once for each level of nesting.
    if (column + length < this.width) {
      const line = `${open} ${concatenate(items, ', ')} ${close}`
      if (!BROKEN_OR_WIDE.test(line) || (!line.includes('\n') && column + columnsOf(line) < this.width)) return line
    }
    const rows =
      (close === ']' && items.length > 6 && items.length < 1e5 && this.tabulate(items, level * 2 + 2)) || items
    const newline = this.indent(level + 1, rows.length)
    const separator = flat(',', newline)
    // Many short items are cheaper to copy than to keep apart.
    const body = rows.length > 100 && length < rows.length * 100 ? rows.join(separator) : concatenate(rows, separator)
    return open + newline + body + this.indent(level, 1) + close
  }

  private indent(level: number, times: number): string {
    this.indentation += (level * 2 + this.newline.length) * times
    return this.indentation > MAX_INDENTATION ? ' ' : this.newline + '  '.repeat(level)
  }

  /** Sets short items in columns, numbers flush right. A closing remark, such as a cut, gets a row of its own. */
  private tabulate(items: string[], indent: number): string[] | undefined {
    const room = Math.min(this.width, 120) - indent
    const remark = items[items.length - 1].length < 80 && items[items.length - 1].includes('… ')
    const cells = remark ? items.slice(0, -1) : items
    if (cells.some((cell) => cell.length > room * 2 || cell.includes('\n'))) return undefined
    const widths = cells.map(columnsOf)
    const widest = widths.reduce((most, width) => Math.max(most, width))
    const perRow = Math.floor(room / (widest + 2))
    if (perRow < 2) return undefined
    const numeric = cells.every((cell) => /^(\x1b[^m]*m)?-?\d/.test(cell))
    const rows: string[] = []
    for (let first = 0; first < cells.length; first += perRow) {
      const last = Math.min(first + perRow, cells.length) - 1
      let row = ''
      for (let at = first; at <= last; at++) {
        const padding = ' '.repeat(widest - widths[at])
        if (numeric) row += padding + cells[at] + (at < last ? ', ' : '')
        else row += cells[at] + (at < last ? `, ${padding}` : '')
      }
      rows.push(row)
    }
    if (remark) rows.push(items[items.length - 1])
    return rows
  }
}

// Unlike `join`, this does not copy the pieces.
function concatenate(items: string[], separator: string): string {
  let text = items[0]
  for (let at = 1; at < items.length; at++) text += separator + items[at]
  return text
}
