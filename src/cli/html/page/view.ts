// What the reader has chosen to see.
import type { Field } from './content.js'
import type { Log, TimeRange } from './log.js'
import type { Bar } from './spans.js'

export interface View {
  search: string
  /** The names of the lanes that are switched off. */
  hidden: Set<string>
  fields: Field[]
  errorsOnly: boolean
  range: TimeRange | undefined
  /** Set while one request is shown: the span that was chosen, and the view that it was chosen from. */
  request: { span: Bar; outer: View } | undefined
}

export const EVERYTHING: View = {
  search: '',
  hidden: new Set(),
  fields: [],
  errorsOnly: false,
  range: undefined,
  request: undefined,
}

/** Where the reader is in the list. Entries go by their index, and the parts of a row by their place in it. */
export interface Place {
  /** The entry at the top of the window, and how many of its pixels are above it. */
  top: number
  scrolled: number
  current: number | undefined
  /** The item of the current row that the keys act on. 0 is the row itself. */
  item: number
  /** The open entries, each with its open parts. Without any, a row opens down to what the search found. */
  open: Map<number, number[]>
}

/** The whole milliseconds between two times, as far as the log reaches; nothing, if that is all of it. */
export function rangeWithin(log: Log, one: number, other: number): TimeRange | undefined {
  const within = (time: number): number => Math.min(Math.max(Math.floor(time), log.from), log.to)
  const from = within(Math.min(one, other))
  const to = within(Math.max(one, other))
  return from === log.from && to === log.to ? undefined : { from, to }
}

export function isWithin(range: TimeRange | undefined, time: number): boolean {
  return !range || (time >= range.from && time <= range.to)
}
