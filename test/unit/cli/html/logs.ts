// Makes the page's log from records and other lines, by way of the parts that the command writes.
import { createLog, type Log } from '../../../../src/cli/html/page/log.js'
import { unpackPart } from '../../../../src/cli/html/page/unpack.js'
import { packPart } from '../../../../src/cli/html/part.js'
import type { Item } from '../../../../src/cli/item.js'
import type { DebugRecord } from '../../../../src/record/record.js'

export function itemOf(line: Partial<DebugRecord> | string, timeBefore = -Infinity): Item {
  if (typeof line === 'string') return { text: line, record: undefined, time: timeBefore }
  const record = { level: 20, time: 0, pid: 1, hostname: 'web', namespace: 'app', diff: 0, ...line }
  return { text: JSON.stringify(record), record, time: record.time }
}

export async function logOf(...lines: (Partial<DebugRecord> | string)[]): Promise<Log> {
  const items: Item[] = []
  for (const line of lines) items.push(itemOf(line, items.at(-1)?.time))
  return createLog(await unpackPart(packPart(items)))
}

export const start = (id: number, time: number, more = {}) => ({
  time,
  msg: '▸',
  span: { id, name: `s${id}` },
  ...more,
})
export const end = (id: number, time: number, duration: number, more = {}) => start(id, time, { duration, ...more })
