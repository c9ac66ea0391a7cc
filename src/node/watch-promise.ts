// Learns that a promise has settled without adding a handler to it. A handler would mark a rejection as handled,
// and so change whether the program dies of it.
import type { AsyncLocalStorage } from 'node:async_hooks'
import { shared } from '../core/shared.js'
import type { KeptContext, Outcome } from '../core/span.js'
import { peekPromise } from '../encode/kinds/peek.js'
import { builtin } from '../platform/builtin.js'
import { isBun, isDeno } from '../platform/environment.js'

type Listener = (outcome: Outcome) => void

const watched = new WeakMap<object, Listener[]>()
let watchedCount = 0
let stopHook: (() => void) | undefined
let isScopeUnwanted = false

/**
 * Switches off the store that spans find their parent in, once no span is open. Before Node 24 it slows every promise
 * for as long as it is on. The next span switches it on again.
 */
export function releaseSpanScope(): void {
  // Bun and Deno have no such cost, and their open spans are not counted here.
  if (isBun() || isDeno()) return
  isScopeUnwanted = watchedCount > 0
  if (!isScopeUnwanted) (shared.span as AsyncLocalStorage<number> | undefined)?.disable()
}

/** The hook slows every promise a little, so it is only installed while one is watched. */
function release(): void {
  if (--watchedCount > 0) return
  stopHook?.()
  stopHook = undefined
  if (isScopeUnwanted) releaseSpanScope()
}

const abandoned = new FinalizationRegistry(release)
const resolved = Promise.resolve()

/** Nothing, while the promise is pending. */
function outcomeOf(promise: Promise<unknown>): Outcome | undefined {
  try {
    // Reading a long string takes milliseconds, so the result is only read if it is an error.
    const state = peekPromise(promise, 0)?.state
    if (state === 'pending') return undefined
    return state === 'rejected' ? { error: peekPromise(promise)?.result } : {}
  } catch {
    // The promise's class threw when it was asked for its name. There is no way to follow it.
    return {}
  }
}

/** V8 calls this just before a promise settles, and also when it is resolved with another that is still pending. */
function onResolve(promise: Promise<unknown>): void {
  if (!watched.has(promise)) return
  // Queued before the promise's own reactions, so the span ends before the code that awaits it goes on.
  resolved.then(() => {
    const listeners = watched.get(promise)
    const outcome = listeners && outcomeOf(promise)
    if (!outcome) return
    watched.delete(promise)
    abandoned.unregister(promise)
    release()
    for (const listener of listeners) listener(outcome)
  })
}

/** `Engine.keepContext`. `AsyncResource.bind` would cost as much as the rest of a span. */
export function keepContext(): KeptContext {
  return new (builtin('async_hooks').AsyncResource)('debugprint.span')
}

/** `Engine.watchPromise`, through V8's promise hooks, which Bun and Deno lack. */
export function watchPromise(value: unknown, settled: Listener): boolean {
  if (isBun() || isDeno() || !builtin('util').types.isPromise(value)) return false
  const outcome = outcomeOf(value)
  if (outcome) {
    settled(outcome)
    return true
  }
  stopHook ??= builtin('v8').promiseHooks.onSettled(onResolve) as () => void
  if (!watched.has(value)) {
    watched.set(value, [])
    watchedCount++
    abandoned.register(value, undefined, value)
  }
  const context = keepContext()
  watched.get(value)?.push((outcome) => context.runInAsyncScope(() => settled(outcome)))
  return true
}
