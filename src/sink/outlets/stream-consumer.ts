import type { Readable, Writable } from 'node:stream'
import { type Consumer, countLines, type Delivered } from './consumer.js'

/** A stream that has this property emits an event of the same name each time that it has finished with a record. */
export const HANDLED: unique symbol = Symbol.for('debugprint.handled')

/** The event in which a `defineTransport` stream tells that its handler has thrown. The stream goes on. */
export const THREW: unique symbol = Symbol.for('debugprint.threw')

type TransportStream = Writable &
  Partial<Pick<Readable, 'readableObjectMode' | 'readableLength' | 'readableFlowing'>> & {
    resume?(): unknown
    [HANDLED]?: boolean
  }

const BATCH_BYTES = 1 << 14
/** A stream that closes because of an error gets this long to tell the error. */
const ERROR_DELAY_MS = 10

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

/** Calls `listener` after each `event`. A real listener for 'data' would take the records away from their reader. */
function observe(stream: Writable, event: string | symbol, listener: () => void): void {
  const { emit } = stream
  stream.emit = function (this: Writable, ...args: unknown[]) {
    const wasHeard = Reflect.apply(emit, this, args)
    if (args[0] === event) listener()
    return wasHeard
  } as typeof emit
}

/** Writes text of `count` lines to a stream. Returns false if the stream asks for a pause. */
type Write = (text: string, count: number) => boolean

/**
 * For a stream that parses lines and holds records for its reader. Each record that comes out is progress. But the
 * stream may push any number of them, or none, so all have only arrived when it has taken all and holds nothing.
 */
function writeAndCountReads(stream: TransportStream, delivered: Delivered): Write {
  let sent = 0
  let taken = 0
  let counted = 0
  const advanceTo = (reached: number): void => {
    if (reached <= counted) return
    delivered(reached - counted)
    counted = reached
  }
  // A tick later, a reader that took the last record with `read` has also dealt with it.
  const settle = (): void => {
    if (!stream.readableLength && taken > counted) process.nextTick(advanceTo, taken)
  }
  observe(stream, 'data', () => {
    advanceTo(Math.min(counted + 1, sent - 1))
    settle()
  })
  return (text, count) => {
    sent += count
    return stream.write(text, () => {
      taken += count
      settle()
    })
  }
}

/** Each kind of stream tells in its own way that records have been delivered. */
function writeAndCount(stream: TransportStream, delivered: Delivered): Write {
  if (stream[HANDLED]) {
    observe(stream, HANDLED, () => delivered(1))
    return (text) => stream.write(text)
  }
  if (stream.readableObjectMode) return writeAndCountReads(stream, delivered)
  if ('_writableState' in stream) return (text, count) => stream.write(text, () => delivered(count))
  // sonic-boom only looks like one of Node's streams, and takes no callback.
  return (text, count) => {
    const isReady = stream.write(text)
    if (isReady === false) stream.once('drain', () => delivered(count))
    else delivered(count)
    return isReady
  }
}

function reportFailures(stream: Writable, fail: (error: unknown) => void): void {
  // A throw within `for await` first aborts the stream, and only then passes the real error to `destroy`, in vain.
  const { destroy } = stream
  const isAbort = (error: unknown): boolean => (error as Error).name === 'AbortError'
  stream.destroy = function (this: Writable, error?: Error) {
    if (error && !isAbort(error)) fail(error)
    return destroy.call(this, error)
  }
  stream.on('error', (error) => isAbort(error) || fail(error))
}

function end(stream: TransportStream): Promise<void> {
  return new Promise((resolve) => {
    stream.on('close', resolve)
    stream.on('finish', () => {
      if (!stream.readableObjectMode) resolve()
      // A stream only closes once it has been read to its end, and this one has no reader and nothing for one.
      else if (stream.readableFlowing === null && !stream.readableLength) stream.resume?.()
    })
    stream.end()
  })
}

/** Feeds a transport's stream as pino does: strings of whole lines, a pause until 'drain', and `end` at the end. */
export function streamConsumer(
  stream: TransportStream,
  delivered: Delivered,
  fail: (error: unknown) => void,
): Consumer {
  const write = writeAndCount(stream, delivered)
  let isEnding = false
  reportFailures(stream, fail)
  stream.on('close', () => isEnding || setTimeout(fail, ERROR_DELAY_MS, 'its stream closed early'))
  return {
    batch: BATCH_BYTES,
    async send(lines) {
      const text = lines.toString()
      if (write(text, countLines(text)) !== false) return
      await new Promise((resolve) => stream.once('drain', resolve))
    },
    close() {
      isEnding = true
      return end(stream)
    },
  }
}
