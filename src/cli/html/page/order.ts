// Puts the entries in the order in which they were logged.
//
// A dump of the history stands in the file behind the records that were shown at once. Sorting by time puts it back
// among them, except within one millisecond. There the spans tell the order.
import { firstFieldOf } from './content.js'
import type { Entry } from './log.js'
import { ancestorsOf, type Bar } from './spans.js'

const isEnd = (entry: Entry): boolean => entry.duration !== undefined

/** Whether one record of a span was logged before another of the same millisecond. */
function precedes(one: Entry, other: Entry): boolean {
  const [bar, otherBar] = [one.bar, other.bar] as Bar[]
  if (one.source !== other.source) return false
  if (isEnd(other)) return (otherBar === bar && !isEnd(one)) || ancestorsOf(bar).includes(otherBar)
  // Ids are given in order. A span ends before a later one starts, unless that one is within it.
  return bar.id < otherBar.id && !(isEnd(one) && ancestorsOf(otherBar).includes(bar))
}

const requestKeyOf = (entry: Entry): string => `${entry.source} ${firstFieldOf(entry)}`

/** For each entry from the history, the place of the shown entry that it goes before at the latest. */
function latestPlaces(dumped: Entry[], shown: Entry[]): number[] {
  const spanPlaces = shown.flatMap((entry, place) => (entry.bar ? place : []))
  const lastEnds = new Map(spanPlaces.filter((at) => isEnd(shown[at])).map((at) => [requestKeyOf(shown[at]), at]))
  let earliest = 0
  return dumped.map((entry) => {
    if (entry.bar) {
      earliest = Math.max(earliest, (spanPlaces.findLast((place) => precedes(shown[place], entry)) ?? -1) + 1)
      return spanPlaces.find((place) => precedes(entry, shown[place])) ?? shown.length
    }
    // Any other record is more likely to be from within its request, if that ends now, than from after it.
    const end = lastEnds.size ? lastEnds.get(requestKeyOf(entry)) : undefined
    return end !== undefined && end >= earliest ? end : shown.length
  })
}

/** The entries of one millisecond, with those of the history merged in. Each of the two kinds keeps its own order. */
function mergeHistory(entries: Entry[]): Entry[] {
  const shown = entries.filter((entry) => !entry.history)
  const dumped = entries.filter((entry) => entry.history)
  const places = latestPlaces(dumped, shown)
  const merged: Entry[] = []
  let left = shown.length
  for (let at = dumped.length - 1; at >= 0; at--) {
    while (left > places[at]) merged.push(shown[--left])
    merged.push(dumped[at])
  }
  return [...shown.slice(0, left), ...merged.reverse()]
}

export function sortAsLogged(entries: Entry[]): void {
  entries.sort((a, b) => a.time - b.time)
  for (let start = 0, end = 0; start < entries.length; start = end) {
    let dumped = 0
    for (; entries[end]?.time === entries[start].time; end++) if (entries[end].history) dumped++
    if (dumped === 0 || dumped === end - start) continue
    for (const [at, entry] of mergeHistory(entries.slice(start, end)).entries()) entries[start + at] = entry
  }
}
