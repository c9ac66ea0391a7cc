import { announceChange, shared } from '../core/shared.js'
import { beforeSnapshot } from '../platform/runtime.js'
import type { Sink } from './sink.js'

/** All loaded copies of the library share this object, so its members keep their names and their meaning. */
export interface Registry {
  /** By destination. */
  open: Map<string, Sink>
  /** No longer configured, and perhaps still delivering. */
  retired: Set<Sink>
  /** The listeners that empty the rings are installed. */
  drainsAtExit?: boolean
  /**
   * Set once sinks are to be closed at exit: true if the 'exit' listener must do it, and false once the wrapper
   * around `process.emit` has taken that over.
   */
  closesAtExit?: boolean
  /** The rings have had their last draining, so every further line must be written at once. */
  exiting?: boolean
}

export function registry(): Registry {
  shared.sinks ??= { open: new Map(), retired: new Set() }
  return shared.sinks as Registry
}

export function everySink(): Sink[] {
  return [...registry().retired, ...registry().open.values()]
}

/** The one sink of the destination `key`. */
export function sinkFor(key: string, create: () => Sink): Sink {
  const { open } = registry()
  let sink = open.get(key)
  if (!sink) {
    sink = create()
    open.set(key, sink)
    beforeSnapshot(forgetAllSinks)
  }
  return sink
}

/** In a process that is restored from a snapshot, the builder's descriptors are closed, or belong to other files. */
function forgetAllSinks(): void {
  const state = registry()
  state.open.clear()
  state.retired.clear()
  state.exiting = false
  announceChange()
}

/** Closes the sinks for whose keys `isUnused` holds, once they have delivered what they have. */
export function retireSinks(isUnused: (key: string) => boolean): void {
  const { open, retired } = registry()
  for (const [key, sink] of open) {
    if (!isUnused(key)) continue
    open.delete(key)
    retired.add(sink)
    sink.close()
  }
}

/** Called by a retired sink that has finished. */
export function forgetSink(sink: Sink): void {
  registry().retired.delete(sink)
}

export function flushSinks(): Promise<unknown> {
  return Promise.all(everySink().map((sink) => sink.flush()))
}
