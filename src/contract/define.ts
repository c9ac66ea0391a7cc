import build from 'pino-abstract-transport'
import type { DebugRecord } from '../record/record.js'
import { HANDLED, THREW } from '../sink/outlets/stream-consumer.js'
import type { Writable } from './writable.js'

/**
 * Makes a transport module's default export.
 *
 * `handler` runs on the transport's own thread, for one record at a time and in order: a promise that it returns is
 * awaited before the next. Its first throw or rejection gets a notice, and it goes on with the next record.
 * `close` runs once, after the last record, and has 2 seconds. Both get the options from the module's query.
 */
export function defineTransport<Options = Record<string, unknown>>(
  handler: (record: DebugRecord, options: Options) => unknown,
  { close }: { close?: (options: Options) => unknown } = {},
): (options?: Options) => Writable {
  if (typeof handler !== 'function') throw new TypeError('debugprint: defineTransport needs a function')
  return (options = {} as Options) => {
    let pending: Promise<unknown> | undefined
    const reportHandled = (): boolean => stream.emit(HANDLED)
    // Under pino nobody listens for this event, so an error ends the stream, as pino expects.
    const reportError = (error: unknown): unknown => stream.emit(THREW, error) || stream.destroy(error as Error)

    const take = (record: DebugRecord): void => {
      try {
        const result = handler(record, options) as PromiseLike<unknown> | undefined
        if (typeof result?.then === 'function') {
          stream.pause()
          pending = Promise.resolve(result)
            .catch(reportError)
            .then(reportHandled)
            .then(() => stream.resume())
          return
        }
      } catch (error) {
        reportError(error)
      }
      reportHandled()
    }
    const stream = build((source) => void source.on('data', take), {
      async close(error) {
        await pending
        await close?.(options)
        if (error) throw error
      },
    })
    return Object.assign(stream, { [HANDLED]: true })
  }
}
