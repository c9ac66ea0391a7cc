import { once } from 'node:events'
import { readFileSync } from 'node:fs'
import { connect, type Socket } from 'node:net'
import { type Address, IS_WINDOWS } from '../../node/attach/address.js'
import { type Description, MESSAGE_MARK, type Message, type Request } from '../../node/attach/protocol.js'
import { NEWLINE } from '../../platform/descriptor.js'

const GREETING_TIMEOUT_MS = 5000
const MARK = MESSAGE_MARK.charCodeAt(0)
const NEXT_MESSAGE = `\n${MESSAGE_MARK}`

/** A message, or any number of whole lines of records. */
export type Reply = Message | { type: 'records'; bytes: Buffer }

export interface Connection {
  description: Description
  replies: AsyncGenerator<Reply>
  close(): void
}

function* splitLines(bytes: Buffer): Generator<Reply> {
  for (let from = 0, to = 0; from < bytes.length; from = to) {
    const isMessage = bytes[from] === MARK
    to = bytes.indexOf(isMessage ? NEWLINE : NEXT_MESSAGE, from) + 1 || bytes.length
    yield isMessage
      ? JSON.parse(bytes.toString('utf8', from + 1, to))
      : { type: 'records', bytes: bytes.subarray(from, to) }
  }
}

/** The replies in what a program sends. A last line that was cut off is left out, so no record is ever torn. */
export async function* repliesIn(chunks: AsyncIterable<Buffer> | Iterable<Buffer>): AsyncGenerator<Reply> {
  let unfinished: Buffer[] = []
  for await (const chunk of chunks) {
    const end = chunk.lastIndexOf(NEWLINE) + 1
    if (end > 0) {
      yield* splitLines(Buffer.concat([...unfinished, chunk.subarray(0, end)]))
      unfinished = []
    }
    unfinished.push(chunk.subarray(end))
  }
}

async function* chunksOf(socket: Socket): AsyncGenerator<Buffer> {
  try {
    yield* socket
  } catch {
    // A program that is killed resets the connection, and `close` cuts it. Both just end the replies.
  }
}

/** Sends `request` to the process at `address`. Rejects if it cannot be reached, does not answer, or refuses. */
export async function ask(address: Address, request: Request): Promise<Connection> {
  const secret = IS_WINDOWS ? readFileSync(address.entry, 'utf8') : undefined
  const socket = connect(address.socket)
  await once(socket, 'connect')
  const replies = repliesIn(chunksOf(socket))
  const close = (): void => void socket.destroy()
  let fault = 'closed the connection: it is ending, or has too many connections'
  const timer = setTimeout(() => {
    fault = `gave no answer in ${GREETING_TIMEOUT_MS / 1000} s: it may be stopped, as by Ctrl-Z`
    close()
  }, GREETING_TIMEOUT_MS)
  const greeting = replies.next()
  socket.write(`${JSON.stringify({ ...request, secret })}\n`)
  const reply: Reply | undefined = (await greeting.finally(() => clearTimeout(timer))).value
  if (reply?.type === 'hello') return { description: reply, replies, close }
  close()
  throw new Error(`process ${address.pid} ${reply?.type === 'refused' ? `refused: ${reply.reason}` : fault}`)
}

/** The namespaces that the main thread of a process has made. */
export async function namespacesOf(address: Address): Promise<{ names: string[]; capped: boolean }> {
  for await (const reply of (await ask(address, { ask: 'namespaces' })).replies) {
    if (reply.type === 'namespaces') return reply
  }
  throw new Error(`process ${address.pid} ended before it answered`)
}
