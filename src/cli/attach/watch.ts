import { HUNG_MS, type Message } from '../../node/attach/protocol.js'
import { complain, emit } from '../terminal.js'
import type { Connection } from './connection.js'
import { formatStack } from './frames.js'

const NO_HISTORY = 'its last records are unknown: a program only keeps them with DEBUG_HISTORY'

const counted = (count: number): string => `${count} ${count === 1 ? 'record' : 'records'}`

/** Restores the first byte of each line, which the history uses as a mark, and adds the field `history`. */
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
export async function* recordsOf(
  { description: { pid }, replies }: Connection,
  filter: string,
  recordsOnly: boolean,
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
  complain(
    `process ${pid} is gone, and its last records may be missing: it was killed, or this viewer was too far behind`,
  )
}
