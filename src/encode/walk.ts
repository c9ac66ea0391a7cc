// The one walk over a live value. It copies any tree that is within the limits, and gives way to the plan when it meets
// an object for the second time, a limit, or what may be a framework's machinery.

import { type Limits, MAX_BYTES_PER_UNIT } from '../record/limits.js'
import type { Json } from '../record/record.js'
import { ElementGroup, type Group, writtenKey } from './groups.js'
import { readObject } from './kinds/objects.js'
import type { Outcomes } from './outcomes.js'
import { OPEN_LEVELS } from './plan/machinery.js'
import { getterOf, type Loose, silence, storedIn } from './probe.js'
import {
  MAX_UNSORTED_FIELDS,
  type Member,
  type Platform,
  privateLast,
  Reader,
  type Rule,
  type Space,
} from './reader.js'
import { Row } from './row.js'
import { hidesElement, ORDINARY, SECRET, type Verdicts, verdictOf, verdictsFor } from './secrets.js'
import { type Fields, isOrdinary, setField } from './tags.js'

// biome-ignore lint/suspicious/noShadowRestrictedNames: V8 removes this very call from a for-in loop, but not Object.hasOwn
const { hasOwnProperty } = Object.prototype

/** Up to this many objects, searching a list is quicker than keeping a Map. */
const MAX_SEARCHED_OBJECTS = 128
/** A value with more members than this is worth some work to spare memory. */
const MANY_MEMBERS = 20_000
/** The walk is recursive and the plan is not, so a deeper value is the plan's, whatever `depth` allows. */
const MAX_LEVEL = 100
// The bytes that a member and a tag take beside their strings, at least and at most.
const MIN_MEMBER_BYTES = '0,'.length
const MAX_MEMBER_BYTES = 64
const MIN_TAG_BYTES = '{"$js":"Date","value":}'.length
const MAX_TAG_BYTES = 160
const NONE: object[] = []

export class Walk extends Reader {
  /** Whether the last value has to be left to the plan. Its copy is then of no use. */
  hasGivenWay = false
  /** Whether the copy may hold rows in the places of objects. */
  keepsRows = false
  /** The `standIn` tags in the last value. */
  standIns = 0
  /** What the last value holds: the UTF-16 units of its keys and strings, and of the strings in its tags. */
  private units = 0
  private tagUnits = 0
  private members = 0
  private tags = 0
  private depth = 0
  private deepest = 0
  private instances = 0
  private hasMetCode = false
  /** The objects that were met, of which those from `firstOfValue` on lie in the last value. */
  private met = NONE
  private firstOfValue = 0
  private placesOfMet: Map<object, number> | undefined
  private readonly verdicts: Verdicts | undefined
  /**
   * Asking whether a member has a getter costs more than reading it, so the quick loops do not ask. The chain of their
   * rows is enough to find out later what the getters gave.
   */
  private lastRow: Row | undefined
  private isQuick: boolean

  constructor(limits: Limits, platform: Platform, outcomes: Outcomes, space: Space) {
    super(limits, platform, outcomes, space)
    this.verdicts = limits.redactor && verdictsFor(limits.redactor)
    this.isQuick = !limits.showHidden && limits.getters !== 'none'
  }

  /** Copies one value of the record. */
  copy(value: unknown, depth: number, rule?: Rule): Json {
    this.hasGivenWay = this.hasMetCode = false
    this.units = this.tagUnits = this.members = this.tags = this.standIns = this.deepest = 0
    this.depth = Math.min(depth, MAX_LEVEL)
    this.firstOfValue = this.met.length
    const copy = rule ? this.object(value as object, rule) : this.take(value)
    if (this.isTooLarge) this.giveWay()
    return copy as Json
  }

  /** The most bytes that the last value's copy takes. */
  get mostBytes(): number {
    const units = this.units + this.tagUnits
    return units * MAX_BYTES_PER_UNIT + (this.members + 1) * MAX_MEMBER_BYTES + this.tags * MAX_TAG_BYTES
  }

  private get isTooLarge(): boolean {
    return this.units + this.members * MIN_MEMBER_BYTES + this.tags * MIN_TAG_BYTES > this.limits.maxBytes
  }

  protected get longestText(): number {
    return this.limits.maxBytes
  }

  object(value: object, rule: Rule = readObject): Member {
    const { level, instances, members } = this
    if (level > this.deepest) this.deepest = level
    if (typeof value === 'function') this.meetFunction()
    if (level > this.depth || this.isTooLarge || (this.hasMetCode && level > OPEN_LEVELS)) return this.giveWay()
    if (this.hasGivenWay || (this.met !== NONE && !this.isNew(value))) return this.giveWay()
    // Many values are one object, and an array that is pushed to gets room for seventeen.
    if (this.met === NONE) this.met = [value]
    else this.met.push(value)
    const { met } = this
    const count = met.length
    let member: Member
    try {
      member = rule(value, this)
    } catch (error) {
      member = this.thrown(error)
    }
    this.level = level
    this.instances = instances
    // A date, an id or an empty list is shown again wherever it stands, so it need not be known again.
    if (this.members === members && met.length === count) {
      met.pop()
      this.placesOfMet?.delete(value)
    }
    return member
  }

  private isNew(value: object): boolean {
    const { met } = this
    if (met.length >= MAX_SEARCHED_OBJECTS) this.placesOfMet ??= new Map(met.map((object, at) => [object, at]))
    const place = this.placesOfMet ? (this.placesOfMet.get(value) ?? -1) : met.indexOf(value)
    this.placesOfMet?.set(value, met.length)
    if (place < 0) return true
    // It was in the context or in an earlier argument, at least.
    this.share()
    return this.placesOfMet ? place < this.firstOfValue : !met.includes(value, this.firstOfValue)
  }

  private giveWay(): null {
    this.hasGivenWay = true
    this.share()
    this.met = NONE
    this.placesOfMet = undefined
    return null
  }

  /** From now on, asks before each read whether a getter would run, and remembers what those so far have given. */
  override share(): void {
    this.isQuick = false
    for (; this.lastRow; this.lastRow = this.lastRow.previous) {
      const { source, slots, length } = this.lastRow
      // The quick loops have asked about all members that they did not leave as they were.
      const note = (value: unknown, key: string | number): unknown =>
        (typeof value !== 'object' || !value) && this.noteRead(source, key, value)
      // An array's row has no length of its own.
      if (length === 0) slots.forEach(note)
      for (let at = 0; at < length; at += 2)
        if (verdictOf(slots[at] as string, this.verdicts) === ORDINARY) note(slots[at + 1], slots[at] as string)
    }
  }

  /** Does for a value that was read without asking what `read` would have done. */
  private noteRead(holder: object, key: string | number, value: unknown): void {
    try {
      if (getterOf(holder, key)) this.outcomes.once(holder, key, () => value)
      // The trap of a Proxy may have made it.
      else if (value instanceof Promise && value !== storedIn(holder, key)) silence(value, holder, 0)
    } catch {
      // A Proxy threw at the question, so it has no getter that could run again.
    }
  }

  /** A member that a quick loop has read, and that is no ordinary number or boolean. */
  private member(holder: object, key: string | number, value: unknown): Member {
    if (typeof value !== 'string') {
      if (value !== null) this.noteRead(holder, key, value)
      return this.take(value)
    }
    const text = this.text(value)
    if (text !== value) this.noteRead(holder, key, value)
    return text
  }

  private failed(holder: object, key: string | number, error: unknown): Member {
    this.outcomes.remember(holder, key, { value: error, threw: true })
    return this.thrown(error)
  }

  override ownFields(object: object, name: string, symbols: symbol[]): Fields {
    if (!this.isQuick || symbols.length > 0 || (name !== 'Object' && this.limits.getters === 'all'))
      return super.ownFields(object, name, symbols)
    const { verdicts } = this
    const row = new Row(object, this.lastRow)
    let isOrdinaryRow = true
    let units = 0
    this.lastRow = row
    this.level++
    for (const key in object) {
      if (!hasOwnProperty.call(object, key)) continue
      const verdict = verdictOf(key, verdicts)
      let written = key
      let member: unknown
      if (verdict === ORDINARY && this.isQuick) {
        try {
          member = (object as Loose)[key]
          if (typeof member === 'string' && !verdicts) units += member.length
          else if (typeof member === 'number' ? !isOrdinary(member) : typeof member !== 'boolean')
            member = this.member(object, key, member)
        } catch (error) {
          member = this.failed(object, key, error)
        }
      } else if (verdict === SECRET) member = this.secret()
      else if (this.hasGivenWay) break
      else {
        isOrdinaryRow = false
        written = writtenKey(object, key, this)
        member = this.field(object, key)
      }
      row.add(written, member)
      units += written.length
    }
    // In a large value, the slots that rows have to spare would take most of the memory.
    if (this.placesOfMet) row.slots.length = row.length
    this.level--
    this.units += units
    this.members += row.length / 2
    if (this.members > MANY_MEMBERS) row.trim()
    if (this.hasGivenWay) return {}
    if (row.length / 2 > MAX_UNSORTED_FIELDS && name !== 'Object') return withPrivateLast(row.toFields(false))
    return this.keepsRows && isOrdinaryRow ? (row as object as Fields) : row.toFields(isOrdinaryRow)
  }

  override elements(array: readonly unknown[], size: number): Member[] {
    const { redactor } = this.limits
    const copy: Member[] = []
    this.members += size
    if (this.isTooLarge) this.giveWay()
    if (this.isQuick) this.lastRow = new Row(array, this.lastRow, copy)
    this.level++
    let index = 0
    for (let previous: unknown; index < size && this.isQuick; index++) {
      let value: unknown
      try {
        value = array[index]
        if (value === undefined && !(index in array)) break
      } catch (error) {
        copy.push(this.failed(array, index, error))
        continue
      }
      if (redactor && hidesElement(array, previous, value, redactor)) {
        this.noteRead(array, index, value)
        copy.push(this.secret())
      } else copy.push(typeof value === 'number' && isOrdinary(value) ? value : this.member(array, index, value))
      previous = value
      if (size > MANY_MEMBERS) this.countDigits(copy[index])
    }
    this.level--
    if (index < size) {
      // Behind a hole, the copy's indices are no longer the array's.
      this.share()
      this.members -= size - index
      this.fill(new ElementGroup(array, size, copy, index))
    }
    return copy
  }

  /** Counted as one digit each, the numbers of a long list would be copied far beyond the limit. */
  private countDigits(member: unknown): void {
    if (typeof member !== 'number') return
    // Making a string of each whole number would take more memory than the copy does.
    this.units += (member | 0) === member ? Math.log10(Math.abs(member)) | 0 : `${member}`.length - 1
    if (this.isTooLarge) this.giveWay()
  }

  protected fill(group: Group): void {
    this.level++
    while (!this.hasGivenWay) {
      const member = group.read(this)
      if (member === undefined) break
      const slot = group.add(member)
      this.members++
      if (typeof slot === 'string') this.units += slot.length
      if (group.size > MANY_MEMBERS) this.countDigits(member)
      if (this.isTooLarge) this.giveWay()
    }
    group.markRest()
    this.level--
  }

  override neighbour(holder: object, key: PropertyKey): unknown {
    // A quick loop may have read it, or may yet.
    if (getterOf(holder, key)) this.share()
    return this.read(holder, key)
  }

  override keys(object: object, symbols?: symbol[]): PropertyKey[] {
    const keys = super.keys(object, symbols)
    if (typeof keys[keys.length - 1] === 'symbol') this.meetCode()
    return keys
  }

  override instance(name: string): Fields {
    if (++this.instances > this.limits.instanceDepth) this.giveWay()
    return super.instance(name)
  }

  private meetFunction(): void {
    this.instance('')
    this.meetCode()
    // The runtime's modules are plain objects of functions, and their getters must not run.
    this.share()
  }

  /** Machinery shows itself by a function or a symbol key. */
  private meetCode(): void {
    this.hasMetCode = this.platform.machinery !== undefined
    if (this.hasMetCode && this.deepest > OPEN_LEVELS) this.giveWay()
  }

  protected override text(text: string): Json {
    this.units += text.length
    if (this.units > this.limits.maxBytes) return this.giveWay()
    if (!this.limits.redactor) return text
    const shown = this.mask(text)
    if (shown !== text) this.tagUnits += shown.length
    return shown
  }

  tag(json: object, name = ''): Member {
    if (json instanceof Row || Array.isArray(json)) return json as Json
    const tag = json as Fields
    const kind = tag.$js
    if (kind === undefined) return json as Json
    this.tagUnits += name.length
    if (kind === 'standIn') {
      if (!tag.name && !tag.unshown) return tag.value as Json
      this.standIns++
      return json as Json
    }
    this.tags++
    // A large error is not repeated, even if it has no members.
    if (kind === 'Error') this.members++
    else if (kind !== 'instance' && kind !== 'Date')
      for (const key in tag) if (typeof tag[key] === 'string') this.tagUnits += (tag[key] as string).length
    return json as Json
  }
}

function withPrivateLast(fields: Fields): Fields {
  const sorted: Fields = {}
  for (const key of Object.keys(fields).sort(privateLast)) setField(sorted, key, fields[key])
  return sorted
}
