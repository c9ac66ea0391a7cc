import type { Entry } from '../encode/entry.js'
import { startRecord } from '../encode/record-start.js'
import { snapshot } from '../encode/snapshot.js'
import { reasonOf } from '../record/reason.js'
import type { DebugRecord } from '../record/record.js'
import type { Channel } from './channel.js'
import type { Engine, Output } from './engine.js'
import { notice } from './host.js'
import type { FunctionTransport, Options } from './options.js'
import { admits } from './rate.js'
import { shared } from './shared.js'
import { TRANSPORTS } from './subscribers.js'
import { transportsFor } from './transport-filter.js'

type Gate = (entry: Entry) => boolean

/** Runs a function transport or a `log` hook so that neither its faults nor its own logging come back to the caller. */
function runHandler(engine: Engine, handler: FunctionTransport, record: DebugRecord): void {
  const fail = (error: unknown): void => {
    const name = `the transport function ${handler.name || '(anonymous)'}`
    notice(engine, `${name} failed: ${reasonOf(error)}`, name + handler)
  }
  try {
    shared.handling ??= engine.scope()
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

/** The way from one logger to the configured transports, or to the `log` hook that takes their place. */
export function transportsOutput(
  engine: Engine,
  channel: Pick<Channel, 'namespace' | 'own' | 'log' | 'logger' | 'compat'>,
  settings: Options,
): Output {
  const log = channel.compat ? undefined : (channel.log ?? shared.log)
  const render = log && engine.render(settings, channel.own)
  const handlers: FunctionTransport[] = render
    ? [(record) => log.call(channel.logger, render(record))]
    : transportsFor(settings.transports ?? [], channel).filter((transport) => typeof transport === 'function')
  const output = render ? undefined : engine.connect(settings, channel.own, channel)
  if (output && !handlers.length) return output
  return (entry, record = snapshot(engine, entry)) => {
    output?.(entry, record)
    if (shared.handling?.getStore()) return
    // The last one can have the original: nobody is left to see it changed.
    let left = handlers.length
    for (const handler of handlers) runHandler(engine, handler, --left ? JSON.parse(JSON.stringify(record)) : record)
  }
}

/** Makes the test for whether the transports get a record. Returns undefined if they get all. */
function rateLimit(engine: Engine, channel: Channel, settings: Options, transports: Output): Gate | undefined {
  const { namespace, own } = channel
  const rate = own.rate ?? settings.rate ?? Infinity
  if (rate === Infinity) return undefined
  return ({ origin, time }) =>
    admits(engine, namespace, time, rate, (dropped) => {
      const msg = `dropped ${dropped} ${dropped === 1 ? 'record' : 'records'}: the rate is ${rate} a second`
      const record = { ...startRecord(engine.source(), namespace, Date.now(), 0), msg, dropped }
      transports({ origin, time: record.time, diff: 0, parts: [msg] }, record)
    })
}

/** The way from one logger to all who want its records. A call is encoded once, however many they are. */
export function openOutput(engine: Engine, channel: Channel, settings: Options): Output {
  const { namespace, receivers } = channel
  const subscribers = receivers.filter((receiver) => receiver !== TRANSPORTS)
  const isEnabled = receivers.includes(TRANSPORTS)
  const transports = isEnabled && !channel.printsItself ? transportsOutput(engine, channel, settings) : undefined
  const gate = transports && rateLimit(engine, channel, settings, transports)
  if (transports && !subscribers.length) return gate ? (entry) => gate(entry) && transports(entry) : transports
  const takeLineOnly = subscribers.every(({ take }) => !take) && (!transports || transports.takesLineOnly)
  return (entry) => {
    const shown = gate ? gate(entry) : isEnabled
    const record = takeLineOnly ? undefined : snapshot(engine, entry)
    for (const subscriber of subscribers) {
      if (record && subscriber.take) subscriber.take(record, shown)
      else if (engine.lineOf) subscriber.takeLine?.(engine.lineOf(entry, record), shown, namespace)
    }
    if (shown) transports?.(entry, record)
  }
}
