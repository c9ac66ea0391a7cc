import type { Line } from '../platform/line.js'
import { allows, type Filter } from '../record/patterns.js'
import type { DebugRecord } from '../record/record.js'
import { announceChange, shared } from './shared.js'

/**
 * A filter and somewhere to put records: a `capture`, the history or an attached viewer.
 * Every loaded copy of the library calls these objects, so members are only ever added.
 */
export interface Subscriber {
  filter: Filter
  /** For a capture, and for a page's history. Runs within the log call, and must not throw. */
  take?(record: DebugRecord, shown?: boolean): void
  /**
   * For the others, in place of `take`: the record's NDJSON line, to be copied before this returns.
   * `shown` tells whether the transports get this record too. Loggers of earlier releases give no `namespace`.
   */
  takeLine?(line: Line, shown: boolean, namespace?: string): void
}

/** Stands for the configured transports among the subscribers. What they are depends on the logger's options. */
export const TRANSPORTS = 'transports'

export type Receiver = Subscriber | typeof TRANSPORTS

/** Adds a subscriber, and returns the function that removes it. One among `captures` hides its records from all others. */
export function subscribe(subscriber: Subscriber, list: 'subscribers' | 'captures' = 'subscribers'): () => void {
  const replace = (subscribers: Subscriber[]): void => {
    shared[list] = subscribers
    announceChange()
  }
  replace([...shared[list], subscriber])
  return () => replace(shared[list].filter((other) => other !== subscriber))
}

function wanting(subscribers: Subscriber[], namespace: string, compat?: boolean): Subscriber[] {
  return subscribers.filter(({ filter }) => allows(filter, namespace, compat))
}

/** Whether the filter, or a running capture, switches `namespace` on. */
export function isEnabled(namespace: string, compat?: boolean): boolean {
  return (
    (!compat && namespace.endsWith('*')) ||
    allows(shared.filter, namespace, compat) ||
    wanting(shared.captures, namespace, compat).length > 0
  )
}

/** Who gets the records of `namespace`. The transports come last, and only if `enabled`. */
export function receiversOf(namespace: string, enabled: boolean, compat?: boolean): Receiver[] {
  const captures = wanting(shared.captures, namespace, compat)
  if (enabled && captures.length) return captures
  const others = wanting(shared.subscribers, namespace, compat)
  return enabled ? [...others, TRANSPORTS] : others
}
