// Finds the entries and the spans that a view shows.
import { type Field, fieldsOf, searchTextOf } from './content.js'
import type { Entry, Log } from './log.js'
import { findRequest, type HasFields, type Request } from './request.js'
import { searchPattern } from './search.js'
import { type Bar, overlaps } from './spans.js'
import { isWithin, type View } from './view.js'

/** Fields as one text, in which that of a single field can be searched for. They hold no control characters. */
function joinFields(fields: Field[]): string {
  return fields.map(([name, text]) => `\n${name}\t${text}\n`).join('')
}

export class Selector {
  /** By the indexes of the entries. */
  private readonly searchTexts: string[] = []
  private readonly fieldTexts: string[] = []
  private latestRequest: Request | undefined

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
  select(view: View): Entry[] {
    const matches = this.matcher(view)
    return this.log.entries.filter((entry) => {
      entry.matches = matches(entry)
      return entry.matches && !view.hidden.has(entry.lane.name) && isWithin(view.range, entry.time)
    })
  }

  /** The spans that ran during the view's time, and have a record that passes its other filters. */
  selectSpans(view: View): Bar[] {
    const matches = this.matcher(view)
    return this.log.bars.filter(
      (bar) =>
        overlaps(bar, view.range) &&
        !view.hidden.has(bar.lane.name) &&
        ((bar.first && matches(bar.first)) || (bar.last && matches(bar.last))),
    )
  }

  requestOf({ request }: View): Request | undefined {
    if (!request) return undefined
    if (this.latestRequest?.chosen !== request.span) {
      this.latestRequest = findRequest(this.log, request.span, this.hasFields)
    }
    return this.latestRequest
  }

  private readonly hasFields: HasFields = (fields) => {
    const wanted = fields.map((field) => joinFields([field]))
    if (wanted.length) this.prepare()
    return (entry) => wanted.every((field) => this.fieldTexts[entry.index].includes(field))
  }

  private matcher(view: View): (entry: Entry) => boolean {
    const wanted = searchPattern(view.search)
    const hasFields = this.hasFields(view.fields)
    const request = this.requestOf(view)
    if (wanted) this.prepare()
    return (entry) =>
      (!view.errorsOnly || entry.failed === true) &&
      (!request || request.depths.has(entry)) &&
      (!wanted || wanted.test(this.searchTexts[entry.index])) &&
      hasFields(entry)
  }
}
