import type { Line } from '../encode/fast/line.js'
import { builtin } from '../platform/builtin.js'

/** How the records of one route are to be treated. */
export interface Policy {
  sync: boolean
  overflow: 'drop' | 'wait' | undefined
  maxBytes: number
  /** The record that reports `count` dropped ones, in the route's format. */
  dropNotice(count: number): Line
  /** Takes the records of a socket or module that could not be started. */
  fallback(text: string): void
}

/** One destination. All loaded copies of the library share these objects, so members are only ever added. */
export interface Sink {
  /** Whether the destination is a terminal. */
  readonly terminal?: boolean
  /** Copies or writes the line before it returns. `now` is the record's time. */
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

/** Resolves once `done` says so. The timer keeps the process alive meanwhile, as an awaited `flush` must. */
export function poll(done: () => boolean): Promise<void> {
  return new Promise((resolve) => {
    const look = (): unknown => (done() ? resolve() : later(look, 1))
    look()
  })
}

// Taken before a test can put a fake in its place. In a sandbox such as Jest's, the global one may be fake already.
const { setTimeout: realTimeout } = process instanceof Object ? globalThis : builtin('timers')

/** Milliseconds for timeouts, from the one clock that fake timers leave alone. */
export function clock(): number {
  return process.uptime() * 1000
}

export function later(action: () => void, ms: number): NodeJS.Timeout {
  return realTimeout(action, ms)
}
