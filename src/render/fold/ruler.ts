// Tells how much of the screen a value takes, by laying it out as the renderer will.
import type { Json } from '../../record/record.js'
import { INDENT } from '../layout.js'
import { FLAT_ON_SCREEN, ScreenLayout } from '../screen-layout.js'
import { show } from '../value.js'
import { columnsOf, rowsOf } from '../width.js'
import { HOPELESS, Measure } from './measure.js'

/** From this level on, containers rarely share a row. */
const DEEP = 20

/** Where a value stands. */
export interface Place {
  /** The containers around it. */
  level: number
  /** The columns that its key takes. */
  label: number
}

/** The place of a member. */
export function within({ level }: Place, label = 0): Place {
  return { level: level + 1, label }
}

/** One instance serves one record. */
export class Ruler extends Measure {
  private readonly known = new Map<Json, number>()
  /** As wide as the gutter. */
  private readonly newline: string

  /** The terminal wraps at `columns`, of which `width` are for values. */
  constructor(
    readonly columns: number,
    readonly width: number,
  ) {
    super()
    this.newline = '\n'.padEnd(columns - width + 1)
  }

  /** Both brackets are indented. Without counting that, a deep chain would be drawn in vain at each of its levels. */
  protected override indentationAt(level: number): number {
    return level < DEEP ? 0 : 2 * level * INDENT
  }

  /** The columns that are left on the first row of a value. */
  roomAt({ level, label }: Place): number {
    return this.width - level * INDENT - label - ','.length
  }

  /** The rows that `value` takes whole. One that is far longer than `most` rows is not drawn, and takes Infinity. */
  rowsOf(value: Json, place: Place, most: number): number {
    let rows = this.known.get(value)
    if (rows !== undefined) return rows
    const limit = most * this.columns * HOPELESS
    if (this.lengthOf(value, limit, place.level) > limit) return Infinity
    const column = place.level * INDENT + place.label
    const text = show(value, new ScreenLayout(this.width, false, this.newline), place.level, column)
    rows = rowsOf(`${' '.repeat(this.newline.length - 1 + column)}${text},`, this.columns)
    if (typeof value === 'object' && value) this.known.set(value, rows)
    return rows
  }

  /** The columns that `value` takes on one line; Infinity if they are far more than `most`, or it has several lines. */
  columnsOf(value: Json, most: number): number {
    if (this.lengthOf(value, most * 2) > most * 2) return Infinity
    const text = show(value, FLAT_ON_SCREEN)
    return text.includes('\n') ? Infinity : columnsOf(text)
  }
}
