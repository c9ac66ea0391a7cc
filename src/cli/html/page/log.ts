// The log as the page holds it: entries in order of time, each in a lane, with spans paired.
import { escapeControls } from '../../../render/escape.js'
import { sortAsLogged } from './order.js'
import { type Bar, pairSpans } from './spans.js'
import type { Line } from './unpack.js'

/** One row of the list. */
export interface Entry extends Line {
  /** Its place in `Log.entries`. */
  index: number
  time: number
  lane: Lane
  /** The span that this record starts or ends. */
  bar?: Bar
  /** Whether it passes all filters but those of time and namespace. */
  matches: boolean
}

export interface Lane {
  name: string
  entries: Entry[]
  /** By their start. */
  bars: Bar[]
}

/** Milliseconds since 1970. Both ends are included. */
export interface TimeRange {
  from: number
  to: number
}

export interface Log extends TimeRange {
  entries: Entry[]
  lanes: Lane[]
  /** All spans, by their start. */
  bars: Bar[]
  /** Whether records come from more than one process, thread or service. */
  severalSources: boolean
}

export const OTHER_LINES = '(other lines)'
export const OTHER_NAMESPACES = '(other namespaces)'
// A program may make a namespace for each request.
const MAX_LANES = 1000
const FEW_LANES = 15

/** Whether the lane is that of one namespace. */
export function isNamespace({ name }: Lane): boolean {
  return name !== OTHER_LINES && name !== OTHER_NAMESPACES
}

/** A few lanes go by their first record, which puts a caller above what it calls. Among many, one looks for a name. */
function inOrder(lanes: Lane[]): Lane[] {
  const { compare } = new Intl.Collator('en', { numeric: true })
  const byName = (a: Lane, b: Lane): number => compare(a.name, b.name)
  const byStart = (a: Lane, b: Lane): number => a.entries[0].index - b.entries[0].index
  const namespaces = lanes.filter(isNamespace).sort(lanes.length > FEW_LANES ? byName : byStart)
  return [...namespaces, ...lanes.filter((lane) => !isNamespace(lane))]
}

export function createLog(lines: Line[]): Log {
  let from = Infinity
  let to = -Infinity
  for (const { time } of lines) {
    from = Math.min(from, time ?? from)
    to = Math.max(to, time ?? to)
  }
  if (from > to) from = to = 0

  const lanes = new Map<string, Lane>()
  const laneOf = (name: string): Lane => {
    if (!lanes.has(name)) lanes.set(name, { name, entries: [], bars: [] })
    return lanes.get(name) as Lane
  }
  const sources = new Set<string>()
  // All entries get the same members in the same order, which keeps the loops over them fast.
  const entries = lines.map((line): Entry => {
    const { part, start, size, time, namespace, source, foreign, failed, loss, history, span, duration } = line
    let name = OTHER_LINES
    if (namespace !== undefined) {
      name = escapeControls(namespace)
      if (lanes.size >= MAX_LANES && !lanes.has(name)) name = OTHER_NAMESPACES
      if (source !== undefined) sources.add(source)
    }
    const lane = laneOf(name)
    return {
      part,
      start,
      size,
      time: time ?? from,
      namespace,
      source,
      foreign,
      failed,
      loss,
      history,
      span,
      duration,
      lane,
      bar: undefined,
      index: 0,
      matches: true,
    }
  })
  const bars = pairSpans(entries, to + 1)
  sortAsLogged(entries)
  entries.forEach((entry, index) => {
    entry.index = index
    entry.lane.entries.push(entry)
  })
  for (const bar of bars) bar.lane.bars.push(bar)

  return { entries, lanes: inOrder([...lanes.values()]), bars, from, to, severalSources: sources.size > 1 }
}
