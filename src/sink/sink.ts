import { NEWLINE } from '../platform/descriptor.js'
import type { Line } from '../platform/line.js'

/** How the records of one route are to be treated. */
export interface Policy {
  sync: boolean
  overflow: 'drop' | 'wait' | undefined
  maxBytes: number
  /** The record that reports `count` dropped ones, in the route's format. */
  dropNotice(count: number): Line
  /** Takes the records, without their last newline, of a destination that could not be opened or started. */
  fallback(text: string): void
}

/** One destination. All loaded copies of the library share these objects, so members are only ever added. */
export interface Sink {
  /** Whether the destination is a terminal. */
  readonly terminal?: boolean
  /** Copies or writes the line before it returns, or throws as `checkLine` does. `now` is the record's time. */
  write(line: Line, now: number, policy: Policy): void
  /** Resolves when the destination has all that was written before, or has stopped making progress. */
  flush(): Promise<void>
  /** Blocks until the destination has all there is. The process is ending, and records may still follow. */
  drain(): void
  /** No records follow: starts to let go of the destination. */
  close(): void
  /** Blocks until `close` is done. */
  awaitClose(): void
}

/**
 * Throws a `RangeError` unless the line ends in a newline, which also rules out any length that is no index of its bytes.
 * In a ring, such a line would take others with it.
 */
export function checkLine({ bytes, length }: Line): void {
  if (bytes[length - 1] !== NEWLINE) throw new RangeError(`a line of ${length} bytes does not end in a newline`)
}
