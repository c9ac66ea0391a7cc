// Records and values for the renderers' tests.
import fc from 'fast-check'
import type { DebugRecord, Json } from '../../../src/record/record.js'
import { showInText } from '../../../src/render/pieces.js'

export const TIME = Date.UTC(2026, 0, 2, 3, 4, 5, 6)

export function record(fields: Partial<DebugRecord>): DebugRecord {
  return { level: 20, time: TIME, pid: 1, hostname: 'host', namespace: 'app', diff: 0, ...fields }
}

/** A part of a text call: text, or a value and the directive that shows it. */
export type Part = string | readonly [value: Json, style: 'o' | 'O']

/** The fields of a text call that is made of `parts`. */
export function message(...parts: Part[]): Required<Pick<DebugRecord, 'msg' | 'args' | 'argsAt'>> {
  let msg = ''
  const args: Json[] = []
  const argsAt: [number, number, 'o' | 'O'][] = []
  for (const part of parts) {
    const start = msg.length
    msg += typeof part === 'string' ? part : showInText(part[0], part[1] === 'o')
    if (typeof part === 'string') continue
    args.push(part[0])
    argsAt.push([start, msg.length, part[1]])
  }
  return { msg, args, argsAt }
}

export function times<Item>(length: number, make: (index: number) => Item): Item[] {
  return Array.from({ length }, (_, index) => make(index))
}

export function uncolored(text: string): string {
  return text.replace(/\x1b\[[\d;]*m/g, '')
}

/** Plain data whose strings and keys come from the given generators. */
export function plainData(text: fc.Arbitrary<string>, key: fc.Arbitrary<string>): fc.Arbitrary<Json> {
  const number = fc.oneof(fc.integer(), fc.nat(99), fc.double({ noNaN: true, min: 1e-9, max: 1e22 }))
  return fc.letrec<{ value: Json }>((tie) => ({
    value: fc.oneof(
      { maxDepth: 4, depthSize: 'large' },
      fc.oneof(text, number, fc.boolean(), fc.constant(null)),
      fc.array(tie('value'), { maxLength: 8 }),
      fc.dictionary(key, tie('value'), { maxKeys: 5, noNullPrototype: true }),
    ),
  })).value
}
