import type { Json } from '../record/record.js'
import { addField } from './groups.js'
import type { Member } from './reader.js'
import type { Fields } from './tags.js'

/** Room for eight fields, which most objects do not pass. */
const FIRST_SLOTS = 16

/**
 * The fields of an object as the walk has read them: keys and members in turn. Making an object of them costs as much as
 * reading and writing them together, so a record that only becomes an NDJSON line holds the row in its place.
 */
export class Row {
  length = 0

  constructor(
    readonly source: object,
    /** The row that the walk began before this one. */
    readonly previous?: Row,
    /** For an array, these are its items alone. */
    public slots: unknown[] = new Array(FIRST_SLOTS),
  ) {}

  add(key: string, member: unknown): void {
    const { slots, length } = this
    slots[length] = key
    slots[length + 1] = member
    this.length = length + 2
  }

  /** Gives back the room that it has not used. */
  trim(): void {
    this.slots = this.slots.slice(0, this.length)
  }

  /** Only ordinary keys are sure to differ from each other, and to need no care. */
  toFields(hasOnlyOrdinaryKeys = true, fields: Fields = {}): Fields {
    const { slots, length } = this
    for (let at = 0; at < length; at += 2) {
      if (hasOnlyOrdinaryKeys) fields[slots[at] as string] = slots[at + 1]
      else addField(fields, slots[at] as string, slots[at + 1] as Member, at / 2)
    }
    return fields
  }
}

/** Puts objects in the places of all rows within `json`. */
export function withoutRows(json: unknown): Json {
  if (typeof json !== 'object' || !json) return json as Json
  const container = (json instanceof Row ? json.toFields() : json) as Fields
  for (const key of Array.isArray(container) ? container.keys() : Object.keys(container))
    if (typeof container[key] === 'object') container[key] = withoutRows(container[key])
  return container as Json
}
