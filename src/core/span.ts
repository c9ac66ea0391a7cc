import type { Span } from '../record/record.js'
import type { Channel } from './channel.js'
import type { Engine } from './engine.js'
import { shared } from './shared.js'

/** How a body ended. `error` is present only if it threw or rejected, which it may do with `undefined`. */
export interface Outcome {
  error?: unknown
}

/** A duration with three or four digits that count: `0.03ms`, `12.4ms`, `1.25s`. */
function durationText(ms: number): string {
  return ms < 1000 ? `${ms.toFixed(ms < 1 ? 2 : 1)}ms` : `${(ms / 1000).toFixed(2)}s`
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
      end({})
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
  run(callee: object, name: string, body: () => unknown): unknown
}

export function createSpans(engine: Engine, channel: Channel): Spans {
  return { run: (callee, name, body) => runSpan(engine, channel, callee, name, body) }
}

/** Runs `body` between the two records of a span. `callee` is the function that the program called. */
function runSpan(engine: Engine, channel: Channel, callee: object, name: string, body: () => unknown): unknown {
  shared.span ??= engine.scope()
  shared.lastSpanId = (shared.lastSpanId ?? 0) + 1
  const parent = shared.span.getStore()
  const span: Span = { id: shared.lastSpanId, ...(parent && { parent }), name }
  channel.send([`▸ ${name}`], callee, false, { span })

  // A bare JavaScript host has no `performance`.
  const clock = globalThis.performance ?? Date
  const start = clock.now()
  const end = (outcome: Outcome): void => {
    const duration = Math.round((clock.now() - start) * 1000) / 1000
    if (channel.isOn())
      channel.send([`◂ ${name} ${durationText(duration)}`], callee, false, { span, duration, ...outcome })
  }

  let result: unknown
  try {
    result = shared.span.run(span.id, body)
  } catch (error) {
    end({ error })
    engine.rethrow?.(error)
    throw error
  }
  try {
    if (engine.watchPromise?.(result, end)) return result
    const following = followPromise(result, end)
    if (following) return following
  } catch {
    // A proxy threw when it was asked for its class. It is no promise.
  }
  end({})
  return result
}
