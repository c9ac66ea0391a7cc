// The main thread's answer to `attach --stack`, while it is free to give one.
import type { Engine } from '../../core/engine.js'
import { type OpenSpan, shared } from '../../core/shared.js'
import { snapshot } from '../../encode/snapshot.js'
import { emptyCall } from '../../history/select.js'
import { builtin } from '../../platform/builtin.js'
import type { Status } from './messages.js'
import type { SpanInProgress } from './protocol.js'

// These bound what one answer costs the program.
const MAX_SPANS = 100
const MAX_SPAN_BYTES = 16384

/** Encodes a span like one of its records, so that its name and its context are redacted in the same way. */
function describeSpan(engine: Engine, { span, namespace, time, context }: OpenSpan, now: number): SpanInProgress {
  const call = emptyCall(engine, context)
  const origin = { ...call.origin, limits: { ...call.origin.limits, maxBytes: MAX_SPAN_BYTES } }
  const record = snapshot(engine, { ...call, origin, span: { span } })
  return { ...span, ...record.span, namespace, age: now - time, context: record.context }
}

export function statusOf(engine: Engine, withSpans: boolean): Status {
  const open = withSpans ? [...(shared.openSpans?.values() ?? [])] : undefined
  const now = Date.now()
  const oldest = open?.slice(0, MAX_SPANS).map((span) => describeSpan(engine, span, now))
  // Not the global object, which a fake clock replaces.
  const { performance } = builtin('perf_hooks')
  return {
    now: performance.now(),
    idle: performance.nodeTiming?.idleTime ?? 0,
    spans: oldest && { oldest, count: shared.openSpans?.size ?? 0 },
  }
}
