// Chooses what is shown of a value. It goes level by level, so each object opens where it is nearest the top,
// the deepest members are the ones that miss out, and the work grows with the objects and not with the paths.
import { fits, jsonSize, startOf } from '../../record/limits.js'
import type { Group } from '../groups.js'
import type { Member } from '../reader.js'
import { cut, type Fields } from '../tags.js'
import type { Machinery } from './machinery.js'
import { Outline, type Outliner, type Place } from './outline.js'

const SEPARATOR_BYTES = ', '.length
// A shorter string takes less than the marker of its cut would.
const MIN_CUT_TEXT = 48
// An outline takes far more memory than the JSON of a tiny object, so their number has a limit of its own.
const ROOM_PER_OBJECT = 40
const MIN_OBJECTS = 20_000
// A string leaves this much to each of the next few members, so that it does not push out the small ones behind it.
const NEIGHBOUR_BYTES = 48
const MAX_NEIGHBOURS = 10
// A long list is read in turns, with the members of its rows in between. If the room ends, the first rows are then whole.
// Each turn has one item for this many bytes of the room that is left.
const BYTES_PER_ITEM_OF_A_TURN = 512
const MIN_TURN = { items: 16, entries: 32, fields: 200, one: 1 }
const NO_GROUPS: readonly Group[] = []

/** About the bytes that a member takes, without the objects in it. It errs on the low side. */
export function roughSize(member: unknown): number {
  if (member instanceof Outline || member === undefined) return 0
  if (typeof member !== 'object' || !member) return `${member}`.length + SEPARATOR_BYTES
  const tag = member as Fields
  // Its name is only written if there is room to spare.
  if (tag.$js === 'standIn') return roughSize(tag.value)
  let size = 0
  for (const key of Object.keys(tag)) if (key !== '$js') size += roughSize(tag[key])
  return size
}

export class Plan {
  readonly root: Member
  /** Whether something is missing for lack of room. */
  isCut = false
  private objectsLeft: number
  private queue: Place[] = []
  /** The places of what may be machinery. They get their turn when all others are done. */
  private readonly deferred: Place[] = []
  private readonly machinery: Machinery | undefined

  /** `room` is spent by estimate, so the caller has to measure the result. */
  constructor(
    root: Member,
    private readonly reader: Outliner,
    public room: number,
    readonly depth: number,
  ) {
    this.machinery = reader.platform.machinery?.(reader.limits)
    this.objectsLeft = Math.max(room / ROOM_PER_OBJECT, MIN_OBJECTS)
    this.root = this.pay(root, 0)
    if (root instanceof Outline) this.queue.push(placeOf(root, undefined, 'one', undefined, this, 'root'))
    // Both loops also reach the places that are added while they run.
    for (const place of this.queue) this.visit(place)
    this.queue = this.deferred
    for (const place of this.deferred) this.visit(place, this.machinery)
  }

  private visit(place: Place, machinery?: Machinery): void {
    const { outline } = place
    const { home } = outline
    if (home && home !== place) return
    if (this.room < 0 || this.objectsLeft < 0) {
      this.isCut = true
      return
    }
    const isTooDeep =
      !home &&
      (place.level > this.depth ||
        place.instances > this.reader.limits.instanceDepth ||
        machinery?.admits(place) === false)
    if (isTooDeep && outline.size) return
    if (!home) {
      outline.home = place
      outline.bytes = roughSize(outline.json)
      this.room -= outline.bytes
    }
    this.reader.level = place.level + 1
    // An object that is never closed, such as a function or a date, goes without its fields when it lies too deep.
    const unfinished = outline.groups.filter(
      (group) => !(isTooDeep && group.kind === 'fields') && this.readTurn(place, group),
    )
    if (unfinished.length) this.queue.push(place)
    // Groups take most of an outline's memory, and the assembly only needs those that may end in a mark.
    else if (
      outline.groups.every(
        ({ kind, count, size }) => count === size && kind !== 'entries' && (kind !== 'items' || !outline.places),
      )
    )
      outline.groups = NO_GROUPS
  }

  /** Adds members to `group`. Returns whether it needs another turn. */
  private readTurn(place: Place, group: Group): boolean {
    const { kind } = group
    const { outline } = place
    const room = Math.min(this.room, this.objectsLeft * ROOM_PER_OBJECT)
    const end = group.count + Math.max(MIN_TURN[kind], room / BYTES_PER_ITEM_OF_A_TURN)
    while (!group.isStopped) {
      const index = group.count
      // A tag needs its single values, and a key its value.
      const isNeeded = kind === 'one' || (kind === 'entries' && index % 2 === 1)
      if (!isNeeded && index >= end) return true
      this.reader.roomLeft = this.room
      const member = group.read(this.reader)
      if (member === undefined) break
      const keyBytes = kind === 'fields' ? (group.key as string).length + '"":'.length : 0
      if (!isNeeded && (keyBytes > this.room || this.objectsLeft < 0)) {
        this.isCut = group.isStopped = true
        break
      }
      this.room -= keyBytes
      const shown = this.pay(member, group.size - index - 1)
      const slot = group.add(shown)
      outline.bytes += keyBytes + (member instanceof Outline ? 0 : roughSize(shown) - 1)
      let next: Place | undefined
      if (member instanceof Outline) {
        const inner = placeOf(member, place, kind, group.key, group.holder, slot)
        if (outline.places) outline.places.push(inner)
        else outline.places = [inner]
        if (!member.home) next = inner
      }
      const isDeferred = this.machinery?.defers(member, group.key, place, next)
      if (next) (isDeferred ? this.deferred : this.queue).push(next)
    }
    return false
  }

  /** Takes the member's bytes from the room. A string that does not fit is cut to half of what is left. */
  private pay(member: Member, neighbours: number): Member {
    const spared = Math.min(Math.max(neighbours, 0), MAX_NEIGHBOURS) * NEIGHBOUR_BYTES
    // Of a string that is far too long, redaction gives only the start.
    const start = (member as Fields | null)?.$js === 'cut' ? (member as Fields) : undefined
    const whole = start?.text ?? member
    if (typeof whole !== 'string' || (!start && (whole.length < MIN_CUT_TEXT || fits(whole, this.room - spared)))) {
      if (member instanceof Outline) this.objectsLeft--
      this.room -= member instanceof Outline ? '[],'.length : roughSize(member) - 1
      return member
    }
    const text = startOf(whole, this.room / 2)
    this.room -= jsonSize(text)
    this.isCut = true
    return cut(whole.length - text.length + ((start?.more as number) ?? 0), 'characters', { text })
  }
}

function placeOf(
  outline: Outline,
  parent: Place | undefined,
  kind: Place['kind'],
  key: Place['key'],
  holder: object,
  slot: Place['slot'],
): Place {
  const instances = (parent?.instances ?? 0) + Number(outline.isInstance)
  return { outline, parent, kind, key, holder, slot, level: parent ? parent.level + 1 : 0, instances }
}
