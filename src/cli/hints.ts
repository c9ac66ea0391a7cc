// Says why, where flags have found nothing and a mistake in them is the likely cause.
import type { Condition } from './condition.js'
import type { Item } from './item.js'
import type { Selection } from './select.js'
import { anyValue, has } from './where.js'

/** After `=`, these are taken as they stand, and were probably meant as more. */
const LOOKS_LIKE_SYNTAX = /^[=~<>]|^(['"/]).*\1$|&&|\|\||\*|\s(and|or)\s/i

const isNumeric = (found: unknown): boolean => typeof found === 'number' || /^-?\d/.test(`${found}`)

/** What has been seen of a condition's field. */
class Sighting {
  private hasField = false
  private hasNumber = false
  private isInValue = false

  constructor(private readonly condition: Condition) {}

  add(item: Item): void {
    const { path } = this.condition
    if (this.hasField && this.hasNumber) return
    this.hasField ||= has(item, path, anyValue)
    if (this.hasField)
      this.hasNumber =
        !this.comparesNumbers || has(item, path, (found) => typeof found !== 'object' && isNumeric(found))
    else this.isInValue ||= has(item, ['value', ...path], anyValue)
  }

  /** It is a question, since records that cannot match are skipped unread. */
  get doubt(): string | undefined {
    const { path, operator, value } = this.condition
    const name = path.join('.')
    if (!this.hasField) return this.isInValue ? `did you mean value.${name}?` : `does any record have a field ${name}?`
    if (!this.hasNumber) return `is ${name} a number?`
    return operator === '=' && LOOKS_LIKE_SYNTAX.test(value) ? `it looks for the very text ${value}` : undefined
  }

  private get comparesNumbers(): boolean {
    return /[<>]/.test(this.condition.operator ?? '')
  }
}

export class Hints {
  private readonly sightings: Sighting[]
  private hasLines = false
  /** That of one record, if the log has any. */
  private namespace: string | undefined
  private hasTimes = false
  private hasMatches = false

  constructor(private readonly selection: Selection) {
    this.sightings = selection.where.map((condition) => new Sighting(condition))
  }

  /** Takes a batch of the log, and what was selected from it. */
  add(items: Item[], selected: Item[]): void {
    this.hasMatches ||= selected.some((item) => item.record)
    if (this.hasMatches) return
    for (const item of items) {
      this.hasLines = true
      this.hasTimes ||= Number.isFinite(item.time)
      if (!item.record) continue
      if (this.namespace === undefined || !item.foreign) this.namespace = item.record.namespace
      for (const sighting of this.sightings) sighting.add(item)
    }
  }

  get notices(): string[] {
    const { filter, where, grep, errors, since, until, recordsOnly } = this.selection
    if (this.hasMatches || !this.hasLines) return []
    if (this.namespace !== undefined) {
      const isFilterAlone = filter && where.length + grep.length === 0 && !errors && (since ?? until) === undefined
      if (isFilterAlone) return [`nothing matches --filter, which takes whole namespaces, such as ${this.namespace}`]
      return this.sightings.flatMap(({ doubt }, at) =>
        doubt ? `nothing matches --where ${where[at].text}: ${doubt}` : [],
      )
    }
    const needsRecords = filter || where.length > 0 || recordsOnly || (!this.hasTimes && (since ?? until) !== undefined)
    return needsRecords ? ['found no records to select from: write the log with DEBUG_TRANSPORT=ndjson'] : []
  }
}
