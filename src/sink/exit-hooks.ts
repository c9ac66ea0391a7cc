// Gets the last lines out when the process ends. Nothing is installed before a sink first holds lines back.
import { isMainThread, isSandboxed, snapshotInProgress } from '../platform/runtime.js'
import { everySink, registry } from './registry.js'
import type { Sink } from './sink.js'

export function hasExitBegun(): boolean {
  return (process as { _exiting?: boolean })._exiting === true
}

/** Whether the rings have had their last draining, so that no line may be left in one. */
export function isExiting(): boolean {
  return registry().exiting === true || hasExitBegun()
}

/** Whether a line that is held back might never be written: in a Worker, a sandbox, or the builder of a snapshot. */
export function lacksExitHooks(): boolean {
  return isSandboxed() || !isMainThread() || snapshotInProgress() !== undefined
}

function forEachSink(action: (sink: Sink) => void): void {
  for (const sink of everySink()) {
    try {
      action(sink)
    } catch {
      // Whatever fails in one sink, the others get their turn, and the program's exit code stays as it is.
    }
  }
}

function drainAll(): void {
  forEachSink((sink) => sink.drain())
}

function closeAll(): void {
  forEachSink((sink) => sink.close())
  forEachSink((sink) => sink.awaitClose())
}

/** Delivers all lines, and closes sockets and modules, before it returns. For the very end; may be called twice. */
export function finishSinks(): void {
  drainAll()
  closeAll()
}

let batching = false

export function isBatching(): boolean {
  return batching
}

/** Runs `write`, and blocks until its lines are delivered. Sockets and modules do not wait for each line meanwhile. */
export function writeAsBatch(write: () => void): void {
  batching = true
  try {
    write()
  } finally {
    batching = false
    drainAll()
  }
}

/** Makes sure that rings are emptied when the process ends. */
export function drainAtExit(): void {
  const state = registry()
  if (state.drainsAtExit) return
  state.drainsAtExit = true
  // First in line, since another listener may throw or end the process at once.
  process.prependListener('exit', () => {
    state.exiting = true
    drainAll()
    if (state.closesAtExit === true) closeAll()
  })
  // If the program's own handler throws, the process ends without an 'exit' event. A monitor changes nothing about that.
  process.on('uncaughtExceptionMonitor', () => {
    if (process.listenerCount('uncaughtException') === 0) return
    state.exiting = true
    drainAll()
    process.nextTick(() => {
      state.exiting = false
    })
  })
}

/** Makes sure that sockets and modules are closed, after the program's own exit listeners have run. */
export function closeAtExit(): void {
  const state = registry()
  drainAtExit()
  if (state.closesAtExit !== undefined) return
  // If something removes the wrappers below, the listener of `drainAtExit` does the closing.
  state.closesAtExit = true
  // The first record comes from an exit listener, when it is too late to wrap `emit`.
  if (hasExitBegun()) queueMicrotask(closeAll)
  // An exit listener that calls `process.exit` itself never returns to `emit`.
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
