// Finds the request that a span belongs to. Spans name their parent, but other records have only their context.
import { contextFieldsOf, type Field, fieldsOf, isSameField, TRACE } from './content.js'
import type { Entry, Log } from './log.js'
import { ancestorsOf, type Bar, entryOf, treeOf } from './spans.js'

export interface Request {
  /** The span that the reader asked for. */
  chosen: Bar
  /** The field that names the request, if it has one. */
  id: Field | undefined
  /** Its spans, each before its children, with how deep each lies. */
  spans: Map<Bar, number>
  /** Its records in order, each with the number of spans around it. */
  depths: Map<Entry, number>
  /** How many records are left out because they may as well belong to another request. */
  doubtful: number
}

/** Makes a test for whether an entry has all these fields. */
export type HasFields = (fields: Field[]) => (entry: Entry) => boolean

interface Members {
  entries: Entry[]
  doubtful: number
}

const REQUEST_ID = /(req|request|correlation|trace)[-_.]?id$/i
// A shorter id may come from a counter, and each process has its own.
const UNIQUE_ID_LENGTH = 12

/** An id in the context goes before OpenTelemetry's, since one trace may hold several requests. */
function idOfEntry(entry: Entry | undefined): Field | undefined {
  return entry && fieldsOf(entry).find(([name]) => name === TRACE || REQUEST_ID.test(name))
}

/** `addContext` may give a span its id after the start, so the last record goes first. */
const ownIdOf = (bar: Bar): Field | undefined => idOfEntry(bar.last) ?? idOfEntry(bar.first)

/** What tells a span from others of its name: its request's id, or else the first field of its context. */
export function tagOf(bar: Bar): Field | undefined {
  return ownIdOf(bar) ?? contextFieldsOf(entryOf(bar))[0]
}

/** The ids within a span. It stops at the second, which shows that the span serves more than one request. */
function idsWithin(top: Bar): Field[] {
  let first: Field | undefined
  for (const bar of treeOf(top)) {
    const id = ownIdOf(bar)
    if (id && first && id[0] === first[0] && !isSameField(id, first)) return [first, id]
    first ??= id
  }
  return first ? [first] : []
}

/** The outermost span around `bar` that serves no other request, or `bar` itself. */
function topOf(bar: Bar): Bar {
  const around = [bar, ...ancestorsOf(bar)]
  const outermost = around[around.length - 1]
  const ids = idsWithin(outermost)
  if (ids.length === 0) return around.findLast((span) => contextFieldsOf(entryOf(span)).length) ?? outermost
  if (ids.length === 1) return outermost
  const shared = around.findIndex((span) => idsWithin(span).length > 1)
  return around[Math.max(shared - 1, 0)]
}

const recordsOf = (bars: Bar[]): Entry[] => bars.flatMap(({ first, last }) => [first ?? [], last ?? []].flat())

function membersById(log: Log, top: Bar, id: Field, hasFields: HasFields): Members {
  const own = id[1].length < UNIQUE_ID_LENGTH ? entryOf(top).source : undefined
  const isNear = ({ source }: Entry): boolean => own === undefined || source === undefined || source === own
  return { entries: log.entries.filter(hasFields([id])).filter(isNear), doubtful: 0 }
}

/** The context of a span. One that starts before `withContext` has that of the spans within it, if they agree. */
function contextOf(top: Bar, hasFields: HasFields): Field[] {
  const withContext = treeOf(top)
    .map(entryOf)
    .filter((entry) => contextFieldsOf(entry).length > 0)
  const fields = withContext.length ? contextFieldsOf(withContext[0]) : []
  return withContext[0] === entryOf(top) || withContext.every(hasFields(fields)) ? fields : []
}

/** For a request without an id: the records that have the context of its top span, unless another span has it too. */
function membersByContext(log: Log, top: Bar, hasFields: HasFields): Members {
  const { source } = entryOf(top)
  const context = contextOf(top, hasFields)
  const hasContext = hasFields(context)
  const isCandidate = (entry: Entry): boolean =>
    entry.namespace !== undefined && entry.source === source && hasContext(entry)
  const related = new Set([...treeOf(top), ...ancestorsOf(top)])
  const rivals = log.bars.filter((bar) => !related.has(bar) && isCandidate(entryOf(bar)))
  if (context.length && rivals.length === 0) return { entries: log.entries.filter(isCandidate), doubtful: 0 }

  // Only the time can tell now. A record is this request's if no other one was running.
  const endOf = (bar: Bar): number => bar.last?.index ?? log.entries.length
  const startOf = (bar: Bar): number => bar.first?.index ?? log.entries.findIndex((entry) => entry.time >= bar.from - 1)
  const running = rivals.filter((bar) => bar.from <= top.to + 1 && bar.to >= top.from - 1)
  const isBusy = new Uint8Array(log.entries.length)
  for (const bar of running) isBusy.fill(1, startOf(bar), endOf(bar))
  const during = log.entries.slice(startOf(top), endOf(top)).filter((entry) => !entry.bar && isCandidate(entry))
  const entries = during.filter((entry) => !isBusy[entry.index])
  return { entries, doubtful: during.length - entries.length }
}

/** The spans in the order of a tree, with their depths. */
function nest(log: Log, bars: Set<Bar>): Map<Bar, number> {
  const depths = new Map<Bar, number>()
  const tops = log.bars.filter((bar) => bars.has(bar) && !(bar.parent && bars.has(bar.parent)))
  for (const bar of tops.flatMap(treeOf)) {
    const above = bar.parent && depths.get(bar.parent)
    if (bars.has(bar)) depths.set(bar, above === undefined ? 0 : above + 1)
  }
  return depths
}

/** A record lies within the innermost span that is running. Where several run side by side, it lies beside them. */
function depthsOf(entries: Entry[], spans: Map<Bar, number>): Map<Entry, number> {
  /** How many spans are running at each depth. */
  const running: number[] = []
  const count = (depth: number, change: number): void => {
    running[depth] = (running[depth] ?? 0) + change
  }
  for (const [bar, depth] of spans) if (!bar.first) count(depth, 1)
  return new Map(
    entries.map((entry) => {
      let depth = entry.bar && spans.get(entry.bar)
      if (depth !== undefined) count(depth, entry.duration === undefined ? 1 : -1)
      else for (depth = 0; running[depth] === 1; ) depth++
      return [entry, depth]
    }),
  )
}

export function findRequest(log: Log, chosen: Bar, hasFields: HasFields): Request {
  const top = topOf(chosen)
  const ids = idsWithin(top)
  const id = ids.length === 1 ? ids[0] : ownIdOf(top)
  const { entries, doubtful } = id ? membersById(log, top, id, hasFields) : membersByContext(log, top, hasFields)
  const bars = new Set([...treeOf(top), ...entries.flatMap((entry) => entry.bar ?? [])])
  const all = [...new Set([...entries, ...recordsOf([...bars])])].sort((a, b) => a.index - b.index)
  const spans = nest(log, bars)
  return { chosen, id, spans, depths: depthsOf(all, spans), doubtful }
}
