// The filter in front of a transport: `[shop:http]pretty`, or `{ filter, transport }`. It only narrows, and it is
// decided when a logger connects, so it costs a call nothing.
import { allows, type Filter, parseFilter } from '../record/patterns.js'
import type { FilteredTransport, Transport } from './options.js'

type BareTransport = Exclude<Transport, FilteredTransport>

/** Whose records are to be sent. compat's loggers match patterns as npm debug does. */
export interface Speaker {
  namespace: string
  compat?: boolean | undefined
}

/** The namespace of our own remarks, such as the line before a dump. They pass every filter that does not exclude them. */
const OWN_NAMESPACE = 'debugprint'

/** A transport without its filters, all of which a namespace must pass. Throws a `TypeError` for a malformed one. */
export function unwrap(given: Transport): { transport: BareTransport; filters: Filter[] } {
  let wrapper = given as FilteredTransport
  if (typeof given === 'string' && /^\s*\[/.test(given)) {
    const [, filter, transport] = /^\s*\[(.*?)\]\s*(.*)/s.exec(given) ?? []
    wrapper = { filter, transport }
  } else if (typeof given !== 'object' || !('transport' in given)) return { transport: given, filters: [] }

  const { includes, excludes } = parseFilter(wrapper.filter)
  if (!wrapper.transport || includes.length + excludes.length === 0) {
    throw new TypeError(`${JSON.stringify(given)} needs namespaces and a transport, as [app:*]pretty has`)
  }
  const inner = unwrap(wrapper.transport)
  // Exclusions alone would let nothing through, and nobody writes them to mean that.
  inner.filters.push({ includes: includes.length ? [...includes, OWN_NAMESPACE] : ['*'], excludes })
  return inner
}

export function passes(filters: readonly Filter[], { namespace, compat }: Speaker): boolean {
  return filters.every((filter) => allows(filter, namespace, compat))
}

/** The transports that get the records of `speaker`. A malformed one is left to the platform, which reports it. */
export function transportsFor(transports: readonly Transport[], speaker: Speaker): BareTransport[] {
  return transports.flatMap((given) => {
    try {
      const { transport, filters } = unwrap(given)
      return passes(filters, speaker) ? [transport] : []
    } catch {
      return []
    }
  })
}

/** The items of `DEBUG_TRANSPORT`. Only commas separate them, since a path may hold spaces, and not those in a filter. */
export function splitTransports(text: string): string[] {
  return (text.match(/\s*(\[[^\]]*\])?[^,]*/g) ?? []).flatMap((item) => item.trim() || [])
}
