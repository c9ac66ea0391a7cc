import type { Color } from './colors.js'

/** How a line tells its time: a date in front, the time since the logger's previous line behind, both, or not at all. */
export type TimeStyle = 'iso' | 'utc' | 'local' | 'diff' | 'iso,diff' | 'utc,diff' | 'local,diff' | 'none'

/** Display options. A renderer's result depends on these and on the record, and on nothing else. */
export interface RenderOptions {
  /** Default: false. */
  useColors?: boolean
  /** The columns to wrap whole lines to. With it, the pretty format draws tables. Default: values wrap at 80, whatever leads them. */
  width?: number
  /**
   * The most rows that a record takes in the pretty format, on a screen of `width` columns, or else of 80.
   * What does not fit is folded. Default: 0, which shows all.
   */
  lines?: number
  /** Default: `diff` for pretty, `iso` for plain. */
  time?: TimeStyle
  /** The palette that namespaces pick from. */
  colors?: readonly Color[]
  /** The namespace's colour, in place of the palette's. */
  color?: Color
  background?: Color
  colorWholeLine?: boolean
  /** Keeps each record on one line, stacks included. */
  oneLine?: boolean
}
