// Where things stand on the timeline.
import { clockOf, dateOf } from './format.js'
import type { Lane, TimeRange } from './log.js'
import { type Bar, overlaps } from './spans.js'

/** The heights of the strip that shows the whole log, and of that strip with the axis below it. */
export const OVERVIEW_PX = 30
export const HEAD_PX = 52
const LANE_PX = 20
const TIER_PX = 17
// A lane with more tiers than this draws them too thin for names.
const MAX_NAMED_TIERS = 6
const THIN_TIER_PX = 5
// Further bars share one band, which says how many they are.
const MAX_TIERS = 8
export const BAND_PX = 15
// Keeps the first and the last mark clear of the edges.
const INSET_PX = 8

/** Maps a time range onto a width. A record's time stands for a whole millisecond. */
export class Scale {
  readonly pxPerMs: number

  constructor(
    readonly range: TimeRange,
    readonly width: number,
  ) {
    this.pxPerMs = Math.max(width - 2 * INSET_PX, 1) / (range.to + 1 - range.from)
  }

  x(time: number): number {
    return INSET_PX + (time - this.range.from) * this.pxPerMs
  }

  time(x: number): number {
    return this.range.from + (x - INSET_PX) / this.pxPerMs
  }
}

/** A lane as it is drawn: its bars in tiers, a band for those that found no room, and below them a mark for each record. */
export interface Track {
  lane: Lane
  /** From the top of the first track. */
  top: number
  height: number
  /** The bars of each tier. */
  tiers: Bar[][]
  tierHeight: number
  /** The bars in the band. */
  crowd: Bar[]
}

/** Puts each bar in the highest tier that is free at its start, so a span within another lies below it. */
export function stackBars(bars: Bar[]): Pick<Track, 'tiers' | 'crowd'> {
  const tiers: Bar[][] = []
  const crowd: Bar[] = []
  // Starts are known to the millisecond only. Without this, a span would seem to overlap the one that follows it.
  const endOf = (bar: Bar): number => Math.min(bar.to, bar.last?.time ?? bar.to)
  const isBefore = (bar: Bar, next: Bar): boolean =>
    endOf(bar) <= next.from && (bar.last?.index ?? 0) <= (next.first?.index ?? Infinity)
  for (const bar of bars) {
    const free = tiers.find((tier) => isBefore(tier[tier.length - 1], bar))
    if (free) free.push(bar)
    else if (tiers.length < MAX_TIERS) tiers.push([bar])
    else crowd.push(bar)
  }
  return { tiers, crowd }
}

/** A track for each lane. Those in `hidden` have no bars. */
export function layOutTracks(lanes: Lane[], hidden: Set<string>, range: TimeRange): Track[] {
  const isShown = (bar: Bar): boolean => overlaps(bar, range) && Boolean(bar.first?.matches || bar.last?.matches)
  let bottom = 0
  return lanes.map((lane) => {
    const { tiers, crowd } = stackBars(hidden.has(lane.name) ? [] : lane.bars.filter(isShown))
    const tierHeight = tiers.length > MAX_NAMED_TIERS ? THIN_TIER_PX : TIER_PX
    const hasMarks = tiers.length === 0 || lane.entries.some((entry) => entry.matches && !entry.bar)
    const top = bottom
    const height = tiers.length * tierHeight + (crowd.length && BAND_PX) + (hasMarks ? LANE_PX : LANE_PX - TIER_PX)
    bottom += height
    return { lane, top, height, tiers, tierHeight, crowd }
  })
}

const SECOND = 1000
const MINUTE = 60 * SECOND
const HOUR = 60 * MINUTE
const DAY = 24 * HOUR
const TICK_STEPS = [
  ...[1, 2, 5, 10, 20, 50, 100, 200, 500],
  ...[SECOND, MINUTE].flatMap((unit) => [1, 2, 5, 10, 15, 30].map((count) => count * unit)),
  ...[1, 2, 3, 6, 12].map((count) => count * HOUR),
]
const MIN_TICK_GAP_PX = 96

/** Round times along a scale, with their labels. */
export function ticksOf({ range, pxPerMs }: Scale): [time: number, label: string][] {
  const least = MIN_TICK_GAP_PX / pxPerMs
  const step = TICK_STEPS.find((step) => step >= least) ?? Math.ceil(least / DAY) * DAY
  const ticks: [number, string][] = []
  for (let time = Math.ceil(range.from / step) * step; time <= range.to; time += step) {
    const clock = step < SECOND ? clockOf(time) : clockOf(time).replace('.000', '')
    ticks.push([time, step >= SECOND && time % DAY === 0 ? dateOf(time) : clock])
  }
  // A narrow scale may have no round time with room for its label.
  const startsBare = ticks.length < 2 && (ticks[0]?.[0] ?? Infinity) - range.from >= least
  return startsBare ? [[range.from, clockOf(range.from)], ...ticks] : ticks
}
