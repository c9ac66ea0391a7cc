import { setTimeout as sleep } from 'node:timers/promises'
import { IDLE } from './chunks.js'
import type { Item } from './item.js'

export type Source = AsyncGenerator<Item[] | typeof IDLE>

const POLL_MS = 50

/** The items of all sources by time. Each keeps its own order, and one that is idle holds up no other. */
export async function* merge(sources: Source[]): AsyncGenerator<Item[]> {
  let lanes = sources.map((source) => ({ source, items: [] as Item[], at: 0, done: false }))
  while (lanes.length > 0) {
    for (const lane of lanes) {
      while (lane.at === lane.items.length) {
        const { value, done } = await lane.source.next()
        lane.done = done === true
        if (done || value === IDLE) break
        lane.items = value
        lane.at = 0
      }
    }
    lanes = lanes.filter((lane) => !lane.done)
    const ready = lanes.filter((lane) => lane.at < lane.items.length)
    if (ready.length === 0) {
      if (lanes.length > 0) await sleep(POLL_MS)
      continue
    }
    // Once a lane has run out, its next item may be the earliest, so it is read again before any other goes on.
    const merged: Item[] = []
    for (let first = ready[0]; first.at < first.items.length; ) {
      first = ready[0]
      for (const lane of ready) if (lane.items[lane.at].time < first.items[first.at].time) first = lane
      merged.push(first.items[first.at++])
    }
    yield merged
  }
}
