// The members of an object, read one at a time. The walk reads them all at once, and the plan only as far as it shows them.
import { escapeKey } from '../record/keys.js'
import { isEnumerable } from './probe.js'
import type { Member, Reader } from './reader.js'
import { hidesEntry } from './secrets.js'
import { cut, type Fields, setField } from './tags.js'

/** `entries` has keys and values in turn, and `one` is a single value, such as an error's cause. */
export type GroupKind = 'fields' | 'items' | 'entries' | 'one'

const MAX_ADDED_SPACES = 10

export abstract class Group<Target extends object = object> {
  /** How many members were added. */
  count = 0
  /** Set when the room has ended, and no more members are to be added. */
  isStopped = false
  /** Names the member that was read last: a field as it is written, or an item's index in the program's array. */
  key: string | number | undefined

  constructor(
    readonly kind: GroupKind,
    /** How many fields, items or entries there are. It may count some that `read` never gives. */
    readonly size: number,
    /** The part of the record that the members are added to. */
    readonly json: Target,
  ) {}

  /** Reads the next member. Returns undefined after the last, and never throws. */
  abstract read(reader: Reader): Member | undefined

  /** Adds the member that was read last. Returns its key within `holder`. */
  abstract add(member: Member): string | number

  /** Ends the group with a count of the members that it lacks, if there are any. */
  markRest(): void {
    const { kind, json, size, count } = this as Group
    if (kind === 'fields' && count < size) (json as Fields)['$js:…'] = cut(size - count, 'fields')
    if (!Array.isArray(json)) return
    let more = size
    for (const item of json) more -= item?.$js === 'holes' ? item.count : 1
    if (more > 0) json.push(cut(more, 'items'))
  }

  /** The object or array that holds the member that was added last. */
  get holder(): object {
    return this.json
  }
}

/** The members under `keys`. A key that JSON would not list is written `$js:name`. */
export class FieldGroup extends Group<Fields> {
  constructor(
    readonly object: object,
    readonly keys: readonly PropertyKey[],
    size: number,
  ) {
    super('fields', size, {})
  }

  read(reader: Reader): Member | undefined {
    const key = this.keys[this.count]
    if (key === undefined) return undefined
    this.key = writtenKey(this.object, key, reader)
    return reader.field(this.object, key)
  }

  add(member: Member): string {
    return addField(this.json, this.key as string, member, this.count++)
  }
}

/** A key as the record has it. */
export function writtenKey(object: object, key: PropertyKey, reader: Reader): string {
  const name = reader.mask(String(key))
  const isHidden = typeof key === 'symbol' || (reader.limits.showHidden && !isEnumerable(object, key))
  return isHidden ? `$js:${name === '…' ? '… ' : name}` : escapeKey(name)
}

/**
 * Two symbols can have one description, and two keys can be the same once they are masked. Spaces tell the first few
 * apart, and its `position` among the fields each later one. Returns the name it got.
 */
export function addField(fields: Fields, wanted: string, member: Member, position: number): string {
  let name = wanted
  while (Object.hasOwn(fields, name)) name += name.length < wanted.length + MAX_ADDED_SPACES ? ' ' : position
  setField(fields, name, member)
  return name
}

/** An array's elements. A run of holes costs one step, however long it is. */
export class ElementGroup extends Group<Member[]> {
  private filled: string[] | undefined
  private nextFilled = 0

  constructor(
    private readonly array: readonly unknown[],
    size: number,
    json: Member[] = [],
    private at = 0,
  ) {
    super('items', size, json)
  }

  read(reader: Reader): Member | undefined {
    if (this.at >= this.size) return undefined
    const index = this.at++
    this.key = index
    try {
      if (index in this.array) return reader.element(this.array, index)
      this.filled ??= Object.keys(this.array)
      while (+this.filled[this.nextFilled] <= index) this.nextFilled++
      this.at = Math.min(Math.ceil(+this.filled[this.nextFilled]) || this.size, this.size)
      return { $js: 'holes', count: this.at - index }
    } catch (error) {
      return reader.thrown(error)
    }
  }

  add(member: Member): number {
    this.count++
    return this.json.push(member) - 1
  }
}

/** Up to `size` items of an iterable, or as many pairs. A secret's value is not looked at. */
export class ListGroup extends Group<Member[]> {
  private readonly iterator: Iterator<unknown>
  private pair: unknown[] = []

  constructor(kind: 'items' | 'entries', items: Iterable<unknown>, size: number) {
    super(kind, size, [])
    this.iterator = items[Symbol.iterator]()
  }

  read(reader: Reader): Member | undefined {
    const isPairs = this.kind === 'entries'
    this.key = this.count
    try {
      if (isPairs && this.count % 2)
        return hidesEntry(this.pair[0], reader.limits) ? reader.secret() : reader.take(this.pair[1])
      if (this.json.length >= this.size) return undefined
      const { done, value } = this.iterator.next()
      if (done) return undefined
      if (!isPairs) return reader.take(value)
      this.pair = value as unknown[]
      return reader.take(this.pair[0])
    } catch (error) {
      return reader.thrown(error)
    }
  }

  add(member: Member): number {
    const index = this.count++
    if (this.kind === 'items') return this.json.push(member) - 1
    if (index % 2) (this.holder as Member[])[1] = member
    else this.json.push([member as never, null])
    return index % 2
  }

  override get holder(): object {
    return this.kind === 'items' ? this.json : (this.json[this.json.length - 1] as object)
  }
}

/** One value within a tag. `key` is its step in the path of a `ref`. */
export class SingleGroup extends Group<Fields> {
  constructor(
    tag: Fields,
    private readonly slot: string,
    private readonly get: () => Member,
    key?: string,
  ) {
    super('one', 1, tag)
    this.key = key
    // Keeps its place among the tag's members.
    tag[slot] = undefined
  }

  read(): Member | undefined {
    return this.count ? undefined : this.get()
  }

  add(member: Member): string {
    this.count++
    this.json[this.slot] = member
    return this.slot
  }
}
