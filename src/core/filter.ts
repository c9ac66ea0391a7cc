import { type Filter, parseFilter } from '../record/patterns.js'
import type { Host } from './host.js'
import { announceChange, shared } from './shared.js'
import { requireStackRoom } from './stack-room.js'

/** Replaces the filter for good: the environment is not read again. */
export function pinFilter(host: Host, filter: Filter): void {
  shared.filter = filter
  shared.pinned = true
  announceChange()
  host.prepare?.()
}

/** The filter in force. It follows a change of `DEBUG` first, unless code has set a filter. */
export function currentFilter(host: Host): Filter {
  const list = host.readFilter()
  if (!shared.pinned && list !== shared.seen) {
    requireStackRoom()
    shared.seen = list
    shared.filter = parseFilter(list)
    announceChange()
  }
  return shared.filter
}
