// Records, and a way to read them, for the tests of the command.
import fc from 'fast-check'
import type { Item } from '../../../src/cli/item.js'
import { Reader, type ReaderOptions } from '../../../src/cli/read/reader.js'
import type { DebugRecord } from '../../../src/record/record.js'

export const START = Date.UTC(2025, 11, 21, 12)

/** Property tests repeat the same cases. `SEED` and `RUNS` try others. */
export const seeded = (numRuns: number) => ({
  seed: Number(process.env.SEED ?? 15),
  numRuns: Number(process.env.RUNS ?? numRuns),
})

export function record(fields: string | object, ms = 0, namespace = 'app'): DebugRecord {
  const own = typeof fields === 'string' ? { msg: fields } : fields
  return { level: 20, time: START + ms, pid: 1, hostname: 'ci', namespace, diff: 0, ...own }
}

export const line = (...args: Parameters<typeof record>): string => JSON.stringify(record(...args))
export const file = (...lines: string[]): string => lines.map((text) => `${text}\n`).join('')

/** The items of a log that arrives in chunks of the given sizes, in turn. */
export function read(log: string | Buffer, sizes = [1 << 16], options: Partial<ReaderOptions> = {}) {
  const notices: string[] = []
  const reader = new Reader({ limit: 32 << 20, notice: (text) => notices.push(text), ...options })
  const bytes = Buffer.from(log)
  const batches: Item[][] = []
  for (let at = 0; at < bytes.length; ) {
    const size = sizes[batches.length % sizes.length]
    batches.push(reader.push(bytes.subarray(at, at + size)))
    at += size
  }
  const items = [...batches.flat(), ...reader.end()]
  return { items, notices, records: items.flatMap((item) => item.record ?? []) }
}

/** The label and the message of each of our records, and any other line in angle brackets. */
export function brief(items: Item[]): string[] {
  return items.map(({ record, foreign, text, label = '' }) => (record && !foreign ? label + record.msg : `<${text}>`))
}

const TRICKY = [
  '"',
  '\\',
  '\n',
  '\r',
  '\t',
  ' ',
  '{',
  '}',
  '[',
  ']',
  ',',
  ':',
  '|',
  'é',
  '語',
  '🙂',
  '\0',
  '\u2028',
  "'",
]
const anyText = fc.string({ unit: fc.constantFrom('a', '7', ...TRICKY, '{"level":', ' stdout F '), maxLength: 12 })
const anyValue = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 3 },
    fc.oneof(anyText, fc.integer(), fc.constantFrom(null, true, 1.5)),
    fc.array(tie('value'), { maxLength: 3 }),
    fc.dictionary(anyText, tie('value'), { maxKeys: 3, noNullPrototype: true }),
  ),
})).value

/** Logs whose records differ in their time. Some hold another record, as text or as an object. */
export const anyRecords = fc
  .array(
    fc.oneof(
      { weight: 3, arbitrary: anyText.map((msg) => ({ msg })) },
      { weight: 3, arbitrary: anyValue.map((value) => ({ value })) },
      fc.constantFrom<object>({ msg: line('inner') }, { value: [record('inner')] }, { msg: 'é語🙂 '.repeat(200) }),
    ),
    { minLength: 1, maxLength: 6 },
  )
  .map((all) => all.map((fields, at) => record(fields, at + 1)))

export const anyChunkSizes = fc.array(fc.oneof(fc.integer({ min: 1, max: 9 }), fc.integer({ min: 50, max: 5000 })), {
  minLength: 1,
  maxLength: 4,
})
