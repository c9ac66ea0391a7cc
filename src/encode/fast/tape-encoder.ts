import { escapeKey } from '../../record/keys.js'
import { type Limits, sizeOf } from '../../record/limits.js'
import type { Json, StandIn } from '../../record/record.js'
import { setField } from '../assembly.js'
import { type Encoded, Encoder, type Platform } from '../encoder.js'
import { ENTRY } from './constants.js'
import { CLOSE_ARRAY, CLOSE_OBJECT, leafOf, OPEN_ARRAY, OPEN_OBJECT, type Tape, TapedDate } from './tape.js'

const NEGLIGIBLE_SHARE = 1 / 1000

/**
 * Copies plain data from a tape, and leaves all else to the general encoder, along with what the getters gave so far.
 * Every record in Node starts on a tape, so the program's code runs in the same order whichever transports are on.
 */
export class TapeEncoder extends Encoder {
  /** The slot of the next value. A `RecordWriter` may have put it on the tape already. */
  private next = 0
  /** The slots and the objects that the reader has been told of. */
  private replayedSlots = 0
  private replayedObjects = 0

  constructor(
    limits: Limits,
    platform: Platform,
    private readonly tape: Tape,
  ) {
    super(limits, platform)
  }

  override encode(value: unknown, room: number, path: StandIn['path'], depth = this.limits.depth): Encoded {
    const { tape } = this
    if (this.next < tape.length || tape.add(value, this.limits, depth)) {
      const json = this.copy()
      // Measuring costs as much as copying. Only a context needs it when small: it decides what fits behind it.
      const size = path[0] !== 'context' && tape.mostBytes < room * NEGLIGIBLE_SHARE ? tape.mostBytes : sizeOf(json)
      if (size <= room) return { json, shown: json, standIns: [], size }
    }
    this.replay()
    return super.encode(value, room, path, depth)
  }

  private copy(): Json {
    const { slots } = this.tape
    const value = slots[this.next + 1]
    this.next += ENTRY
    if (value === OPEN_ARRAY) {
      const items: Json[] = []
      while (slots[this.next + 1] !== CLOSE_ARRAY) items.push(this.copy())
      this.next += ENTRY
      return items
    }
    if (value !== OPEN_OBJECT) return leafOf(value)
    const fields: Record<string, Json> = {}
    while (slots[this.next + 1] !== CLOSE_OBJECT) setField(fields, escapeKey(slots[this.next] as string), this.copy())
    this.next += ENTRY
    return fields
  }

  /** Tells the reader of every member that the tape has read, so that no getter runs again. */
  private replay(): void {
    const { slots, objects, length, stoppedAt, threw } = this.tape
    const end = stoppedAt ?? length
    const open: { holder: object; index: number }[] = []
    for (let at = this.replayedSlots; at < end; at += ENTRY) {
      const slot = slots[at + 1]
      if (slot === CLOSE_OBJECT || slot === CLOSE_ARRAY) {
        open.pop()
        continue
      }
      const opens = slot === OPEN_OBJECT || slot === OPEN_ARRAY
      const isLast = at + ENTRY === stoppedAt
      const value = opens ? objects[this.replayedObjects++] : TapedDate.is(slot) ? slot.date : slot
      const get = (): unknown => {
        if (isLast && threw) throw value
        return value
      }
      const parent = open.at(-1)
      if (parent)
        this.reader.attempt(() => this.reader.read(parent.holder, (slots[at] as string) ?? parent.index++, get))
      if (opens) open.push({ holder: value as object, index: 0 })
    }
    this.replayedSlots = end
  }
}
