import type { Writable } from 'node:stream'
import { type Consumer, countLines, type Delivered } from './consumer.js'

/** A stream that has this property emits an event of the same name each time that it has finished with a record. */
export const HANDLED: unique symbol = Symbol.for('debugprint.handled')

/** The event in which a `defineTransport` stream tells that its handler has thrown. The stream goes on. */
export const THREW: unique symbol = Symbol.for('debugprint.threw')

type TransportStream = Writable & { readableObjectMode?: boolean; [HANDLED]?: boolean }

/** Calls a transport module's default export, and checks what it returns. */
export async function startTransport(exported: unknown, options: object): Promise<Writable> {
  // A module that was compiled from ESM to CommonJS has its default export one level further down.
  let build = exported as { default?: unknown } | undefined
  for (let level = 0; level < 2 && typeof build !== 'function'; level++) build = build?.default as typeof build
  if (typeof build !== 'function') {
    throw new TypeError('its default export is not a function; write `export default defineTransport((record) => …)`')
  }
  const stream = await (build as (options: object) => Promise<Partial<Writable> | undefined>)(options)
  if (typeof stream?.write !== 'function' || typeof stream.on !== 'function' || typeof stream.end !== 'function') {
    throw new TypeError('its default export did not return a writable stream; wrap a handler in `defineTransport`')
  }
  return stream as Writable
}

/**
 * Feeds a transport's stream as pino does: strings of whole lines,
 * a pause until 'drain', and `end` at the end.
 */
export function streamConsumer(
  stream: TransportStream,
  delivered: Delivered,
  fail: (error: unknown) => void,
): Consumer {
  // A stream that parses lines holds records for its reader, so a record only counts once it has come out.
  const signal = stream[HANDLED] ? HANDLED : stream.readableObjectMode ? 'data' : undefined
  // One of Node's own tells when a write is done. sonic-boom, which only looks like one, takes no callback.
  const confirms = !signal && '_writableState' in stream
  let ending = false
  if (signal) {
    // A listener for 'data' would make the stream flow, and take the records away from its reader.
    const { emit } = stream
    stream.emit = function (this: Writable, ...args: unknown[]) {
      const heard = Reflect.apply(emit, this, args)
      if (args[0] === signal) delivered(1)
      return heard
    } as typeof emit
  }
  // A throw within `for await` first aborts the stream, and only then passes the real error to `destroy`, in vain.
  const { destroy } = stream
  const isAbort = (error: unknown): boolean => (error as Error).name === 'AbortError'
  stream.destroy = function (this: Writable, error?: Error) {
    if (error && !isAbort(error)) fail(error)
    return destroy.call(this, error)
  }
  stream.on('error', (error) => isAbort(error) || fail(error))
  stream.on('close', () => ending || setTimeout(fail, 10, 'its stream closed early'))
  return {
    batch: 1 << 14,
    async send(lines) {
      const count = signal ? 0 : countLines(lines)
      const ready = confirms ? stream.write(lines.toString(), () => delivered(count)) : stream.write(lines.toString())
      if (ready === false) await new Promise((resolve) => stream.once('drain', resolve))
      if (!confirms) delivered(count)
    },
    close: () =>
      new Promise((resolve) => {
        ending = true
        stream.on('close', resolve)
        if (!signal) stream.on('finish', resolve)
        stream.end()
      }),
  }
}
