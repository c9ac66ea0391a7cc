// Makes the page's log from records and other lines, by way of the parts that the command writes.
import { createLog, type Log } from '../../../../src/cli/html/page/log.js'
import { unpackPart } from '../../../../src/cli/html/page/unpack.js'
import { packPart } from '../../../../src/cli/html/part.js'
import type { Item } from '../../../../src/cli/item.js'
import type { DebugRecord } from '../../../../src/record/record.js'

/** A record may say that it was read from another logger's line. */
export type Given = (Partial<DebugRecord> & Pick<Item, 'foreign'>) | string

export function itemOf(line: Given, timeBefore = -Infinity): Item {
  if (typeof line === 'string') return { text: line, record: undefined, time: timeBefore }
  const { foreign, ...fields } = line
  const record = { level: 20, time: 0, pid: 1, hostname: 'web', namespace: 'app', diff: 0, ...fields }
  return { text: foreign ? 'the line as it stood' : JSON.stringify(record), record, time: record.time, foreign }
}

export async function logOf(...lines: Given[]): Promise<Log> {
  const items: Item[] = []
  for (const line of lines) items.push(itemOf(line, items.at(-1)?.time))
  return createLog(await unpackPart(packPart(items)))
}

type More = Partial<DebugRecord> & { parent?: number }

export const start = (id: number, time: number, { parent, ...more }: More = {}) => ({
  time,
  msg: `▸${id}`,
  span: { id, parent, name: `s${id}` },
  ...more,
})
export const end = (id: number, time: number, duration: number, more: More = {}) =>
  start(id, time, { msg: `◂${id}`, duration, ...more })
