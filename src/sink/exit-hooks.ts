// The end of the process. However it comes, `runPhases` does the same steps in the same order.
// No hook is installed before something needs it, and none is a handler for errors or signals, which would change the end.
import { isDeno } from '../platform/environment.js'
import { isMainThread, isSandboxed, snapshotInProgress } from '../platform/runtime.js'
import { everySink, registry } from './registry.js'
import type { Sink } from './sink.js'

/** What the history and attach do at the end. */
export interface EndingWatcher {
  /** Logs what must still be logged. Runs before the program's 'exit' listeners, and again after them. */
  lastRecords(exitCode: number, threw: boolean): void
  /** Runs when the sinks are closed, and no code of the program will run any more. */
  finish(exitCode: number): void
}

const OWN_EXIT_LISTENERS = 2
const UNCAUGHT_ERROR = 1
/** Node's exit code when a handler of 'uncaughtException' throws. */
const HANDLER_THREW = 7

const lastActions = new Set<() => void>()
let watcher: EndingWatcher | undefined
let batching = false
let hasFirstListener = false
let wrapsReallyExit = false
/** Our wrapper around `emit` has seen the 'exit' event, and will run the last phases when it is over. */
let isWithinExitEvent = false
let isWatchingHandler = false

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

export function isBatching(): boolean {
  return batching
}

function runLastActions(): void {
  const actions = [...lastActions]
  lastActions.clear()
  for (const action of actions) action()
}

/** `isLast` says that no code of the program will follow. `threw` marks an uncaught error, which may leave the code at 0. */
function runPhases(exitCode: number, isLast: boolean, threw = false): void {
  // Sockets and modules do not wait for each of these records.
  batching = true
  try {
    runLastActions()
    watcher?.lastRecords(exitCode, threw)
  } finally {
    batching = false
  }
  drainAll()
  if (!isLast) return
  closeAll()
  watcher?.finish(exitCode)
}

function finalCode(otherwise: unknown): number {
  return Number(process.exitCode ?? otherwise)
}

function beforeOtherListeners(code: number): void {
  const state = registry()
  state.exiting = true
  if (watcher) wrapReallyExit()
  // If something has removed the wrapper around `emit`, there may be no later chance to close.
  runPhases(code, state.closesAtExit === true && !watcher)
}

function afterOtherListeners(code: number): void {
  runPhases(finalCode(code), !isWithinExitEvent && process.listeners('exit').at(-1) === afterOtherListeners)
}

/** First in line, since another listener may throw or end the process at once. */
function listenFirst(): void {
  if (hasFirstListener) process.off('exit', beforeOtherListeners)
  hasFirstListener = true
  process.prependListener('exit', beforeOtherListeners)
}

function listenLast(): void {
  process.off('exit', afterOtherListeners).on('exit', afterOtherListeners)
}

/** `process.exit` ends in `reallyExit`, also when an 'exit' listener calls it and so skips the other listeners. */
function wrapReallyExit(): void {
  const internals = process as { reallyExit?(code: number): void }
  const { reallyExit } = internals
  if (!reallyExit || wrapsReallyExit) return
  wrapsReallyExit = true
  internals.reallyExit = (code) => {
    runPhases(code, true)
    reallyExit.call(process, code)
  }
}

/** Calls `before` and `after` around the listeners of `event`. Returns the function that takes the wrapper off. */
function wrapEmit(event: string, before: () => void, after: (threw: boolean, argument: unknown) => void): () => void {
  const { emit } = process
  const isOwn = Object.hasOwn(process, 'emit')
  function watchedEmit(this: NodeJS.Process, ...args: unknown[]): boolean {
    if (args[0] !== event) return Reflect.apply(emit, this, args)
    before()
    // Not `catch`: throwing the error again would make Node report this line as its source.
    let threw = true
    try {
      const handled = Reflect.apply(emit, this, args)
      threw = false
      return handled
    } finally {
      after(threw, args[1])
    }
  }
  process.emit = watchedEmit as typeof emit
  return () => {
    if (process.emit !== watchedEmit) return
    if (isOwn) process.emit = emit
    else Reflect.deleteProperty(process, 'emit')
  }
}

/** Runs `action` once when the process ends, while it can still log. It must not throw. Returns the function that cancels it. */
export function beforeEnd(action: () => void): () => void {
  lastActions.add(action)
  if (hasExitBegun()) {
    // The caller is an exit listener, so ours has run.
    wrapReallyExit()
    queueMicrotask(runLastActions)
  } else if (!hasFirstListener) listenFirst()
  return () => void lastActions.delete(action)
}

/** Makes sure that rings are emptied when the process ends. */
export function drainAtExit(): void {
  const state = registry()
  if (state.drainsAtExit) return
  state.drainsAtExit = true
  listenFirst()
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
  state.closesAtExit = true
  // The first record comes from an exit listener, when it is too late to wrap `emit`.
  if (hasExitBegun()) queueMicrotask(closeAll)
  wrapReallyExit()
  const takeOver = (): void => {
    state.closesAtExit = false
    isWithinExitEvent = true
  }
  wrapEmit('exit', takeOver, (threw, code) => runPhases(finalCode(threw ? UNCAUGHT_ERROR : code), true, threw))
}

/** When a handler of 'uncaughtException' throws, Node ends without any event. So its next `emit` is watched, once. */
function watchHandler(): void {
  if (isWatchingHandler) return
  isWatchingHandler = true
  const stop = (): void => {
    isWatchingHandler = false
    unwrap()
  }
  const unwrap = wrapEmit('uncaughtException', stop, (threw) => threw && runPhases(HANDLER_THREW, true))
}

/** Tells `added` of the end. Until then it only uses listeners, so that the stacks of the program's errors stay as they are. */
export function watchEnding(added: EndingWatcher): void {
  if (watcher) return
  watcher = added
  // Ours must not be the ones that make Node warn of too many listeners. 0 means that there is no limit.
  if (process.getMaxListeners() > 0) process.setMaxListeners(process.getMaxListeners() + OWN_EXIT_LISTENERS)
  listenFirst()
  listenLast()
  process.on('newListener', (event: string | symbol, listener: unknown) => {
    // The new listener is only added after this event.
    if (event === 'exit' && listener !== afterOtherListeners) Promise.resolve().then(listenLast)
  })
  process.on('uncaughtExceptionMonitor', () => {
    listenLast()
    if (process.listenerCount('uncaughtException') > 0) watchHandler()
    // An 'exit' listener has thrown, and there will be no second event.
    else if (hasExitBegun()) runPhases(finalCode(UNCAUGHT_ERROR), true, true)
    // Deno now ends without an 'exit' event, unless a listener on its global object still handles the error.
    else if (isDeno()) runPhases(UNCAUGHT_ERROR, false)
  })
}
