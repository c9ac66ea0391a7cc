import { quote } from './escape.js'
import { flat } from './flat.js'
import { inGrid } from './grid.js'
import { type Pen, STRING } from './pen.js'
import { columnsOf } from './width.js'

/** The width of text that is not bound for a terminal. */
export const DEFAULT_WIDTH = 80
/** The spaces for each level of nesting. */
export const INDENT = 2

/** A deep and wide value has far more indentation than data. After this many spaces, the rest goes on one line. */
const MAX_INDENTATION = 8e6
/** A longer string is not broken at its newlines: the pieces would take too much memory. */
const MAX_BROKEN_STRING = 1e5
// Copying small pieces into one string is cheaper than keeping them apart. Large ones would be copied once for each
// level of nesting. These say what counts as small.
const SMALL_GROUP = 500
const SMALL_ITEM = 100
const MANY_ITEMS = 100

const BROKEN_OR_WIDE = /[\n\u1100-\uffff]/

const inks: string[] = []
export const NO_INK = '\x1b[39m'

/** The code that switches to one of a terminal's 256 colours. */
export function inkOf(color: number): string {
  inks[color] ??= flat('\x1b[38;5;', `${color}`, 'm')
  return inks[color]
}

export function inColor(color: number, text: string): string {
  return inkOf(color) + text + NO_INK
}

/** Keeps what fits on one line, and indents the rest. One instance lays out one value. */
export class Layout implements Pen {
  hidden = 0
  private indentation = 0

  constructor(
    readonly width: number,
    readonly colored: boolean,
    readonly newline = '\n',
  ) {}

  get isOneLine(): boolean {
    return this.width === Infinity
  }

  paint(color: number, text: string): string {
    if (!this.colored) return text
    const painted = inColor(color, text)
    this.hidden += painted.length - text.length
    return painted
  }

  string(text: string, level: number, column: number): string {
    const broken = column + text.length > this.width && text.length < MAX_BROKEN_STRING && text.includes('\n')
    if (!broken) return this.paint(STRING, quote(text))
    const lines = text.split(/(?<=\n)/).map((line) => this.paint(STRING, quote(line)))
    return lines.join(` +${this.lineBreak(level + 1, lines.length)}`)
  }

  group(open: string, items: string[], close: string, level: number, column: number, mark: number): string {
    if (items.length === 0) return open + close
    // As one line: each item has two characters behind it, a comma and a space or a space and the bracket.
    let length = open.length + 1 - (this.hidden - mark)
    for (const item of items) length += item.length + 2
    if (this.indentation > MAX_INDENTATION && length < SMALL_GROUP) return flat(open, ' ', items.join(', '), ' ', close)
    // The length is tested first: searching a long concatenation would copy it, once for each level of nesting.
    if (column + length < this.width) {
      const line = `${open} ${concatenate(items, ', ')} ${close}`
      if (!BROKEN_OR_WIDE.test(line) || (!line.includes('\n') && column + columnsOf(line) < this.width)) return line
    }
    const rows = (close === ']' && inGrid(items, this.width, (level + 1) * INDENT)) || items
    const newline = this.lineBreak(level + 1, rows.length)
    const separator = `,${newline}`
    const manySmall = rows.length > MANY_ITEMS && length < rows.length * SMALL_ITEM
    const body = manySmall ? rows.join(separator) : concatenate(rows, separator)
    return open + newline + body + this.lineBreak(level, 1) + close
  }

  /** What begins a line at `level`. `times` is how often the caller will use it. */
  protected lineBreak(level: number, times: number): string {
    this.indentation += (level * INDENT + this.newline.length) * times
    return this.indentation > MAX_INDENTATION ? ' ' : this.newline + ' '.repeat(level * INDENT)
  }
}

/** Unlike `join`, this does not copy the pieces. */
function concatenate(items: string[], separator: string): string {
  let text = items[0]
  for (let at = 1; at < items.length; at++) text += separator + items[at]
  return text
}
