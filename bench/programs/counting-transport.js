// Counts records, and leaves a line for each when it closes. debugprint and pino both load this very module.
import { writeFileSync } from 'node:fs'
import build from 'pino-abstract-transport'

export default function counting({ file }) {
  let count = 0
  const consume = async (records) => {
    for await (const record of records) if (record.value.id) count++
  }
  return build(consume, { close: async () => writeFileSync(file, 'incoming\n'.repeat(count)) })
}
