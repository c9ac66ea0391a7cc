// Pairs the two records of each span, and finds the span that it ran within.
import type { Span } from '../../../record/record.js'
import { escapeControls } from '../../../render/escape.js'
import { firstFieldOf } from './content.js'
import type { Entry, Lane, TimeRange } from './log.js'

/** One run of a span. A record of it is absent if the program died, or the selecting flags left it out. */
export interface Bar {
  id: number
  name: string
  lane: Lane
  from: number
  /** The end of the log, for a span without a last record. */
  to: number
  /** As its last record has it. Without one, how long the log goes on after the start. */
  duration: number
  first: Entry | undefined
  last: Entry | undefined
  parent: Bar | undefined
  /** By their start. */
  children: Bar[]
}

// Bounds the work for a text log with many spans of one name that never end.
const MAX_CANDIDATES = 1000
// Times are whole milliseconds, so a start that is worked out from the end and the duration can be off by this much.
const START_ERROR_MS = 2

/** The span's first record, or else its last. It has at least one. */
export const entryOf = (bar: Bar): Entry => (bar.first ?? bar.last) as Entry

/** The record that tells most about a span: what it threw, or else its start. */
export const tellingEntryOf = (bar: Bar): Entry => (bar.last?.failed ? bar.last : entryOf(bar))

export function overlaps(bar: Bar, range: TimeRange | undefined): boolean {
  return !range || (Math.max(bar.to, bar.last?.time ?? bar.to) >= range.from && bar.from < range.to + 1)
}

/** The spans that this one ran within, from the innermost on. */
export function ancestorsOf(bar: Bar): Bar[] {
  const ancestors: Bar[] = []
  for (let { parent } = bar; parent; parent = parent.parent) ancestors.push(parent)
  return ancestors
}

/** A span and all within it, each before its children. It does not recurse, since spans can nest without end. */
export function treeOf(top: Bar): Bar[] {
  const tree: Bar[] = []
  const waiting = [top]
  for (let bar = waiting.pop(); bar; bar = waiting.pop()) {
    tree.push(bar)
    for (let at = bar.children.length - 1; at >= 0; at--) waiting.push(bar.children[at])
  }
  return tree
}

/** Takes the span that `entry` completes out of those that have one record so far. */
function takePartner(waiting: Bar[], { time, duration, foreign }: Entry): Bar | undefined {
  // A dump of the history can bring a span's first record after its last. Text has no ids that would show it.
  const fits = (bar: Bar): boolean =>
    duration === undefined ? !foreign && bar.last !== undefined && bar.last.time >= time : bar.first !== undefined
  const miss = (bar: Bar): number => Math.abs(time - (duration ?? 0) - bar.from)
  // Ids repeat after a restart, and in text. The span whose start suits the duration is the right one.
  let best = -1
  for (let at = waiting.length - 1; at >= Math.max(waiting.length - MAX_CANDIDATES, 0); at--) {
    if (fits(waiting[at]) && (best < 0 || miss(waiting[at]) < miss(waiting[best]))) best = at
  }
  return best < 0 ? undefined : waiting.splice(best, 1)[0]
}

/** `bars` are by their start. */
function findParents(bars: Bar[]): void {
  const bySource = new Map<string | undefined, Map<number, Bar>>()
  const latestOf = (bar: Bar): Map<number, Bar> => {
    const { source } = entryOf(bar)
    if (!bySource.has(source)) bySource.set(source, new Map())
    return bySource.get(source) as Map<number, Bar>
  }
  let known = 0
  for (const bar of bars) {
    // Ids repeat after a restart, so the parent is the latest span with its id that has started.
    for (; known < bars.length && bars[known].from <= bar.from + START_ERROR_MS; known++) {
      latestOf(bars[known]).set(bars[known].id, bars[known])
    }
    const parent = entryOf(bar).span?.parent
    // Ids are given in order. Holding a file to that rules out a circle of parents.
    if (parent !== undefined && parent < bar.id) bar.parent = latestOf(bar).get(parent)
    bar.parent?.children.push(bar)
  }
}

function createBar({ id, name }: Span, { lane, time }: Entry, to: number): Bar {
  const [first, last, parent] = [undefined, undefined, undefined]
  return {
    id,
    name: escapeControls(name),
    lane,
    from: time,
    to,
    duration: to - time,
    first,
    last,
    parent,
    children: [],
  }
}

/** Gives each span's records their bar, and returns the bars by their start. `entries` are in the order of the input. */
export function pairSpans(entries: Entry[], endOfLog: number): Bar[] {
  const bars: Bar[] = []
  const unpaired = new Map<string, Bar[]>()
  for (const entry of entries) {
    const { span, source, time, duration, foreign } = entry
    if (!span) continue
    // Text has no span ids, so there the context tells spans of one name apart.
    const key = `${source} ${foreign ? `${entry.namespace} ${firstFieldOf(entry)}` : span.id} ${span.name}`
    const waiting = unpaired.get(key)
    let bar = waiting && takePartner(waiting, entry)
    if (!bar) {
      bar = createBar(span, entry, endOfLog)
      bars.push(bar)
      if (waiting) waiting.push(bar)
      else unpaired.set(key, [bar])
    } else if (waiting?.length === 0) unpaired.delete(key)
    bar[duration === undefined ? 'first' : 'last'] = entry
    entry.bar = bar
    bar.duration = duration ?? bar.duration
    bar.from = bar.first?.time ?? time - bar.duration
    if (bar.last) bar.to = bar.from + bar.duration
  }
  findParents(bars.sort(byStart))
  return bars
}

/** Ids are given in order, so they decide within a millisecond. */
const byStart = (a: Bar, b: Bar): number => a.from - b.from || a.id - b.id
