import type { Color } from './colors.js'

/** How a line tells its time: a date in front, the time since the logger's previous line behind, both, or not at all. */
export type TimeStyle = 'iso' | 'utc' | 'diff' | 'iso,diff' | 'utc,diff' | 'none'

/** Display options. A renderer's result depends on these and on the record, and on nothing else. */
export interface RenderOptions {
  /** Default: false. */
  useColors?: boolean
  /** The columns to wrap whole lines to. Default: values wrap at 80, whatever leads them. */
  width?: number
  /** Default: `diff` for pretty, `iso` for plain. */
  time?: TimeStyle
  /** The palette that namespaces pick from. */
  colors?: readonly Color[]
  /** The namespace's colour, in place of the palette's. */
  color?: Color
  background?: Color
  colorWholeLine?: boolean
}
