import { setTimeout as sleep } from 'node:timers/promises'
import { IDLE } from './chunks.js'
import type { Item } from './item.js'

export type Source = AsyncGenerator<Item[] | typeof IDLE>

const POLL_MS = 50
/** Bounds the text that is made of one batch, when many sources have items ready. */
const MAX_BATCH = 2000

interface Lane {
  source: Source
  /** Of items with the same time, that of the lower rank comes first. */
  rank: number
  items: Item[]
  at: number
  /** That of the next item. With thousands of lanes, looking it up for each comparison would miss the CPU's cache. */
  time: number
}

const isBefore = (a: Lane, b: Lane): boolean => a.time < b.time || (a.time === b.time && a.rank < b.rank)

/** The lanes that have items, as a binary heap: the one with the earliest is on top. */
class ReadyLanes {
  private readonly heap: Lane[] = []

  get top(): Lane | undefined {
    return this.heap[0]
  }

  add(lane: Lane): void {
    const { heap } = this
    lane.time = lane.items[lane.at].time
    let at = heap.length
    for (; at > 0 && isBefore(lane, heap[(at - 1) >> 1]); at = (at - 1) >> 1) heap[at] = heap[(at - 1) >> 1]
    heap[at] = lane
  }

  /** Moves the top lane down to where its next item belongs, or removes it if it has none. */
  settleTop(): void {
    const { heap } = this
    const lane = heap[0].at < heap[0].items.length ? heap[0] : (heap.pop() as Lane)
    if (heap.length === 0) return
    lane.time = lane.items[lane.at].time
    let at = 0
    for (let child = 1; child < heap.length; child = 2 * at + 1) {
      if (child + 1 < heap.length && isBefore(heap[child + 1], heap[child])) child++
      if (!isBefore(heap[child], lane)) break
      heap[at] = heap[child]
      at = child
    }
    heap[at] = lane
  }
}

/**
 * The items of all sources by time. Each keeps its own order, and one that is idle holds up no other.
 * `IDLE` says that all which the sources had has been passed on.
 */
export async function* merge(sources: Source[]): Source {
  const ready = new ReadyLanes()
  let idle: Lane[] = sources.map((source, rank) => ({ source, rank, items: [], at: 0, time: -Infinity }))

  async function refill(lane: Lane): Promise<void> {
    Object.assign(lane, { items: [], at: 0 })
    while (lane.items.length === 0) {
      const { value, done } = await lane.source.next()
      if (done) return
      if (value === IDLE) return void idle.push(lane)
      lane.items = value
    }
    ready.add(lane)
  }

  /** Ends where a lane runs out: its next item may be the earliest, so it is read again before any other goes on. */
  function takeBatch(): { batch: Item[]; emptied?: Lane } {
    const batch: Item[] = []
    for (let lane = ready.top; lane && batch.length < MAX_BATCH; lane = ready.top) {
      batch.push(lane.items[lane.at++])
      ready.settleTop()
      if (lane.at === lane.items.length) return { batch, emptied: lane }
    }
    return { batch }
  }

  let polledAt = -Infinity
  while (ready.top || idle.length > 0) {
    if (idle.length > 0 && (!ready.top || performance.now() - polledAt >= POLL_MS)) {
      const polled = idle
      idle = []
      for (const lane of polled) await refill(lane)
      polledAt = performance.now()
    }
    const { batch, emptied } = takeBatch()
    if (batch.length > 0) yield batch
    if (emptied) await refill(emptied)
    if (ready.top || idle.length === 0) continue
    yield IDLE
    await sleep(POLL_MS)
  }
}
