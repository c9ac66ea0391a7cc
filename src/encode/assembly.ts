// Builds the JSON that a plan has chosen, and decides what stands where an object is met again.
import { unescapeKey } from '../record/keys.js'
import type { Json, JsonObject } from '../record/record.js'
import { cut, fill, Group, type Member, Outline } from './outline.js'
import { keySize, type Place, type Plan, roughSize } from './plan.js'

// An object of up to about a line is repeated, since a `ref` would be no easier to read.
const SMALL_BYTES = 80
// No value is shown deeper, and the stack holds this many steps.
const MAX_HEIGHT = 1001

/** What an object comes to if everything in it is written out, however often it is met. */
interface Extent {
  /** Infinite if it leads to a cycle. */
  bytes: number
  /** The levels of open objects below it. */
  height: number
  hasLargeInstance?: boolean
}

const ENDLESS: Extent = { bytes: Infinity, height: 0 }

export class Assembly {
  /** Whether a large object was written more than once. */
  hasRepeats = false
  readonly json: Json
  private readonly built = new Map<Place, Json>()
  private readonly extents = new Map<Place, Extent>()

  /** If the value has no cycle and takes at most `roomForRepeats` written out, its plain objects are all repeated. */
  constructor(
    private readonly plan: Plan,
    private readonly roomForRepeats: number,
  ) {
    this.json = this.member(plan.root)
  }

  private member(member: Member, parent?: Place, group?: Group, index?: number): Json {
    if (!(member instanceof Outline)) return member
    const { homes, depth, root } = this.plan
    const home = homes.get(member)
    if (!home) return closed(member)
    if (!parent || (home.parent === parent && home.group === group && home.index === index)) return this.build(home)
    let up = 1
    for (let at: Place | undefined = parent; at; at = at.parent, up++) if (at === home) return { $js: 'cycle', up }
    if (parent.level >= depth && member.size) return closed(member)
    const { bytes, height, hasLargeInstance } = this.extentOf(home)
    if (!member.size || parent.level + height < depth) {
      if (bytes <= SMALL_BYTES) return this.build(home)
      if (!hasLargeInstance && this.extentOf(homes.get(root as Outline) as Place).bytes <= this.roomForRepeats) {
        this.hasRepeats = true
        return this.build(home)
      }
    }
    return { $js: 'ref', path: pathTo(home) }
  }

  private build(place: Place): Json {
    let json = this.built.get(place)
    if (json === undefined) {
      const { template, kind, name } = place.outline
      json =
        template instanceof Group ? this.group(place, template) : fill(template, (group) => this.group(place, group))
      // `[User … 3 more fields]` says all that `User [Object … 3 more fields]` would.
      const inner = kind === 'standIn' && ((json as JsonObject).value as JsonObject | null)
      if (inner && inner.$js === 'cut' && inner.name) json = { ...inner, name }
      this.built.set(place, json)
    }
    return json
  }

  private group(place: Place, group: Group): Json {
    const { kind, keys, size } = group
    const shown = place.shown[place.outline.groups.indexOf(group)]
    const members = shown.map((member, index) => this.member(member, place, group, index))
    if (kind === 'one') return members[0]
    if (kind === 'fields') return fieldsOf(keys as string[], members, size)
    if (kind === 'entries') {
      const pairs: Json[] = []
      for (let at = 1; at < members.length; at += 2) pairs.push([members[at - 1], members[at]])
      return withRest(pairs, size - pairs.length)
    }
    // Where the room ended, a run of closed rows says no more than their number.
    const isClosed = (member: Member): boolean => member instanceof Outline && !this.plan.homes.has(member)
    while (this.plan.isCut && members.length > 1 && isClosed(shown[members.length - 1])) members.pop()
    const last = members.length - 1
    const holes = (members[last] as JsonObject | undefined)?.$js === 'holes' && (members[last] as JsonObject).count
    return withRest(members, size - ((keys[last] as number | undefined) ?? last) - ((holes as number) || 1))
  }

  private extentOf(place: Place, steps = 0): Extent {
    const known = this.extents.get(place)
    if (known || steps > MAX_HEIGHT) return known ?? ENDLESS
    // Whatever meets this object again before it is done lies on a cycle.
    this.extents.set(place, ENDLESS)
    const { template, groups, isInstance, kind } = place.outline
    const extent: Extent = { bytes: roughSize(template) + '{}'.length, height: 0 }
    for (const [at, members] of place.shown.entries()) {
      for (const [index, member] of members.entries()) {
        const home = member instanceof Outline && this.plan.homes.get(member)
        const inner = home ? this.extentOf(home, steps + 1) : { bytes: roughSize(member) - 1, height: -1 }
        extent.bytes += inner.bytes + keySize(groups[at], index)
        extent.height = Math.max(extent.height, inner.height + 1)
        extent.hasLargeInstance ||= inner.hasLargeInstance
      }
    }
    extent.hasLargeInstance ||= (isInstance || kind === 'Error') && extent.bytes > SMALL_BYTES
    this.extents.set(place, extent)
    return extent
  }
}

function closed({ name, size, unit }: Outline): Json {
  return cut(size || 1, unit, { name })
}

function withRest(items: Json[], more: number): Json {
  if (more > 0) items.push(cut(more, 'items'))
  return items
}

function fieldsOf(names: string[], members: Json[], size: number): Json {
  const fields: Record<string, Json> = {}
  for (const [index, value] of members.entries()) {
    let name = names[index]
    // Two symbols can have one description, and two keys can be the same once they are masked.
    while (Object.hasOwn(fields, name)) name += ' '
    setField(fields, name, value)
  }
  if (members.length < size) fields['$js:…'] = cut(size - members.length, 'fields')
  return fields
}

/** An assignment that also works for the key `__proto__`. */
export function setField(fields: Record<string, Json>, name: string, value: Json): void {
  if (name === '__proto__') Object.defineProperty(fields, name, { value, enumerable: true, writable: true })
  else fields[name] = value
}

/** The way from the top of the value to `place`, as a program would write it. */
function pathTo(place: Place): string {
  let path = ''
  for (let at = place; at.parent; at = at.parent) path = stepTo(at.group as Group, at.index) + path
  return path
}

function stepTo({ kind, keys, members }: Group, index: number): string {
  if (kind === 'items') return `[${keys[index] ?? index}]`
  if (kind === 'entries') {
    const key = members[index - 1]
    if (index % 2 && typeof key !== 'object' && roughSize(key) < SMALL_BYTES) return `.get(${JSON.stringify(key)})`
    return `.${index % 2 ? 'values' : 'keys'}()[${index >> 1}]`
  }
  const key = keys[index] as string | undefined
  // What `toJSON` returned has no key of its own.
  if (key === undefined) return ''
  if (key.startsWith('$js:')) return `[${key.slice('$js:'.length)}]`
  return /^[a-z_$][\w$]*$/i.test(key) ? `.${unescapeKey(key)}` : `[${JSON.stringify(unescapeKey(key))}]`
}
