// A record holds what `toJSON` returned as plain data. What else there is to say about such a place stands beside the
// value, in `standIns` and `unshown`, and is put back around it for display.
import { sizeOf } from './limits.js'
import type { DebugRecord, Json, JsonObject, RecordDraft, StandIn } from './record.js'

type Container = Record<string | number, unknown>

/** A place that had a `standIn` tag. Its name is empty if it only has the count of `unshown` fields. */
export type Found = StandIn & { unshown?: number }

export const NO_STAND_INS: readonly Found[] = []

/** `json` without its `standIn` tags, which are listed in `found`. Parts that have none are not copied. */
export function detachStandIns(json: Json, path: (string | number)[], found: Found[]): Json {
  if (typeof json !== 'object' || !json) return json
  const tag = json as JsonObject
  if (tag.$js === 'standIn') {
    const { value, written, unshown } = tag
    const plain = written === undefined ? detachStandIns(value as Json, path, found) : written
    const standIn: Container = { path: path.slice(), name: tag.name }
    if (written !== undefined) standIn.shown = value
    if (unshown) standIn.unshown = unshown
    found.push(standIn as unknown as Found)
    return plain
  }
  const keys = Array.isArray(json) ? undefined : Object.keys(json)
  let copy: Container | undefined
  for (let at = 0; at < (keys ?? (json as Json[])).length; at++) {
    const key = keys ? keys[at] : at
    const member = (json as Container)[key] as Json
    if (typeof member !== 'object') continue
    path.push(key)
    const plain = detachStandIns(member, path, found)
    path.pop()
    if (plain === member) continue
    copy ??= (keys ? { ...tag } : (json as Json[]).slice()) as Container
    copy[key] = plain
  }
  return (copy as Json) ?? json
}

/** The two lists as fields of a record, as far as they have anything in them. */
export function standInFields(found: readonly Found[]): Partial<RecordDraft> {
  const record: Partial<RecordDraft> = {}
  const counted = found.filter(({ unshown }) => unshown)
  const named = counted.length ? found.flatMap(({ unshown, ...standIn }) => (standIn.name ? standIn : [])) : found
  if (named.length) record.standIns = named
  if (counted.length) record.unshown = counted.map(({ path, unshown }) => ({ path, fields: unshown as number }))
  return record
}

/** The bytes that they add to a line. */
export function sizeOfStandIns(found: readonly Found[]): number {
  return found.length && sizeOf(standInFields(found) as Json) - 1
}

/**
 * The record as it is displayed: each place that the lists name becomes a `standIn` tag.
 * The record is not changed, and is returned as it is if it has no stand-ins. Entries that lead nowhere are ignored.
 */
export function withStandIns(record: DebugRecord): DebugRecord {
  if (!Array.isArray(record.standIns) && !Array.isArray(record.unshown)) return record
  const { standIns, unshown, ...shown } = record
  let places: Partial<Found & { fields: number }>[] = Array.isArray(standIns) ? standIns : []
  // Inner places come first, so no path has to pass through a tag that was put in here.
  if (Array.isArray(unshown))
    places = [...unshown, ...places].sort((a, b) => (b?.path?.length ?? 0) - (a?.path?.length ?? 0))
  const copies = new Set<unknown>()
  for (const place of places) {
    const path = place?.path
    if (!Array.isArray(path) || !/^(value|args|context|error)$/.test(path[0])) continue
    let holder: Container = shown
    for (const [at, key] of path.entries()) {
      if (!Object.prototype.propertyIsEnumerable.call(holder, key)) break
      const member = holder[key] as Json
      if (at === path.length - 1) {
        // `args` itself must stay a list.
        if (at === 0 && key === 'args') break
        holder[key] = place.fields
          ? { $js: 'standIn', name: '', value: member, unshown: place.fields }
          : { $js: 'standIn', name: place.name, value: place.shown ?? member }
      } else if (typeof member === 'object' && member) {
        if (!copies.has(member)) holder[key] = Array.isArray(member) ? [...member] : { ...member }
        holder = holder[key] as Container
        copies.add(holder)
      } else break
    }
  }
  return shown
}
