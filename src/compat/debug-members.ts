import type { Host } from '../core/host.js'
import { defineFilterLists } from './filter-lists.js'

/** npm debug's `coerce`: an error stands for its stack. */
export function coerce(value: unknown): unknown {
  return value instanceof Error ? value.stack || value.message : value
}

export function doNothing(): void {}

/**
 * Adds the members of npm debug's factory that the main entry has no use for, but that packages reach for when
 * debugprint is installed under the name `debug`. They are neither listed nor typed.
 */
export function addDebugMembers(factory: object, host: Host): void {
  const members = {
    debug: factory,
    default: factory,
    coerce,
    destroy: doNothing,
    load: host.readFilter,
    save: host.saveFilter,
  }
  for (const [name, value] of Object.entries(members)) {
    Object.defineProperty(factory, name, { value, writable: true, configurable: true })
  }
  defineFilterLists(factory, host, false)
}
