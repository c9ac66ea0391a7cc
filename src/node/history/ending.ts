import { isDeno } from '../../platform/environment.js'
import { hasExitBegun } from '../../sink/exit-hooks.js'

/**
 * Runs while the process ends, perhaps several times. `isLast` says that no code of the program will run after it.
 * `threw` marks an uncaught error that may leave the exit code at 0.
 */
export type EndingListener = (exitCode: number, isLast: boolean, threw?: boolean) => void

const OWN_EXIT_LISTENERS = 2
const UNCAUGHT_ERROR = 1
/** Node's exit code when a handler of 'uncaughtException' throws. */
const HANDLER_THREW = 7

/**
 * Calls `listener` when the process ends: before the program's 'exit' listeners, as one of them may throw or end the
 * process at once, and again after them, as they may log or change the exit code. It adds no handler for errors or signals,
 * which would change how the program ends.
 */
export function watchEnding(listener: EndingListener): void {
  const afterOthers = (code: number): void =>
    listener(Number(process.exitCode ?? code), process.listeners('exit').at(-1) === afterOthers)
  const moveToEnd = (): void => void process.off('exit', afterOthers).on('exit', afterOthers)

  // Ours must not be the ones that make Node warn of too many listeners. 0 means that there is no limit.
  if (process.getMaxListeners() > 0) process.setMaxListeners(process.getMaxListeners() + OWN_EXIT_LISTENERS)
  process.prependListener('exit', (code) => {
    listener(code, false)
    beforeReallyExit((finalCode) => listener(finalCode, true))
  })
  moveToEnd()
  process.on('newListener', (event: string | symbol, added: unknown) => {
    // The new listener is only added after this event.
    if (event === 'exit' && added !== afterOthers) Promise.resolve().then(moveToEnd)
  })
  process.on('uncaughtExceptionMonitor', () => {
    moveToEnd()
    if (process.listenerCount('uncaughtException') > 0) ifHandlerThrows(() => listener(HANDLER_THREW, true))
    // An 'exit' listener has thrown, and there will be no second event.
    else if (hasExitBegun()) listener(Number(process.exitCode ?? UNCAUGHT_ERROR), true, true)
    // Deno now ends without an 'exit' event, unless a listener on its global object still handles the error.
    else if (isDeno()) listener(UNCAUGHT_ERROR, false)
  })
}

/** `process.exit` ends in `reallyExit`, also when an 'exit' listener calls it and so skips the other listeners. */
function beforeReallyExit(action: (code: number) => void): void {
  const internals = process as { reallyExit?(code: number): void }
  const { reallyExit } = internals
  if (!reallyExit) return
  internals.reallyExit = (code) => {
    action(code)
    reallyExit.call(process, code)
  }
}

let isWatchingHandler = false

/** When a handler of 'uncaughtException' throws, Node ends without any event. So its next `emit` is watched, once. */
function ifHandlerThrows(action: () => void): void {
  if (isWatchingHandler) return
  isWatchingHandler = true
  const { emit } = process
  const isOwn = Object.hasOwn(process, 'emit')
  function watchedEmit(this: NodeJS.Process, ...args: unknown[]): boolean {
    if (args[0] !== 'uncaughtException') return Reflect.apply(emit, this, args)
    isWatchingHandler = false
    if (process.emit === watchedEmit) {
      if (isOwn) process.emit = emit
      else Reflect.deleteProperty(process, 'emit')
    }
    // Not `catch`: throwing the error again would make Node report this line as its source.
    let threw = true
    try {
      const handled = Reflect.apply(emit, this, args)
      threw = false
      return handled
    } finally {
      if (threw) action()
    }
  }
  process.emit = watchedEmit as typeof emit
}
