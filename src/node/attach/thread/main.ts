// The entry point of the attach thread, which answers viewers even while the main thread hangs. The build turns it into a string.
import { chmodSync } from 'node:fs'
import { createServer, type Socket } from 'node:net'
import { dirname } from 'node:path'
import { type MessagePort, parentPort, workerData } from 'node:worker_threads'
import { clearDeadEntries, IS_WINDOWS, listAddresses, OWNER_ONLY } from '../address.js'
import { Flag, type Job, type ToMain } from '../messages.js'
import type { Request } from '../protocol.js'
import { Program } from './program.js'
import { parseRequest, readFirstLine } from './request.js'
import { requestStack } from './stack.js'
import { send } from './viewer.js'

const MAX_VIEWERS = 8
/** Connections of any kind. Each takes one of the program's descriptors. */
const MAX_CONNECTIONS = 32
/** How long a peer has to read a refusal, or its last records when the program ends. */
const LAST_WORDS_MS = 500

const { address, secret, description, flags } = workerData as Job
const port = parentPort as MessagePort
const program = new Program(port, stop)
/** Those who watch or wait for the stack, each with the function that ends what it has started. */
const viewers = new Map<Socket, (() => void) | undefined>()
const server = createServer(serve)

function refuse(socket: Socket, reason: string): void {
  send(socket, { type: 'refused', reason })
  // Reading on would let an endless line keep this thread busy, and closing at once could cut the refusal off.
  socket.pause().end()
  setTimeout(() => socket.destroy(), LAST_WORDS_MS)
}

function addViewer(socket: Socket, giveUp?: () => void): void {
  viewers.set(socket, giveUp)
  Atomics.add(flags, Flag.Viewers, 1)
  socket.on('close', () => {
    giveUp?.()
    viewers.delete(socket)
    Atomics.sub(flags, Flag.Viewers, 1)
  })
}

function answer(socket: Socket, { ask, filter = '*' }: Request): void {
  const stays = ask === 'watch' || ask === 'stack'
  if (stays && viewers.size >= MAX_VIEWERS) throw new Error(`it has ${MAX_VIEWERS} viewers already`)
  send(socket, { type: 'hello', ...description })
  if (ask === 'watch') {
    addViewer(socket)
    program.watch(socket, filter)
  } else if (ask === 'stack') {
    const giveUp = requestStack(
      (message) => send(socket, message),
      (withSpans) => program.status(withSpans),
    )
    addViewer(socket, giveUp)
  } else {
    if (ask === 'namespaces') send(socket, program.namespaces)
    socket.end()
  }
}

async function serve(socket: Socket): Promise<void> {
  // A viewer may go at any moment and in any way. 'close' follows the error.
  socket.on('error', () => {})
  // Node would first write out what is queued, which a viewer that has stopped reading never lets it do.
  socket.on('end', () => socket.destroy())
  try {
    const request = parseRequest(await readFirstLine(socket), secret)
    if (!socket.destroyed && server.listening) answer(socket, request)
  } catch (error) {
    refuse(socket, (error as Error).message)
  }
}

/** Tells the viewers of the end, and then lets the main thread go on. */
async function stop(exitCode: number | undefined): Promise<void> {
  server.close()
  program.finish()
  const told = [...viewers].map(([socket, giveUp]) => {
    giveUp?.()
    send(socket, { type: 'ended', exitCode })
    return new Promise((resolve) => (socket.destroyed ? resolve(undefined) : socket.on('close', resolve).destroySoon()))
  })
  await Promise.race([Promise.all(told), new Promise((resolve) => setTimeout(resolve, LAST_WORDS_MS))])
  Atomics.store(flags, Flag.Finished, 1)
  Atomics.notify(flags, Flag.Finished)
  port.postMessage({ type: 'stopped' } satisfies ToMain)
}

server.maxConnections = MAX_CONNECTIONS
server.on('error', (error: NodeJS.ErrnoException) => {
  // Once it listens, an error concerns one connection, as when the program has run out of descriptors.
  if (!server.listening) throw new Error(`cannot listen on ${address.socket} (${error.code})`)
})
// Without `exclusive`, a cluster worker would ask its primary for the socket.
server.listen({ path: address.socket, exclusive: true }, () => {
  if (!IS_WINDOWS) chmodSync(address.socket, OWNER_ONLY.file)
  clearDeadEntries(listAddresses(dirname(address.entry)).filter(({ entry }) => entry !== address.entry))
})
