import { type Limits, sizeOf } from '../record/limits.js'
import type { Json, StandIn } from '../record/record.js'
import { detachStandIns, type Found, NO_STAND_INS, sizeOfStandIns } from '../record/stand-ins.js'
import { readFields } from './kinds/objects.js'
import { Outcomes } from './outcomes.js'
import { Assembly } from './plan/assembly.js'
import { Outliner } from './plan/outline.js'
import { Plan } from './plan/plan.js'
import type { Platform, Space } from './reader.js'
import { withoutRows } from './row.js'
import { Walk } from './walk.js'

/** One value of a record. */
export interface Encoded {
  /** As the record holds it. */
  json: Json
  /** As it is displayed: with a `standIn` tag around each value that stands for an object of a class. */
  shown: Json
  standIns: readonly Found[]
  /** The bytes that `json` and `standIns` add to the line, at most. */
  size: number
}

// A plan holds some room back, so the first one gets more than there is: what fits is then whole.
const FIRST_PLAN_EXTRA_BYTES = 1024
// Each further plan aims this far below the room, so that few are needed.
const RETRY_FACTOR = 0.92
const NO_SPACE: Space = { room: 0, leastRoom: 0 }

/** What a plan that did not fit tells the next one. */
interface Retry {
  budget: number
}

/** Encodes the values of one record, within the limits and with redaction. */
export class Encoder {
  readonly outcomes: Outcomes
  readonly walk: Walk

  /** `outcomes` is given if another encoder reads values for the same record. */
  constructor(limits: Limits, platform: Platform = {}, outcomes?: Outcomes) {
    this.outcomes = outcomes ?? new Outcomes()
    this.walk = new Walk(limits, platform, this.outcomes, NO_SPACE)
    if (outcomes) this.walk.share()
  }

  /**
   * `path` is the value's place in the record. The result is only larger than `room` if not even a marker fits.
   * A context shows its fields, whatever they are named.
   */
  encode(value: unknown, room: number | Space, path: StandIn['path'], depth = this.walk.limits.depth): Encoded {
    this.walk.space = typeof room === 'number' ? { room, leastRoom: 0 } : room
    return this.copy(value, path, depth) ?? this.plan(value, path, depth)
  }

  /** Returns undefined if the value is no tree, or does not fit. */
  private copy(value: unknown, path: StandIn['path'], depth: number): Encoded | undefined {
    const { walk } = this
    walk.keepsRows = walk.space.isForLine === true
    const copy = walk.copy(value, depth, path[0] === 'context' ? readFields : undefined)
    if (walk.hasGivenWay) return undefined
    const { space, mostBytes } = walk
    if (walk.standIns === 0 && mostBytes <= space.leastRoom)
      return { json: copy, shown: copy, standIns: NO_STAND_INS, size: mostBytes }
    const shown = walk.keepsRows ? withoutRows(copy) : copy
    const standIns: Found[] = []
    const json = walk.standIns ? detachStandIns(shown, [...path], standIns) : shown
    // No path is longer than the value that it leads through.
    const size = mostBytes * (standIns.length + 1) * 2
    if (size <= space.leastRoom) return { json, shown, standIns, size }
    const { room } = space
    const encoded = measured(json, shown, standIns, room)
    if (encoded.size <= room) return encoded
    walk.share()
    return undefined
  }

  private plan(value: unknown, path: StandIn['path'], depth: number): Encoded {
    const { room } = this.walk.space
    let result: Encoded | Retry = { budget: room + FIRST_PLAN_EXTRA_BYTES }
    for (let isFirst = true; 'budget' in result; isFirst = false)
      result = this.planWithin(result.budget, isFirst, value, path, depth, room)
    return result
  }

  /** Nothing of a plan that did not fit outlives this call, so two never take memory at once. */
  private planWithin(
    budget: number,
    mayRepeat: boolean,
    value: unknown,
    path: StandIn['path'],
    depth: number,
    room: number,
  ): Encoded | Retry {
    const reader = new Outliner(this.walk.limits, this.walk.platform, this.outcomes, { room, leastRoom: room })
    reader.roomLeft = budget
    const root = path[0] === 'context' ? readFields(value as object, reader) : reader.take(value)
    const plan = new Plan(root, reader, budget, depth)
    const { json: shown, hasRepeats } = new Assembly(plan, mayRepeat && !plan.isCut ? budget : -1)
    const standIns: Found[] = []
    const json = detachStandIns(shown, [...path], standIns)
    const encoded = measured(json, shown, standIns, plan.isCut ? -1 : room)
    if (encoded.size <= room || budget < 0) return encoded
    // Showing each object once may be enough. If that was so already, the next plan gets less than this one used.
    if (hasRepeats) return { budget }
    return { budget: (Math.min(budget - plan.room, budget) * RETRY_FACTOR * room) / encoded.size - 1 }
  }
}

/** Data that fits in `room` is not cut for the sake of its class names: their list is shortened instead. */
function measured(json: Json, shown: Json, standIns: Found[], room: number): Encoded {
  const jsonSize = sizeOf(json)
  let size = jsonSize + sizeOfStandIns(standIns)
  while (size > room && jsonSize <= room) {
    // Taking one out at a time, and measuring all again, would take quadratic time.
    for (let excess = size - room; excess > 0 && standIns.length; )
      excess -= sizeOf(standIns.pop() as unknown as Json) + 1
    size = jsonSize + sizeOfStandIns(standIns)
  }
  return { json, shown, standIns, size }
}

/** Makes encoders for a host that knows only the language's own kinds of object. */
export function createDescriber(): (limits: Limits) => Encoder {
  return (limits) => new Encoder(limits)
}
