import { type Filter, parseFilter } from '../record/patterns.js'
import { announceChange, shared } from './shared.js'

/** Replaces the filter for good: the environment is not read again. */
export function pinFilter(filter: Filter): void {
  shared.filter = filter
  shared.pinned = true
  announceChange()
}

/** The filter in force. It follows a change of `DEBUG` first, unless code has set a filter. */
export function currentFilter(host: { readFilter(): string | undefined }): Filter {
  const list = host.readFilter()
  if (!shared.pinned && list !== shared.seen) {
    shared.seen = list
    shared.filter = parseFilter(list)
    announceChange()
  }
  return shared.filter
}
