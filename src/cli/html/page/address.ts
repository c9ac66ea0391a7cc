// The view and the reader's place, as the part of the address that follows the `#`.
import { CONTEXT, PROCESS, TRACE } from './content.js'
import type { Entry, Log } from './log.js'
import { entryOf } from './spans.js'
import { type Place, rangeWithin, type View } from './view.js'

type Setting = [name: string, value: string | number | undefined]

const integer = (text: string | null | undefined): number | undefined =>
  /^-?\d+$/.test(text ?? '') ? Number(text) : undefined

const entryAt = (log: Log, text: string | null | undefined): Entry | undefined => log.entries[integer(text) ?? -1]

function join(settings: Setting[]): string {
  const given = settings.flatMap(([name, value]) => (value === undefined ? [] : [[name, `${value}`]]))
  return new URLSearchParams(given).toString()
}

function settingsOf(log: Log, { search, hidden, fields, errorsOnly, range, request }: View): Setting[] {
  const shown = log.lanes.map((lane) => lane.name).filter((name) => !hidden.has(name))
  const isShorter = shown.length > 0 && shown.length < hidden.size
  return [
    ['span', request && entryOf(request.span).index],
    ['outer', (request && join(settingsOf(log, request.outer))) || undefined],
    ...fields,
    ...(isShorter ? shown : [...hidden]).map((name): Setting => [isShorter ? 'only' : 'hide', name]),
    ['search', search || undefined],
    ['errors', errorsOnly ? 1 : undefined],
    ['from', range?.from],
    ['to', range?.to],
  ]
}

export function formatAddress(log: Log, view: View, { top, scrolled, current, item, open }: Place): string {
  return join([
    ...settingsOf(log, view),
    ['top', top || undefined],
    ['scrolled', scrolled || undefined],
    ['at', current],
    ['item', item || undefined],
    ['open', [...open].map(([index, parts]) => [index, ...parts].join('-')).join('.') || undefined],
  ])
}

function parseView(log: Log, settings: URLSearchParams): View {
  const only = settings.getAll('only')
  const hide = settings.getAll('hide')
  const names = log.lanes.map((lane) => lane.name)
  const span = entryAt(log, settings.get('span'))?.bar
  const outer = new URLSearchParams(settings.get('outer') ?? '')
  outer.delete('span')
  return {
    search: settings.get('search') ?? '',
    hidden: new Set(names.filter((name) => (only.length ? !only.includes(name) : hide.includes(name)))),
    fields: [...settings].filter(([name]) => name === PROCESS || name === TRACE || name.startsWith(CONTEXT)),
    errorsOnly: settings.has('errors'),
    range: rangeWithin(log, integer(settings.get('from')) ?? log.from, integer(settings.get('to')) ?? log.to),
    request: span && { span, outer: parseView(log, outer) },
  }
}

/** Whatever does not fit this log is left out. */
export function parseAddress(log: Log, address: string): [View, Place] {
  const settings = new URLSearchParams(address)
  const open = new Map<number, number[]>()
  for (const row of (settings.get('open') ?? '').split('.')) {
    const [index, ...parts] = row.split('-')
    const entry = entryAt(log, index)
    if (entry) open.set(entry.index, parts.map(Number))
  }
  const place = {
    top: entryAt(log, settings.get('top'))?.index ?? 0,
    scrolled: integer(settings.get('scrolled')) ?? 0,
    current: entryAt(log, settings.get('at'))?.index,
    item: integer(settings.get('item')) ?? 0,
    open,
  }
  return [parseView(log, settings), place]
}
