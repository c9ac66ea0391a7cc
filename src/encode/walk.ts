// The one walk over a live value. It copies any tree that is within the limits, and gives way to the plan when it meets
// an object for the second time, a limit, or what may be a framework's machinery.
import { MAX_BYTES_PER_UNIT } from '../record/limits.js'
import type { Json } from '../record/record.js'
import { addField, ElementGroup, type Group, writtenKey } from './groups.js'
import { readObject } from './kinds/objects.js'
import { OPEN_LEVELS } from './plan/machinery.js'
import { getterOf, type Loose, silence } from './probe.js'
import { MAX_UNSORTED_FIELDS, type Member, privateLast, Reader, type Rule } from './reader.js'
import { hidesElement, ORDINARY, SECRET, verdictOf, verdictsFor } from './secrets.js'
import { type Fields, isOrdinary, setField } from './tags.js'

// biome-ignore lint/suspicious/noShadowRestrictedNames: V8 removes this very call from a for-in loop, but not Object.hasOwn
const { hasOwnProperty } = Object.prototype

/** Up to this many objects, searching a list is quicker than keeping a Map. */
const MAX_SEARCHED_OBJECTS = 128
/** The walk is recursive and the plan is not, so a deeper value is the plan's, whatever `depth` allows. */
const MAX_LEVEL = 100
// The bytes that a member and a tag take beside their strings, at least and at most.
const MIN_MEMBER_BYTES = '0,'.length
const MAX_MEMBER_BYTES = 64
const MIN_TAG_BYTES = '{"$js":"Date","value":}'.length
const MAX_TAG_BYTES = 160

export class Walk extends Reader {
  /** Whether the last value has to be left to the plan. Its copy is then of no use. */
  hasGivenWay = false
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
  private met: object[] = []
  private firstOfValue = 0
  private placesOfMet: Map<object, number> | undefined
  private readonly verdicts = verdictsFor(this.limits.redactor)
  /**
   * Asking whether a member has a getter costs more than reading it, so the quick loops do not ask. They note each object
   * and its copy here, which is enough to find out later what its getters gave. Absent once the walk asks first.
   */
  private unasked: object[] | undefined = this.limits.showHidden || this.limits.getters === 'none' ? undefined : []

  /** Copies one value of the record. */
  copy(value: unknown, depth: number, rule?: Rule): Json {
    this.hasGivenWay = this.hasMetCode = false
    this.units = this.tagUnits = this.members = this.tags = this.standIns = this.deepest = 0
    this.depth = Math.min(depth, MAX_LEVEL)
    this.firstOfValue = this.met.length
    return (rule ? this.object(value as object, rule) : this.take(value)) as Json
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
    const { met, level, instances, members } = this
    if (level > this.deepest) this.deepest = level
    if (typeof value === 'function') this.meetFunction()
    if (level > this.depth || this.isTooLarge || (this.hasMetCode && level >= OPEN_LEVELS)) return this.giveWay()
    if (this.hasGivenWay || (met.length > 0 && !this.isNew(value))) return this.giveWay()
    const count = met.push(value)
    let member: Member
    try {
      member = rule(value, this)
    } catch (error) {
      member = this.thrown(error)
    }
    this.level = level
    this.instances = instances
    // A date, an id or an empty list is shown again wherever it stands, so it need not be known again.
    if (this.members === members && met.length === count && (member as Fields | null)?.$js !== 'Error') {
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
    return met.lastIndexOf(value) < this.firstOfValue
  }

  private giveWay(): null {
    this.hasGivenWay = true
    this.share()
    this.met = []
    this.placesOfMet = undefined
    return null
  }

  /** From now on, asks before each read whether a getter would run, and remembers what those so far have given. */
  override share(): void {
    const { unasked = [], verdicts } = this
    this.unasked = undefined
    for (let at = 0; at < unasked.length; at += 2) {
      const copy = unasked[at + 1] as Loose
      for (const key of Array.isArray(copy) ? copy.keys() : Object.keys(copy)) {
        // The quick loops have asked about all other members.
        const isAsItWas = typeof copy[key] !== 'object' || copy[key] === null
        if (isAsItWas && (typeof key === 'number' || verdictOf(key, verdicts) === ORDINARY))
          this.noteRead(unasked[at], key, copy[key])
      }
    }
  }

  /** Does for a value that was read without asking what `read` would have done. */
  private noteRead(holder: object, key: string | number, value: unknown): void {
    try {
      if (getterOf(holder, key)) this.outcomes.once(holder, key, () => value)
      // The trap of a Proxy may have made it.
      else if (value instanceof Promise) silence(value, holder, 0)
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
    if (!this.unasked || symbols.length > 0 || (name !== 'Object' && this.limits.getters === 'all'))
      return super.ownFields(object, name, symbols)
    const { verdicts } = this
    const copy: Fields = {}
    let count = 0
    this.unasked.push(object, copy)
    this.level++
    for (const key in object) {
      if (!hasOwnProperty.call(object, key)) continue
      count++
      this.units += key.length
      const verdict = verdictOf(key, verdicts)
      if (verdict === SECRET) copy[key] = this.secret()
      else if (verdict === ORDINARY && this.unasked !== undefined) {
        let value: unknown
        try {
          value = (object as Loose)[key]
        } catch (error) {
          copy[key] = this.failed(object, key, error)
          continue
        }
        const isAsItIs = typeof value === 'number' ? isOrdinary(value) : typeof value === 'boolean'
        copy[key] = isAsItIs ? value : this.member(object, key, value)
      } else if (this.hasGivenWay) break
      else addField(copy, writtenKey(object, key, this), this.field(object, key))
    }
    this.level--
    this.members += count
    return count > MAX_UNSORTED_FIELDS && name !== 'Object' ? withPrivateLast(copy) : copy
  }

  override elements(array: readonly unknown[], size: number): Member[] {
    const { redactor } = this.limits
    const copy: Member[] = []
    this.members += size
    if (this.isTooLarge) this.giveWay()
    this.unasked?.push(array, copy)
    this.level++
    let index = 0
    for (let previous: unknown; index < size && this.unasked !== undefined; index++) {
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

  protected fill(group: Group): void {
    this.level++
    while (!this.hasGivenWay) {
      const member = group.read(this)
      if (member === undefined) break
      const slot = group.add(member)
      this.members++
      if (typeof slot === 'string') this.units += slot.length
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
    this.hasMetCode = this.platform.closesMachinery === true
    if (this.hasMetCode && this.deepest >= OPEN_LEVELS) this.giveWay()
  }

  protected override text(text: string): Json {
    this.units += text.length
    if (this.units > this.limits.maxBytes) return this.giveWay()
    if (!this.limits.redactor) return text
    const shown = this.mask(text)
    if (shown !== text) this.tagUnits += shown.length
    return shown
  }

  tag(json: object): Member {
    const tag = json as Fields
    if (tag.$js === undefined) return json as Json
    if (tag.$js === 'standIn') {
      if (!tag.name && !tag.unshown) return tag.value as Json
      this.standIns++
    } else this.tags++
    for (const key in tag) if (typeof tag[key] === 'string') this.tagUnits += (tag[key] as string).length
    return json as Json
  }
}

function withPrivateLast(fields: Fields): Fields {
  const sorted: Fields = {}
  for (const key of Object.keys(fields).sort(privateLast)) setField(sorted, key, fields[key])
  return sorted
}
