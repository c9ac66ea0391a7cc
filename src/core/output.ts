import { snapshot } from '../encode/snapshot.js'
import { reasonOf } from '../record/reason.js'
import type { DebugRecord } from '../record/record.js'
import { type Host, notice, type Output } from './host.js'
import type { FunctionTransport, LoggerOptions, Options } from './options.js'
import { shared } from './shared.js'

/** Runs a function transport or a `log` hook so that neither its faults nor its own logging come back to the caller. */
function handle(host: Host, handler: FunctionTransport, record: DebugRecord): void {
  const fail = (error: unknown): void => {
    const name = `the transport function ${handler.name || '(anonymous)'}`
    notice(host, `${name} failed: ${reasonOf(error)}`, name + handler)
  }
  try {
    shared.handling ??= host.scope()
    const result = shared.handling.run(true, () => handler(record)) as PromiseLike<unknown> | undefined
    if (!result?.then) return
    const done: Promise<unknown> = Promise.resolve(result)
      .catch(fail)
      .then(() => shared.pending.delete(done))
    shared.pending.add(done)
  } catch (error) {
    fail(error)
  }
}

/** The way from one logger to its transports; `instead` takes their place if it is given. */
export function openOutput(host: Host, settings: Options, own: LoggerOptions, instead?: FunctionTransport[]): Output {
  const handlers = instead ?? settings.transports?.filter((transport) => typeof transport === 'function') ?? []
  const output = instead ? undefined : host.connect(settings, own)
  if (output && !handlers.length) return output
  return (entry) => {
    const record = snapshot(host, entry)
    output?.(entry, record)
    if (shared.handling?.getStore()) return
    // The last one can have the original: nobody is left to see it changed.
    let left = handlers.length
    for (const handler of handlers) handle(host, handler, --left ? JSON.parse(JSON.stringify(record)) : record)
  }
}
