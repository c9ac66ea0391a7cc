import type { Span } from '../record/record.js'
import type { Channel } from './channel.js'
import { runWith } from './context.js'
import type { Engine } from './engine.js'
import { type Scope, shared } from './shared.js'

/** How a body ended. `error` is present only if it threw or rejected, which it may do with `undefined`. */
export interface Outcome {
  error?: unknown
}

/** All of a caller's asynchronous context, OpenTelemetry's included: the part of an AsyncResource that we use. */
export interface KeptContext {
  runInAsyncScope(body: () => void): void
}

const SUCCESS: Outcome = {}

// Spans that never end would otherwise fill the memory while attach is on. The oldest are the ones worth listing.
const MAX_OPEN_SPANS = 10_000

/** `units` hundredths or tenths as a decimal. `toFixed` takes as long as the rest of a span. */
function decimal(units: number, perWhole: 10 | 100): string {
  const fraction = units % perWhole
  return `${(units - fraction) / perWhole}${perWhole === 100 && fraction < 10 ? '.0' : '.'}${fraction}`
}

/** A duration with three or four digits that count: `0.03ms`, `12.4ms`, `1.25s`. */
export function durationText(ms: number): string {
  if (ms < 1) return `${decimal(Math.round(ms * 100), 100)}ms`
  return ms < 1000 ? `${decimal(Math.round(ms * 10), 10)}ms` : `${decimal(Math.round(ms / 10), 100)}s`
}

/**
 * Follows a promise where the engine cannot watch it from outside. A handler marks a rejection as handled, so the
 * caller gets a promise that settles alike, and that the runtime reports in its place.
 */
function followPromise(result: unknown, end: (outcome: Outcome) => void): unknown {
  // The `then` of any other class may start work, as a query builder's does.
  if (!(result instanceof Promise) || result.constructor !== Promise) return undefined
  const following = result.then(
    (value) => {
      end(SUCCESS)
      return value
    },
    (error) => {
      end({ error })
      throw error
    },
  )
  // Some libraries put methods on their promises.
  for (const key of Object.keys(result)) Reflect.set(following, key, Reflect.get(result, key))
  return following
}

/** The spans of one logger. */
export interface Spans {
  /** Logs a span's first record. `callee` is the function that the program called. */
  start(callee: object, name: string): RunningSpan
}

export function createSpans(engine: Engine, channel: Channel): Spans {
  return { start: (callee, name) => new RunningSpan(engine, channel, callee, name) }
}

/** A span between its two records. The logger calls the body itself, so that none of this is on the body's stack. */
export class RunningSpan {
  /** The body runs in this scope, with `span.id` as the store. */
  readonly scope: Scope<number>
  readonly span: Span
  private readonly context = shared.context?.getStore()
  // A bare JavaScript host has no `performance`, and a test's fake timers replace it.
  private readonly clock = globalThis.performance ?? Date
  private readonly start: number
  private hasEnded = false

  constructor(
    private readonly engine: Engine,
    private readonly channel: Channel,
    private readonly callee: object,
    name: string,
  ) {
    shared.span ??= engine.scope()
    this.scope = shared.span
    const id = (shared.lastSpanId ?? 0) + 1
    shared.lastSpanId = id
    const parent = this.scope.getStore()
    const span = parent ? { id, parent, name } : { id, name }
    this.span = span
    channel.send([`▸ ${name}`], callee, false, { span })
    const { openSpans } = shared
    if (openSpans && openSpans.size < MAX_OPEN_SPANS)
      openSpans.set(id, { span, namespace: channel.namespace, time: Date.now(), context: this.context })
    this.start = this.clock.now()
  }

  /** Ends the span with its body's result, now or when that settles. Returns what the program gets. */
  follow(result: unknown): unknown {
    if (typeof result === 'object' && result) {
      try {
        const end = (outcome: Outcome): void => this.end(outcome)
        if (this.engine.watchPromise?.(result, end)) return result
        const following = followPromise(result, (outcome) => this.endInOwnContext(outcome))
        if (following) return following
      } catch {
        // A proxy threw when it was asked for its class. It is no promise.
      }
    }
    this.end(SUCCESS)
    return result
  }

  /** Ends the span with what its body threw, and throws that again if the engine has a better way than `throw`. */
  fail(error: unknown): void {
    this.end({ error })
    this.engine.rethrow?.(error)
  }

  /** For a span without a body: the function that ends it, from wherever the program calls it. */
  detach(): (error?: unknown) => void {
    const kept = this.engine.keepContext?.()
    const end = (error?: unknown): void => {
      const finish = (): void => this.endInOwnContext(error ? { error } : SUCCESS, end)
      if (kept) kept.runInAsyncScope(finish)
      else finish()
    }
    return end
  }

  private endInOwnContext(outcome: Outcome, callee?: object): void {
    runWith(shared.context, this.context, () => this.end(outcome, callee))
  }

  private end(outcome: Outcome, callee = this.callee): void {
    if (this.hasEnded) return
    this.hasEnded = true
    const { span, channel } = this
    // A clock that is not monotonic may have been set back.
    const duration = Math.max(Math.round((this.clock.now() - this.start) * 1000) / 1000, 0)
    shared.openSpans?.delete(span.id)
    if (!channel.isOn()) return
    const fields = 'error' in outcome ? { span, duration, error: outcome.error } : { span, duration }
    channel.send([`◂ ${span.name} ${durationText(duration)}`], callee, false, fields)
  }
}
