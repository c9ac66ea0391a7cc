// The log as the page holds it: entries in order of time, each in a lane, with spans paired.
import { escapeControls } from '../../../render/escape.js'
import type { Line } from './unpack.js'

/** One row of the list. */
export interface Entry extends Line {
  /** Its place in `Log.entries`. */
  index: number
  time: number
  lane: Lane
  /** The span that this record starts or ends. */
  bar?: Bar
  /** Whether it passes the search, the chosen fields and the errors button. */
  matches: boolean
}

/** One run of a span. A record of it is absent if the program died, or the selecting flags left it out. */
export interface Bar {
  name: string
  from: number
  /** The end of the log, for a span without a last record. */
  to: number
  first?: Entry
  last?: Entry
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
  /** Whether records come from more than one process, thread or service. */
  severalSources: boolean
}

export const OTHER_LINES = '(other lines)'
export const OTHER_NAMESPACES = '(other namespaces)'
// A program may make a namespace for each request.
const MAX_LANES = 1000
const FEW_LANES = 15

/** Gives each span's records their bar. `entries` are in the order of the input, where ids may repeat after a restart. */
function pairSpans(entries: Entry[], endOfLog: number): void {
  const unpaired = new Map<string, Bar>()
  for (const entry of entries) {
    const { span, source, time, duration } = entry
    if (!span) continue
    const key = `${source} ${span.id} ${span.name}`
    const waiting = unpaired.get(key)
    // A dump of the history can bring a span's first record after its last.
    const paired = duration === undefined ? waiting?.last && waiting.last.time >= time : waiting?.first
    const bar = waiting && paired ? waiting : { name: escapeControls(span.name), from: time, to: endOfLog }
    if (paired) unpaired.delete(key)
    else {
      unpaired.set(key, bar)
      entry.lane.bars.push(bar)
    }
    bar[duration === undefined ? 'first' : 'last'] = entry
    entry.bar = bar
    const lasted = bar.last?.duration
    bar.from = bar.first?.time ?? time - (lasted ?? 0)
    if (lasted !== undefined) bar.to = bar.from + lasted
  }
}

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
  const sources = new Set<string | undefined>()
  // All entries get the same members in the same order, which keeps the loops over them fast.
  const entries = lines.map(({ part, start, size, time, namespace, source, failed, loss, span, duration }): Entry => {
    let name = OTHER_LINES
    if (namespace !== undefined) {
      name = escapeControls(namespace)
      if (lanes.size >= MAX_LANES && !lanes.has(name)) name = OTHER_NAMESPACES
      sources.add(source)
    }
    const lane = laneOf(name)
    time ??= from
    return {
      part,
      start,
      size,
      time,
      namespace,
      source,
      failed,
      loss,
      span,
      duration,
      lane,
      bar: undefined,
      index: 0,
      matches: true,
    }
  })
  pairSpans(entries, to + 1)
  entries.sort((a, b) => a.time - b.time)
  entries.forEach((entry, index) => {
    entry.index = index
    entry.lane.entries.push(entry)
  })
  for (const { bars } of lanes.values()) bars.sort((a, b) => a.from - b.from)

  return { entries, lanes: inOrder([...lanes.values()]), from, to, severalSources: sources.size > 1 }
}
