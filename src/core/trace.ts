// The ids of the active OpenTelemetry span. Its API registers itself on the global object, so none of it is loaded here.
import type { Entry } from '../encode/entry.js'

interface Registration {
  context?: { active(): { getValue(key: symbol): { spanContext(): SpanContext } | undefined } }
}

interface SpanContext {
  traceId: string
  spanId: string
  traceFlags: number
}

const API = Symbol.for('opentelemetry.js.api.1')
const SPAN = Symbol.for('OpenTelemetry Context Key SPAN')
/** An id of zeros alone says that there is no trace. */
const TRACE_ID = /^(?!0+$)[\da-f]{32}$/i
const SPAN_ID = /^(?!0+$)[\da-f]{16}$/i

export function activeTrace(): Entry['trace'] {
  try {
    const api = (globalThis as { [API]?: Registration })[API]
    const span = api?.context?.active().getValue(SPAN)?.spanContext()
    if (!span || !TRACE_ID.test(span.traceId) || !SPAN_ID.test(span.spanId)) return undefined
    const flags = (span.traceFlags & 0xff).toString(16).padStart(2, '0')
    return { trace_id: span.traceId, span_id: span.spanId, trace_flags: flags }
  } catch {
    // A record without its ids is better than none.
    return undefined
  }
}
