import type { DebugRecord, Json } from './record.js'

type Container = Record<string | number, unknown>

/**
 * The record as it is displayed: each place that `standIns` names becomes `{ $js: 'standIn', name, value }`.
 * The record is not changed, and is returned as it is if it has no stand-ins. Entries that lead nowhere are ignored.
 */
export function withStandIns(record: DebugRecord): DebugRecord {
  if (!Array.isArray(record.standIns)) return record
  const { standIns, ...shown } = record
  const copies = new Set<unknown>()
  // Inner places come first in the list, so no path has to pass through a tag that was put in here.
  for (const standIn of standIns) {
    const path = standIn?.path
    if (!Array.isArray(path) || !/^(value|args|context|error)$/.test(path[0])) continue
    let holder: Container = shown
    for (const [at, key] of path.entries()) {
      if (!Object.prototype.propertyIsEnumerable.call(holder, key)) break
      const member = holder[key] as Json
      if (at === path.length - 1) {
        // `args` itself must stay a list.
        if (at > 0 || key !== 'args')
          holder[key] = { $js: 'standIn', name: standIn.name, value: standIn.shown ?? member }
      } else if (typeof member === 'object' && member) {
        if (!copies.has(member)) holder[key] = Array.isArray(member) ? [...member] : { ...member }
        holder = holder[key] as Container
        copies.add(holder)
      } else break
    }
  }
  return shown
}
