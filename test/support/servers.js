// Collectors on loopback.
import { createSocket } from 'node:dgram'
import { once } from 'node:events'
import { createServer } from 'node:net'
import { onTestFinished } from 'vitest'

/** Listens on a TCP port or a Unix socket. `connections` has the text of each. */
export async function streamCollector(address = { port: 0 }, onConnection = () => {}) {
  const connections = []
  const sockets = []
  const server = createServer((socket) => {
    const at = connections.push('') - 1
    sockets.push(socket)
    socket.setEncoding('utf8').on('error', () => {})
    socket.on('data', (text) => {
      connections[at] += text
    })
    onConnection(socket)
  })
  await once(server.listen({ host: '127.0.0.1', ...address }), 'listening')
  onTestFinished(() => {
    for (const socket of sockets) socket.destroy()
    server.close()
  })
  const { port } = server.address()
  const url = address.path ? `unix://${address.path}` : `tcp://127.0.0.1:${port}`
  return {
    url,
    port,
    connections,
    sockets,
    text: () => connections.join(''),
    idle: () => sockets.length > 0 && sockets.every((socket) => socket.closed),
  }
}

export async function datagramCollector() {
  const datagrams = []
  const socket = createSocket({ type: 'udp4', recvBufferSize: 1 << 22 }).on('message', (bytes) =>
    datagrams.push(`${bytes}`),
  )
  await once(socket.bind(0, '127.0.0.1'), 'listening')
  onTestFinished(() => socket.close())
  return { url: `udp://127.0.0.1:${socket.address().port}`, datagrams, text: () => datagrams.join('') }
}

/** A loopback port that nobody listens on. */
export async function freePort() {
  const server = createServer()
  await once(server.listen(0, '127.0.0.1'), 'listening')
  const { port } = server.address()
  await once(server.close(), 'close')
  return port
}
