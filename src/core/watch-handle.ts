import type { Json } from '../record/record.js'
import type { Channel } from './channel.js'

/**
 * Logs what differs in a watched value since the last call, or that nothing does.
 * With `next`, that is the watched value from now on, as immutable state needs.
 */
export type Watch<Value = unknown> = (caption?: string, next?: Value) => void

/** What a watch holds between its calls. */
export interface Watched {
  value: unknown
  /** The value as it was last seen, in a record's form. Absent while the logger is off. */
  copy?: Json
  /** Names the limits and the redaction that `copy` was made with. */
  rules?: string
}

/** @internal */
export function createWatch(channel: Channel, value: unknown): Watch {
  const watched: Watched = { value }
  const changed = (caption?: string, ...next: unknown[]): void => {
    if (next.length > 0) watched.value = next[0]
    if (channel.isOn()) channel.look(watched, changed, caption)
    else watched.copy = undefined
  }
  if (channel.isOn()) channel.look(watched)
  return changed
}
