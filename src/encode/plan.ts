// Chooses what is shown of a value. It goes level by level, so each object opens where it is nearest the top,
// the deepest members are the ones that miss out, and the work grows with the objects and not with the paths.
import { fits, jsonSize, startOf } from '../record/limits.js'
import { cut, Group, type Member, Outline, type Template } from './outline.js'
import type { Reader } from './reader.js'

/** Where an object was met. */
export interface Place {
  outline: Outline
  parent: Place | undefined
  /** Which member of which of the parent's groups it is. */
  group: Group | undefined
  index: number
  level: number
  /** The class instances on the way here, this one included. */
  instances: number
  /** For each group, the members that are shown. Empty until the object is opened here. */
  shown: Member[][]
}

/** Closes some objects early. Those that it defers are offered to it again when all others are done. */
export interface Pruner {
  /** Is told of each member that will be shown. `place` is given if that is an object which is not open yet. */
  defers(member: Member, key: string | number | undefined, parent: Place, place?: Place): boolean
  admits(place: Place): boolean
}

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

/** About the bytes that a member takes, without the objects in it. It errs on the low side. */
export function roughSize(member: Member | Group | Template | undefined): number {
  if (member instanceof Outline || member instanceof Group || member === undefined) return 0
  if (typeof member !== 'object' || !member) return `${member}`.length + SEPARATOR_BYTES
  // Its name is only written if there is room to spare.
  if ((member as Template).$js === 'standIn') return roughSize((member as Template).value)
  let size = 0
  for (const key of Object.keys(member)) if (key !== '$js') size += roughSize((member as Template)[key])
  return size
}

/** About the bytes of a member's key. */
export function keySize({ kind, keys }: Group, index: number): number {
  return kind === 'fields' ? (keys[index] as string).length + '"":'.length : 0
}

export class Plan {
  /** The place at which each object is open. */
  readonly homes = new Map<Outline, Place>()
  readonly root: Member
  /** Whether something is missing for lack of room. */
  isCut = false
  private objectsLeft: number
  private queue: Place[] = []
  private readonly deferred: Place[] = []

  /** `room` is spent by estimate, so the caller has to measure the result. */
  constructor(
    root: Member,
    private readonly reader: Reader,
    public room: number,
    readonly depth: number,
    private readonly pruner?: Pruner,
  ) {
    this.objectsLeft = Math.max(room / ROOM_PER_OBJECT, MIN_OBJECTS)
    this.root = this.pay(root, 0)
    if (root instanceof Outline) this.queue.push(placeOf(root))
    // Both loops also reach the places that are added while they run.
    for (const place of this.queue) this.visit(place)
    this.queue = this.deferred
    for (const place of this.deferred) this.visit(place, pruner)
  }

  private visit(place: Place, pruner?: Pruner): void {
    const { outline } = place
    const home = this.homes.get(outline)
    if (home && home !== place) return
    if (this.room < 0 || this.objectsLeft < 0) {
      this.isCut = true
      return
    }
    const isTooDeep =
      !home &&
      (place.level > this.depth ||
        place.instances > this.reader.limits.instanceDepth ||
        pruner?.admits(place) === false)
    if (isTooDeep && outline.size) return
    if (!home) {
      this.homes.set(outline, place)
      this.room -= roughSize(outline.template)
      place.shown = outline.groups.map(() => [])
    }
    this.reader.level = place.level + 1
    // An object that is never closed, such as a function or a date, goes without its fields when it lies too deep.
    const unfinished = outline.groups.filter(
      (group, at) => !(isTooDeep && group.kind === 'fields') && this.readTurn(place, group, place.shown[at]),
    )
    if (unfinished.length) this.queue.push(place)
  }

  /** Adds members of `group` to `shown`. Returns whether it needs another turn. */
  private readTurn(place: Place, group: Group, shown: Member[]): boolean {
    const { kind } = group
    const room = Math.min(this.room, this.objectsLeft * ROOM_PER_OBJECT)
    const end = shown.length + Math.max(MIN_TURN[kind], room / BYTES_PER_ITEM_OF_A_TURN)
    for (let index = shown.length; ; index++) {
      // A tag needs its single values, and a key its value.
      const isNeeded = kind === 'one' || (kind === 'entries' && index % 2 === 1)
      if (!isNeeded && index >= end) return true
      const member = group.at(index)
      if (member === undefined) return false
      const keyBytes = keySize(group, index)
      if (!isNeeded && (keyBytes > this.room || this.objectsLeft < 0)) {
        this.isCut = true
        return false
      }
      this.room -= keyBytes
      shown.push(this.pay(member, group.size - index - 1))
      const next =
        member instanceof Outline && !this.homes.has(member) ? placeOf(member, place, group, index) : undefined
      const isDeferred = this.pruner?.defers(member, group.keys[index], place, next)
      if (next) (isDeferred ? this.deferred : this.queue).push(next)
    }
  }

  /** Takes the member's bytes from the room. A string that does not fit is cut to half of what is left. */
  private pay(member: Member, neighbours: number): Member {
    const spared = Math.min(Math.max(neighbours, 0), MAX_NEIGHBOURS) * NEIGHBOUR_BYTES
    if (typeof member !== 'string' || member.length < MIN_CUT_TEXT || fits(member, this.room - spared)) {
      if (member instanceof Outline) this.objectsLeft--
      this.room -= member instanceof Outline ? '[],'.length : roughSize(member) - 1
      return member
    }
    const text = startOf(member, this.room / 2)
    this.room -= jsonSize(text)
    this.isCut = true
    return cut(member.length - text.length, 'characters', { text })
  }
}

function placeOf(outline: Outline, parent?: Place, group?: Group, index = 0): Place {
  const instances = (parent?.instances ?? 0) + Number(outline.isInstance)
  return { outline, parent, group, index, level: parent ? parent.level + 1 : 0, instances, shown: [] }
}
