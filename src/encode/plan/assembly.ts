// Finishes the JSON that a plan has chosen: decides what stands where an object is met again, and marks what is missing.
import { unescapeKey } from '../../record/keys.js'
import type { Json, JsonObject } from '../../record/record.js'
import type { Group } from '../groups.js'
import { cut, type Fields } from '../tags.js'
import { Outline, type Place } from './outline.js'
import { type Plan, roughSize } from './plan.js'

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
const CLOSED: Extent = { bytes: -1, height: -1 }

export class Assembly {
  /** Whether a large object was written more than once. */
  hasRepeats = false
  readonly json: Json
  private readonly built = new Map<Outline, Json>()
  private readonly extents = new Map<Outline, Extent>()

  /** If the value has no cycle and takes at most `roomForRepeats` written out, its plain objects are all repeated. */
  constructor(
    private readonly plan: Plan,
    private readonly roomForRepeats: number,
  ) {
    const { root } = plan
    this.json = root instanceof Outline ? (root.home ? this.build(root) : closed(root)) : root
  }

  private member(place: Place): Json {
    const { outline } = place
    const { home } = outline
    if (!home) return closed(outline)
    if (home === place) return this.build(outline)
    const { depth, root } = this.plan
    let up = 1
    for (let at = place.parent; at; at = at.parent, up++) if (at === home) return { $js: 'cycle', up }
    if (place.level > depth && outline.size) return closed(outline)
    const { bytes, height, hasLargeInstance } = this.extentOf(outline)
    if (!outline.size || place.level + height <= depth) {
      if (bytes <= SMALL_BYTES) return this.build(outline)
      if (!hasLargeInstance && this.extentOf(root as Outline).bytes <= this.roomForRepeats) {
        this.hasRepeats = true
        return this.build(outline)
      }
    }
    return { $js: 'ref', path: pathTo(home) }
  }

  private build(outline: Outline): Json {
    const { groups, places, kind, name } = outline
    const tag = outline.json as Fields
    if (!groups.length && !places && kind !== 'standIn') return tag as Json
    let json = this.built.get(outline)
    if (json !== undefined) return json
    for (const group of groups) this.markRest(group)
    for (const place of places ?? []) {
      const holder = place.holder as Fields
      if (holder[place.slot] === place.outline) holder[place.slot] = this.member(place)
    }
    json = tag as Json
    if (kind === 'standIn') {
      const inner = tag.value as JsonObject | null
      // `[User … 3 more fields]` says all that `User [Object … 3 more fields]` would.
      if (tag.name && inner?.$js === 'cut' && inner.name) json = { ...inner, name }
      else if (!tag.name && !tag.unshown) json = inner
    }
    this.built.set(outline, json)
    return json
  }

  private markRest(group: Group): void {
    const { json } = group
    // Where the room ended, a run of closed rows says no more than their number.
    if (this.plan.isCut && Array.isArray(json))
      while (json.length > 1 && json.at(-1) instanceof Outline && !json.at(-1).home) json.pop()
    group.markRest()
  }

  private extentOf(outline: Outline, steps = 0): Extent {
    const known = this.extents.get(outline)
    if (known || steps > MAX_HEIGHT) return known ?? ENDLESS
    // Whatever meets this object again before it is done lies on a cycle.
    this.extents.set(outline, ENDLESS)
    const extent: Extent = { bytes: outline.bytes + '{}'.length, height: 0 }
    for (const { outline: member } of outline.places ?? []) {
      const inner = member.home ? this.extentOf(member, steps + 1) : CLOSED
      extent.bytes += inner.bytes
      extent.height = Math.max(extent.height, inner.height + 1)
      extent.hasLargeInstance ||= inner.hasLargeInstance
    }
    extent.hasLargeInstance ||= (outline.isInstance || outline.kind === 'Error') && extent.bytes > SMALL_BYTES
    this.extents.set(outline, extent)
    return extent
  }
}

function closed({ name, size, unit }: Outline): Json {
  return cut(size || 1, unit, { name })
}

/** The way from the top of the value to `place`, as a program would write it. */
function pathTo(place: Place): string {
  let path = ''
  for (let at = place; at.parent; at = at.parent) path = stepTo(at) + path
  return path
}

function stepTo({ kind, key, holder }: Place): string {
  if (kind === 'items') return `[${key}]`
  if (kind === 'entries') {
    const index = key as number
    const [name] = holder as unknown[]
    if (index % 2 && typeof name !== 'object' && roughSize(name) < SMALL_BYTES) return `.get(${JSON.stringify(name)})`
    return `.${index % 2 ? 'values' : 'keys'}()[${index >> 1}]`
  }
  // What `toJSON` returned has no key of its own.
  if (typeof key !== 'string') return ''
  if (key.startsWith('$js:')) return `[${key.slice('$js:'.length)}]`
  return /^[a-z_$][\w$]*$/i.test(key) ? `.${unescapeKey(key)}` : `[${JSON.stringify(unescapeKey(key))}]`
}
