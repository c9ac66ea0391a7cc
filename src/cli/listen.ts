import { once } from 'node:events'
import { lstatSync, rmSync } from 'node:fs'
import { type AddressInfo, connect, createServer, isIPv6, type Socket } from 'node:net'
import { builtin } from '../platform/builtin.js'
import type { SocketAddress } from '../sink/outlets/socket.js'
import type { Chunk } from './chunks.js'

/** Takes all that one sender has to say. */
export type Receive = (name: string, chunks: AsyncIterable<Chunk> | Iterable<Chunk>) => Promise<void>

/** Datagrams cannot be told to wait, so beyond this many bytes of unwritten output they are dropped. */
const MAX_BACKLOG = 32 << 20
const RECEIVE_BUFFER_BYTES = 4 << 20

function urlOf(protocol: string, { address, port }: AddressInfo): string {
  return `${protocol}://${isIPv6(address) ? `[${address}]` : address}:${port}`
}

async function* untilClosed(socket: Socket): AsyncGenerator<Buffer> {
  try {
    yield* socket
  } catch {
    // A program that dies resets its connection, which is an ending like any other.
  }
}

/** Removes a socket file that a listener has left behind. One that is in use, and any other file, stays. */
async function removeIfStale(path: string): Promise<void> {
  if (!lstatSync(path, { throwIfNoEntry: false })?.isSocket()) return
  const probe = connect(path)
  await once(probe, 'connect').catch((error) => error.code === 'ECONNREFUSED' && rmSync(path))
  probe.destroy()
}

/** Starts to listen, and resolves with the address. `onDrop` is told of each datagram that had to be dropped. */
export async function listen(address: SocketAddress, receive: Receive, onDrop: () => void): Promise<string> {
  if (address.protocol === 'udp') {
    const socket = builtin('dgram').createSocket({ type: isIPv6(address.host) ? 'udp6' : 'udp4' })
    let last = Promise.resolve()
    let backlog = 0
    socket.on('message', (bytes) => {
      if (backlog > MAX_BACKLOG) return onDrop()
      backlog += bytes.length
      last = last.then(async () => {
        await receive('a datagram', [bytes])
        backlog -= bytes.length
      })
    })
    await once(socket.bind(address.port, address.host), 'listening')
    try {
      socket.setRecvBufferSize(RECEIVE_BUFFER_BYTES)
    } catch {
      // Some systems refuse a buffer this large. Their default only loses more of a burst.
    }
    return urlOf('udp', socket.address())
  }

  const server = createServer((socket) => void receive('a connection', untilClosed(socket)))
  if (address.protocol === 'unix') await removeIfStale(address.path)
  await once(server.listen(address), 'listening')
  if (address.protocol !== 'unix') return urlOf('tcp', server.address() as AddressInfo)
  for (const signal of ['SIGINT', 'SIGTERM'] as const) {
    process.once(signal, () => {
      server.close()
      process.kill(process.pid, signal)
    })
  }
  return `unix://${address.path}`
}
