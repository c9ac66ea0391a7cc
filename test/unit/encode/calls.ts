// Makes the entries of log calls, and encodes them as Node does.
import type { Encoding } from '../../../src/encode/encoding.js'
import type { Entry } from '../../../src/encode/entry.js'
import { describeInNode } from '../../../src/encode/kinds/node.js'
import { Outcomes } from '../../../src/encode/outcomes.js'
import { Outliner } from '../../../src/encode/plan/outline.js'
import { snapshot } from '../../../src/encode/snapshot.js'
import type { Limits } from '../../../src/record/limits.js'
import type { DebugRecord, Json } from '../../../src/record/record.js'
import { withStandIns } from '../../../src/record/stand-ins.js'
import { showInText } from '../../../src/render/message.js'

export const LIMITS: Limits = { depth: 64, instanceDepth: 4, maxBytes: 4 << 20, maxBinary: 256 }

export const encoding: Encoding = { source: () => ({ pid: 1, hostname: 'h' }), describe: describeInNode, showInText }

export function entryOf(fields: Partial<Entry>, limits?: Partial<Limits>, formatters = {}): Entry {
  const origin = { namespace: 'app', limits: { ...LIMITS, ...limits }, logger: {}, formatters: () => formatters }
  const absent = { caller: undefined, context: undefined, parts: undefined, caption: undefined, formatted: undefined }
  return { origin, time: 1_766_318_400_000, diff: 0, value: undefined, ...absent, ...fields }
}

export const recordOf = (fields: Partial<Entry>, limits?: Partial<Limits>): DebugRecord =>
  snapshot(encoding, entryOf(fields, limits))

export const recordLine = (entry: Entry): string => `${JSON.stringify(snapshot(encoding, entry))}\n`

export const outliner = (limits: Limits, room: number): Outliner =>
  new Outliner(limits, {}, new Outcomes(), { room, leastRoom: room })

export const encoded = (value: unknown, limits?: Partial<Limits>): Json | undefined => recordOf({ value }, limits).value

/** How a value reads, on one line. */
export const shown = (value: unknown, limits?: Partial<Limits>): string =>
  showInText(withStandIns(recordOf({ value }, limits)).value as Json, true)

export const times = <Item>(length: number, make: (index: number) => Item): Item[] =>
  Array.from({ length }, (_, index) => make(index))

/** Makes instances with the given fields. */
export class Model {
  constructor(fields: object) {
    Object.assign(this, fields)
  }
}
