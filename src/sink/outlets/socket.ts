import type { Socket } from 'node:net'
import { builtin } from '../../platform/builtin.js'
import { NEWLINE } from '../../platform/descriptor.js'
import { type Consumer, countLines, type Delivered, INNER_NEWLINE } from './consumer.js'

export type SocketAddress = { protocol: 'tcp' | 'udp'; host: string; port: number } | { protocol: 'unix'; path: string }

const FIRST_RETRY_MS = 50
const LAST_RETRY_MS = 1000
/** What fits in a datagram over IPv4. */
const MAX_DATAGRAM = 65507
const MAX_PORT = 65535
const BATCH_BYTES = 1 << 16
/** How much of a record's text or caption names it, where the record itself is too large. */
const EXCERPT_LENGTH = 200

/** Reads `tcp://host:port`, `udp://host:port` or `unix:///path`. Throws a `TypeError` that says what is wrong. */
export function parseSocketAddress(text: string): SocketAddress {
  const [, scheme = '', rest = ''] = /^(\w+):\/\/(.*)$/.exec(text) ?? []
  const protocol = scheme.toLowerCase()
  if (protocol === 'unix' && rest) return { protocol, path: builtin('path').resolve(rest) }
  const [, bracketed, host, port] = /^(?:\[(.+)\]|([^:/]*)):(\d+)\/?$/.exec(rest) ?? []
  if ((protocol === 'tcp' || protocol === 'udp') && Number(port) <= MAX_PORT) {
    return { protocol, host: bracketed ?? (host || '127.0.0.1'), port: Number(port) }
  }
  throw new TypeError(`${text} is not tcp://host:port, udp://host:port or unix:///path`)
}

/** Tries `attempt` until it succeeds, ever less often. Only the first failure is reported. */
function createRetrier(report: (text: string) => void): (attempt: () => Promise<unknown>) => Promise<void> {
  let reported = false
  return async (attempt) => {
    for (let pause = FIRST_RETRY_MS; ; pause = Math.min(pause * 2, LAST_RETRY_MS)) {
      try {
        await attempt()
        return
      } catch (error) {
        const { message, code } = error as NodeJS.ErrnoException
        if (!reported) report(`cannot be reached, so its records wait while we keep trying: ${message || code}`)
        reported = true
        await new Promise((resolve) => setTimeout(resolve, pause))
      }
    }
  }
}

/** Resolves or rejects when the callback that `start` is given is called. */
function untilCalledBack(start: (callback: (error?: Error | null) => void) => void): Promise<void> {
  return new Promise((resolve, reject) => start((error) => (error ? reject(error) : resolve())))
}

/** A copy of a ring's lines, with the newlines within each record put back. */
function restoreNewlines(lines: Buffer): Buffer {
  const copy = Buffer.from(lines)
  const mark = INNER_NEWLINE.charCodeAt(0)
  for (let at = copy.indexOf(mark); at >= 0; at = copy.indexOf(mark, at)) copy[at] = NEWLINE
  return copy
}

function openStream(address: SocketAddress, delivered: Delivered, report: (text: string) => void): Consumer {
  const retry = createRetrier(report)
  let current: Socket | undefined

  const connect = async (): Promise<Socket> => {
    const socket = builtin('net').connect({ ...address, noDelay: true })
    // Reading is how we learn that the peer has hung up, before more lines are sent after it.
    socket.resume().on('end', () => socket.destroy())
    await untilCalledBack((done) => socket.on('error', done).on('connect', done))
    return socket
  }
  return {
    batch: BATCH_BYTES,
    async send(lines) {
      const bytes = restoreNewlines(lines)
      // A batch that fails is sent again whole, so every connection starts on a whole line.
      await retry(async () => {
        const socket = current?.writable ? current : await connect()
        current = socket
        await untilCalledBack((done) => socket.write(bytes, done))
      })
      delivered(countLines(lines.toString('latin1')))
    },
    async close() {
      const socket = current
      // A collector that has gone by now has had all that it can get.
      if (socket?.writable) await untilCalledBack((done) => socket.end(done)).catch(() => {})
      socket?.unref()
    },
  }
}

/** What is sent in place of a record that no datagram holds. */
function tooLarge(line: Buffer): Buffer {
  const remark = `a record of ${line.length} bytes is too large for a datagram`
  const text = line.toString()
  if (text[0] !== '{') return Buffer.from(`${text.slice(0, EXCERPT_LENGTH).split('\n')[0]}… ${remark}\n`)
  const { level, time, pid, hostname, threadId, namespace, diff, caption } = JSON.parse(text)
  const msg = caption === undefined ? remark : `${remark}: ${caption.slice(0, EXCERPT_LENGTH)}`
  return Buffer.from(`${JSON.stringify({ level, time, pid, hostname, threadId, namespace, diff, msg })}\n`)
}

function openDatagrams(host: string, port: number, delivered: Delivered, report: (text: string) => void): Consumer {
  const retry = createRetrier(report)
  let send: ((datagram: Buffer) => Promise<void>) | undefined
  let close = (): void => {}

  // The name is looked up once: lookups for each datagram would finish out of order.
  const open = async (): Promise<NonNullable<typeof send>> => {
    const found = await builtin('dns').promises.lookup(host, { all: true })
    const { address, family } = found.find((entry) => entry.family === 4) ?? found[0]
    const socket = builtin('dgram').createSocket({
      type: family === 6 ? 'udp6' : 'udp4',
      sendBufferSize: 2 * BATCH_BYTES,
    })
    // A failed send is told to its own callback.
    socket.on('error', () => {})
    close = () => socket.close()
    return (datagram) => untilCalledBack((done) => socket.send(datagram, port, address, done))
  }
  return {
    batch: BATCH_BYTES,
    async send(lines) {
      for (let start = 0; start < lines.length; ) {
        const line = restoreNewlines(lines.subarray(start, lines.indexOf(NEWLINE, start) + 1))
        start += line.length
        await retry(async () => {
          send ??= await open()
          await send(line.length > MAX_DATAGRAM ? tooLarge(line) : line)
        })
        delivered(1)
      }
    },
    close: async () => close(),
  }
}

/** Connects at the first record, and again whenever it must. `report` is told of the first failure. */
export function openSocket(address: SocketAddress, delivered: Delivered, report: (text: string) => void): Consumer {
  if (address.protocol === 'udp') return openDatagrams(address.host, address.port, delivered, report)
  return openStream(address, delivered, report)
}
