import type { Json, JsonObject } from '../record/record.js'
import { quote } from './escape.js'
import { INDENT, Layout } from './layout.js'
import { FLAT, MUTED, type Pen } from './pen.js'
import { isList, isObject } from './shape.js'
import { tableOf } from './table.js'
import { more, word } from './words.js'

/** A frame of Node itself or of a dependency, or the mark of a fold: what a reader of a stack skips. */
const ASIDE = /^ +at .*(\bnode:|[\\/]node_modules[\\/])|^ *… \d+ more \w+$/

/** The `cut` that a fold puts in a string's place. Beside the start, it has the `end`. */
function isFoldedString(value: Json): value is JsonObject & { text: string; end: string } {
  return isObject(value) && value.$js === 'cut' && typeof value.text === 'string' && typeof value.end === 'string'
}

function markOf(folded: JsonObject): string {
  return `${more(folded.more, folded.unit)} …`
}

/** As `FLAT`, for a value that may have been folded. An object's own text keeps its line breaks. */
export const FLAT_ON_SCREEN: Pen = {
  ...FLAT,
  isOneLine: false,
  custom: (value) => (isFoldedString(value) ? `${quote(value.text)} ${markOf(value)} ${quote(value.end)}` : undefined),
}

/** The pretty format's layout on a screen. It adds tables, strings with their middle folded, and muted frames. */
export class ScreenLayout extends Layout {
  custom(value: JsonObject | readonly Json[], level: number, column: number): string | undefined {
    if (isList(value)) return this.table('[', value, level)
    if (value.$js === 'array' && isList(value.items) && !value.fields) {
      return this.table(`${word(value.name)}(${word(value.size)}) [`, value.items, level)
    }
    if (!isFoldedString(value)) return undefined
    const { text, end } = value
    // Amid rows of text, a mark is only found if it has a line of its own.
    const gap = text.length > this.width || text.includes('\n') ? this.lineBreak(level + 1, 2) : ' '
    const mark = this.paint(MUTED, markOf(value))
    // Starting beyond the edge has both parts broken at their newlines, however short they are.
    const start = text.includes('\n') ? this.width : column
    return this.string(text, level, start) + gap + mark + gap + this.string(end, level, start)
  }

  blockLine(line: string): string {
    return this.colored && ASIDE.test(line) ? this.paint(MUTED, line) : line
  }

  private table(open: string, items: readonly Json[], level: number): string | undefined {
    if (this.width === Infinity) return undefined
    const lines = tableOf(items, this.width - (level + 1) * INDENT, new ScreenLayout(Infinity, this.colored))
    if (!lines) return undefined
    const newline = this.lineBreak(level + 1, lines.length)
    return `${open}${newline}${lines.join(newline)}${this.lineBreak(level, 1)}]`
  }
}
