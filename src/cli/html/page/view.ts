// What the reader has chosen to see, and its form in the address.
import { CONTEXT, type Field, fieldsOf, PROCESS, searchTextOf } from './content.js'
import type { Entry, Log, TimeRange } from './log.js'

export interface View {
  search: string
  /** The names of the lanes that are switched off. */
  hidden: Set<string>
  fields: Field[]
  errorsOnly: boolean
  range: TimeRange | undefined
}

/** Where the reader is in the list, by the indexes of entries. */
export interface Place {
  top: number
  current: number | undefined
  open: number[]
}

export const EVERYTHING: View = { search: '', hidden: new Set(), fields: [], errorsOnly: false, range: undefined }

export function formatAddress(log: Log, view: View, place: Place): string {
  const shown = log.lanes.map((lane) => lane.name).filter((name) => !view.hidden.has(name))
  const isShorter = shown.length > 0 && shown.length < view.hidden.size
  const settings = {
    search: view.search || undefined,
    errors: view.errorsOnly ? 1 : undefined,
    ...view.range,
    top: place.top || undefined,
    at: place.current,
    open: place.open.join('.') || undefined,
  }
  return new URLSearchParams([
    ...view.fields,
    ...(isShorter ? shown.map((name) => ['only', name]) : [...view.hidden].map((name) => ['hide', name])),
    ...Object.entries(settings).flatMap(([name, value]) => (value === undefined ? [] : [[name, `${value}`]])),
  ]).toString()
}

/** Reads what follows the `#`. Whatever does not fit this log is left out. */
export function parseAddress(log: Log, address: string): [View, Place] {
  const settings = new URLSearchParams(address)
  const integer = (text: string | null): number | undefined => (/^-?\d+$/.test(text ?? '') ? Number(text) : undefined)
  const index = (text: string | null): number | undefined => log.entries[integer(text) ?? -1]?.index
  const only = settings.getAll('only')
  const hide = settings.getAll('hide')
  const names = log.lanes.map((lane) => lane.name)
  const from = integer(settings.get('from'))
  const to = integer(settings.get('to'))
  const view: View = {
    search: settings.get('search') ?? '',
    hidden: new Set(names.filter((name) => (only.length ? !only.includes(name) : hide.includes(name)))),
    fields: [...settings].filter(([name]) => name === PROCESS || name.startsWith(CONTEXT)),
    errorsOnly: settings.has('errors'),
    range: rangeWithin(log, from ?? log.from, to ?? log.to),
  }
  const open = (settings.get('open') ?? '').split('.').flatMap((text) => index(text) ?? [])
  return [view, { top: index(settings.get('top')) ?? 0, current: index(settings.get('at')), open }]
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

/** Fields as one text, in which that of a single field can be searched for. They hold no control characters. */
function joinFields(fields: Field[]): string {
  return fields.map(([name, text]) => `\n${name}\t${text}\n`).join('')
}

/** Finds the entries that a view shows. */
export class Selector {
  /** By the indexes of the entries. */
  private readonly searchTexts: string[] = []
  private readonly fieldTexts: string[] = []

  constructor(private readonly log: Log) {}

  /** Reads further records until `deadline`, a time as `performance.now` gives it. Returns whether all are read. */
  prepare(deadline = Infinity): boolean {
    const { log, searchTexts, fieldTexts } = this
    while (searchTexts.length < log.entries.length) {
      if (performance.now() > deadline) return false
      const entry = log.entries[searchTexts.length]
      searchTexts.push(searchTextOf(entry))
      fieldTexts.push(joinFields(fieldsOf(entry)))
    }
    return true
  }

  /** Also sets each entry's `matches`, which the timeline draws by. */
  select({ search, hidden, fields, errorsOnly, range }: View): Entry[] {
    const wanted = search.toLowerCase()
    const wantedFields = fields.map((field) => joinFields([field]))
    if (wanted || fields.length) this.prepare()
    return this.log.entries.filter((entry) => {
      entry.matches =
        (!errorsOnly || entry.failed === true) &&
        (!wanted || this.searchTexts[entry.index].includes(wanted)) &&
        wantedFields.every((field) => this.fieldTexts[entry.index].includes(field))
      return entry.matches && !hidden.has(entry.lane.name) && isWithin(range, entry.time)
    })
  }
}
