// Puts the entries in the order in which they were logged.
//
// A dump of the history stands in the file behind the records that were shown at once. Sorting by time puts it back
// among them, except within one millisecond. There the spans tell the order.
import type { Entry } from './log.js'
import { ancestorsOf, type Bar } from './spans.js'

const isEnd = (entry: Entry): boolean => entry.duration !== undefined

/** Whether a span's record from the history was logged before `shown`, a span's record of the same millisecond. */
function precedes(dumped: Entry, bar: Bar, shown: Entry, other: Bar): boolean {
  if (isEnd(shown)) return (other === bar && !isEnd(dumped)) || ancestorsOf(bar).includes(other)
  // Ids are given in order. A span ends before a later one starts, unless that one is within it.
  return bar.id < other.id && !(isEnd(dumped) && ancestorsOf(other).includes(bar))
}

/** The entries of one millisecond, with those of the history merged in. Each of the two kinds keeps its own order. */
function mergeHistory(entries: Entry[]): Entry[] {
  const shown = entries.filter((entry) => !entry.history)
  const dumped = entries.filter((entry) => entry.history)
  const spanPlaces = shown.flatMap((entry, place) => (entry.bar ? place : []))
  /** The place of the shown entry that this one goes before. */
  const placeOf = (entry: Entry): number => {
    const places = spanPlaces.filter((place) => shown[place].source === entry.source)
    const { bar } = entry
    // Any other record is more likely to be from within a span that ends now than from after it.
    const found = bar
      ? places.find((place) => precedes(entry, bar, shown[place], shown[place].bar as Bar))
      : places.findLast((place) => isEnd(shown[place]))
    return found ?? shown.length
  }
  const merged: Entry[] = []
  let left = shown.length
  for (const entry of dumped.reverse()) {
    for (const place = placeOf(entry); left > place; ) merged.push(shown[--left])
    merged.push(entry)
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
