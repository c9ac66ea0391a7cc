import { shared } from '../core/shared.js'
import { builtin } from '../platform/builtin.js'
import type { Sink } from './sink.js'

interface Registry {
  /** By destination. */
  open: Map<string, Sink>
  /** No longer configured, and perhaps still delivering. */
  retired: Set<Sink>
  drainsAtExit?: boolean
  closesAtExit?: boolean
  /** From here on nothing may be left for later. */
  exiting?: boolean
}

function registry(): Registry {
  shared.sinks ??= { open: new Map(), retired: new Set() }
  return shared.sinks as Registry
}

function everySink(): Sink[] {
  return [...registry().retired, ...registry().open.values()]
}

/** The one sink of the destination `key`. */
export function sinkFor<Kind extends Sink>(key: string, create: () => Kind): Kind {
  const { open } = registry()
  if (!open.has(key)) open.set(key, create())
  return open.get(key) as Kind
}

/** Closes the sinks for whose keys `unused` holds, once they have delivered what they have. */
export function retireSinks(unused: (key: string) => boolean): void {
  const { open, retired } = registry()
  for (const [key, sink] of open) {
    if (!unused(key)) continue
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

export function hasExitBegun(): boolean {
  return (process as { _exiting?: boolean })._exiting === true
}

/** Whether nothing may be left for later. */
export function isExiting(): boolean {
  return registry().exiting === true || hasExitBegun()
}

/** Whether this code may end without an 'exit' event: in a Worker, or in a sandbox with a mock `process`, like Jest's. */
export function mayVanish(): boolean {
  return !(process instanceof Object) || !builtin('worker_threads').isMainThread
}

function attempt(action: (sink: Sink) => void): void {
  for (const sink of everySink()) {
    try {
      action(sink)
    } catch {}
  }
}

function closeAll(): void {
  attempt((sink) => sink.close())
  attempt((sink) => sink.awaitClose())
}

/** Makes sure that rings are emptied when the process ends. */
export function drainAtExit(): void {
  const state = registry()
  if (state.drainsAtExit) return
  state.drainsAtExit = true
  // First in line, since another listener may throw or end the process at once.
  process.prependListener('exit', () => {
    state.exiting = true
    attempt((sink) => sink.drain())
    if (state.closesAtExit === true) closeAll()
  })
  // If the program's own handler throws, the process ends without an 'exit' event. A monitor changes nothing about that.
  process.on('uncaughtExceptionMonitor', () => {
    if (process.listenerCount('uncaughtException') === 0) return
    state.exiting = true
    attempt((sink) => sink.drain())
    process.nextTick(() => {
      state.exiting = false
    })
  })
}

/** Makes sure that sockets and modules are closed, after the program's own exit listeners have had their say. */
export function closeAtExit(): void {
  const state = registry()
  drainAtExit()
  if (state.closesAtExit !== undefined) return
  // If something takes this wrapper away again, the listener above does the closing.
  state.closesAtExit = true
  // For a first record from within an exit listener, and for a listener that calls `process.exit` itself.
  if (hasExitBegun()) queueMicrotask(closeAll)
  const internals = process as { reallyExit?(code: number): void }
  const { reallyExit } = internals
  if (reallyExit) {
    internals.reallyExit = (code) => {
      closeAll()
      reallyExit.call(process, code)
    }
  }
  const { emit } = process
  process.emit = function (this: NodeJS.Process, ...args: unknown[]) {
    if (args[0] !== 'exit') return Reflect.apply(emit, this, args)
    state.closesAtExit = false
    try {
      return Reflect.apply(emit, this, args)
    } finally {
      closeAll()
    }
  } as typeof emit
}
