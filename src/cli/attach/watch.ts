import type { Address } from '../../node/attach/address.js'
import { type Description, HUNG_MS, type Message } from '../../node/attach/protocol.js'
import { NEWLINE } from '../../platform/descriptor.js'
import { allows, type Filter, formatFilter } from '../../record/patterns.js'
import { complain, emit } from '../terminal.js'
import { ask, type Connection, namespacesOf } from './connection.js'
import { formatStack } from './frames.js'

export interface Watching {
  filter: Filter | undefined
  /** Nothing but records may go to stdout. */
  recordsOnly: boolean
  /** The process is expected to be killed and started again. */
  follows: boolean
}

/** The history comes first whatever is watched, also from earlier releases. No logger is meant to have this name. */
const NO_NAMESPACE = 'debugprint:history-only'
const NO_HISTORY = 'its last records are unknown: a program only keeps them with DEBUG_HISTORY'

const counted = (count: number): string => `${count} ${count === 1 ? 'record' : 'records'}`

/** Restores the first byte of each line, which earlier releases use as a mark, and adds the field `history`. */
export function asHistoryRecords(lines: Buffer): Buffer {
  const restored = lines.toString('latin1').replace(/[^\n]([^\n]*)}\n/g, '{$1,"history":true}\n')
  return Buffer.from(restored, 'latin1')
}

/** What the user is told about a message, if anything. */
export function remarkOn(message: Message, pid: number, filter = '*'): string | undefined {
  switch (message.type) {
    case 'history':
      return `the history holds ${counted(message.count)}${message.overwritten ? `, and has overwritten ${message.overwritten}` : ''}`
    case 'live':
      return `watching ${filter} in process ${pid}; Ctrl-C leaves it running`
    case 'lost':
      return `lost ${counted(message.count)}: this viewer was too slow`
    case 'hung':
      return `the main thread has not answered for ${HUNG_MS / 1000} s`
    case 'recovered':
      return 'the main thread answers again'
    case 'native':
      return 'the main thread is inside a native call, such as execSync, and can only tell where once that returns'
    case 'noStack':
      return `cannot read the stack in this runtime: ${message.reason}`
    case 'refused':
      return `process ${pid} refused: ${message.reason}`
    case 'ended':
      return `process ${pid} ${message.exitCode === undefined ? 'switched attach off' : `ended with exit code ${message.exitCode}`}`
  }
}

/** The records that a process sends, until it ends. All else that it says is printed on the way. */
async function* recordsOf(
  { description: { pid }, replies }: Connection,
  filter: string,
  { recordsOnly, follows }: Watching,
): AsyncGenerator<Buffer> {
  let isLive = false
  let hasHistory = false
  for await (const reply of replies) {
    if (reply.type === 'records') yield isLive ? reply.bytes : asHistoryRecords(reply.bytes)
    else if (reply.type === 'stack') {
      if (recordsOnly) process.stderr.write(formatStack(pid, reply))
      else await emit(formatStack(pid, reply))
    } else {
      const remark = remarkOn(reply, pid, filter)
      if (remark) complain(remark)
      if (reply.type === 'history') hasHistory = true
      if (reply.type === 'hung' && !isLive && !hasHistory) complain(NO_HISTORY)
      if (reply.type === 'live') isLive = true
      if (reply.type === 'refused') process.exitCode = 1
      if (reply.type === 'refused' || reply.type === 'ended') return
    }
  }
  const doubt = ', and its last records may be missing: it was killed, or this viewer was too far behind'
  complain(`process ${pid} is gone${follows ? '' : doubt}`)
}

/** Says which patterns match nothing, as one for a Worker's namespace never will. */
async function checkFilter(address: Address, { includes }: Filter): Promise<void> {
  const { names, capped } = await namespacesOf(address)
  const isUsed = (pattern: string): boolean =>
    pattern === '*' || names.some((name) => allows({ includes: [pattern], excludes: [] }, name))
  const unused = includes.filter((pattern) => !isUsed(pattern))
  if (capped || unused.length === 0) return
  complain(`so far no namespace of the main thread matches ${unused.join()}; those of a Worker cannot be watched`)
}

/** Switches namespaces on in a process. `isStarting` says that it may not have made its loggers yet. */
export async function watchProcess(
  address: Address,
  watching: Watching,
  isStarting = false,
): Promise<{ description: Description; records: AsyncGenerator<Buffer> }> {
  const filter = watching.filter ? formatFilter(watching.filter) : '*'
  const connection = await ask(address, { ask: 'watch', filter })
  // If the process has just ended, its replies say so.
  if (watching.filter && !isStarting) await checkFilter(address, watching.filter).catch(() => {})
  return { description: connection.description, records: recordsOf(connection, filter, watching) }
}

/** The first `count` records of a connection. */
async function* firstRecords({ description, replies, close }: Connection, count: number): AsyncGenerator<Buffer> {
  let left = count
  while (left > 0) {
    const { value: reply, done } = await replies.next()
    if (done) throw new Error(`process ${description.pid} ended before it had sent all of its history`)
    if (reply.type !== 'records') continue
    let end = 0
    for (; left > 0 && end < reply.bytes.length; left--) end = reply.bytes.indexOf(NEWLINE, end) + 1
    yield asHistoryRecords(reply.bytes.subarray(0, end))
  }
  close()
}

/** The records that the history of a process holds now. Throws if it keeps none. */
export async function historyOf(address: Address): Promise<AsyncGenerator<Buffer>> {
  const connection = await ask(address, { ask: 'watch', filter: NO_NAMESPACE })
  const { value: first } = await connection.replies.next()
  if (first?.type !== 'history') {
    connection.close()
    throw new Error(
      `process ${address.pid} ${first ? 'keeps no history: set DEBUG_HISTORY' : 'ended before it answered'}`,
    )
  }
  complain(remarkOn(first, address.pid) as string)
  return firstRecords(connection, first.count)
}
