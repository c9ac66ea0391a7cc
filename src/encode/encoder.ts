import { type Limits, sizeOf } from '../record/limits.js'
import type { Json, JsonObject, StandIn } from '../record/record.js'
import { Assembly } from './assembly.js'
import { outlineFields, outlineObject, type PlatformKinds } from './kinds.js'
import { Plan, type Pruner } from './plan.js'
import { type Outcomes, Reader } from './reader.js'

/** One value of a record. */
export interface Encoded {
  /** As the record holds it. */
  json: Json
  /** As it is displayed: with a `standIn` tag around each value that stands for an object of a class. */
  shown: Json
  standIns: StandIn[]
  /** The bytes that `json` and `standIns` add to the line, at most. */
  size: number
}

/** What only a platform knows about values. */
export interface Platform extends PlatformKinds {
  createPruner?(limits: Limits): Pruner | undefined
}

// A plan holds some room back, so the first one gets more than there is: what fits is then whole.
const FIRST_PLAN_EXTRA_BYTES = 1024
// Each further plan aims this far below the room, so that few are needed.
const RETRY_FACTOR = 0.92
const STAND_INS_FIELD_BYTES = ',"standIns":'.length

/** Encodes the values of one record, within the limits and with redaction. */
export class Encoder {
  private ownReader: Reader | undefined

  constructor(
    readonly limits: Limits,
    private readonly platform: Platform = {},
    private readonly outcomes?: Outcomes,
  ) {}

  protected get reader(): Reader {
    this.ownReader ??= new Reader(
      this.limits,
      (value, reader) => outlineObject(value, reader, this.platform),
      this.outcomes,
    )
    return this.ownReader
  }

  /**
   * `path` is the value's place in the record. The result is only larger than `room` if not even a marker fits.
   * A context shows its fields, whatever they are named.
   */
  encode(value: unknown, room: number, path: StandIn['path'], depth = this.limits.depth): Encoded {
    const { reader } = this
    reader.level = 0
    reader.room = room
    const root =
      path[0] === 'context'
        ? outlineFields(reader.fields(value as object, reader.keys(value as object)), 'Object')
        : reader.take(value)
    let budget = room + FIRST_PLAN_EXTRA_BYTES
    for (let roomForRepeats = budget; ; roomForRepeats = -1) {
      const plan = new Plan(root, reader, budget, depth, this.platform.createPruner?.(this.limits))
      const { json: shown, hasRepeats } = new Assembly(plan, plan.isCut ? -1 : roomForRepeats)
      const standIns: StandIn[] = []
      const json = detachStandIns(shown, [...path], standIns)
      const jsonSize = sizeOf(json)
      let size = jsonSize + (standIns.length && STAND_INS_FIELD_BYTES + sizeOf(standIns as unknown as Json))
      // Data that fits is not cut for the sake of its class names.
      while (size > room && jsonSize <= room && !plan.isCut) {
        size -= sizeOf(standIns.pop() as unknown as Json) + 1
        if (!standIns.length) size = jsonSize
      }
      if (size <= room || budget < 0) return { json, shown, standIns, size }
      // Showing each object once may be enough. If that was so already, the next plan gets less than this one used.
      if (!hasRepeats) budget = (Math.min(budget - plan.room, budget) * RETRY_FACTOR * room) / size - 1
    }
  }
}

/** `json` without its `standIn` tags, which are listed in `found`. Parts that have none are not copied. */
function detachStandIns(json: Json, path: (string | number)[], found: StandIn[]): Json {
  if (typeof json !== 'object' || !json) return json
  const { $js, name, value, written } = json as JsonObject
  if ($js === 'standIn') {
    const plain = written === undefined ? detachStandIns(value as Json, path, found) : written
    found.push({ path: [...path], name: name as string, ...(written !== undefined && { shown: value }) })
    return plain
  }
  const isList = Array.isArray(json)
  let copy: Record<string | number, Json> | undefined
  for (const key of isList ? json.keys() : Object.keys(json)) {
    const member = (json as Record<string | number, Json>)[key]
    if (typeof member !== 'object') continue
    path.push(key)
    const plain = detachStandIns(member, path, found)
    path.pop()
    if (plain === member) continue
    copy ??= (isList ? [...json] : { ...json }) as Record<string | number, Json>
    copy[key] = plain
  }
  return copy ?? json
}

/** Makes encoders for a host that knows only the language's own kinds of object. */
export function createDescriber(): (limits: Limits) => Encoder {
  return (limits) => new Encoder(limits)
}
