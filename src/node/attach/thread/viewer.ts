import type { Socket } from 'node:net'
import type { Cursor } from '../../history/ring.js'
import { RingReader } from '../../history/ring-reader.js'
import { type Feed, sharedFlags, ViewerFlag } from '../messages.js'
import { MESSAGE_MARK, type Message } from '../protocol.js'

/** A viewer that has not taken its last batch for this long is not waited for when the program ends. */
const STALLED_MS = 1000

export function send(socket: Socket, message: Message): void {
  if (socket.writable) socket.write(`${MESSAGE_MARK}${JSON.stringify(message)}\n`)
}

/** Passes records on to one viewer: those of the history until the main thread has answered, then its own. */
export class Viewer {
  readonly flags = sharedFlags(ViewerFlag)
  private source: { ring: RingReader; cursor: Cursor } | undefined
  private isLive = false
  private wroteAt = performance.now()

  /** Sends what the history holds. */
  constructor(
    readonly socket: Socket,
    history: Feed | undefined,
  ) {
    if (!history) return
    const ring = new RingReader(history.memory)
    const cursor = ring.end()
    const { chunks, count, lost } = ring.read(history.from, cursor)
    this.source = { ring, cursor }
    send(socket, { type: 'history', count, overwritten: lost })
    this.write(chunks)
  }

  get isStalled(): boolean {
    return this.socket.writableLength > 0 && performance.now() - this.wroteAt > STALLED_MS
  }

  /** The program has switched its history off, or moved it to another ring. */
  dropHistory(): void {
    if (!this.isLive) this.source = undefined
  }

  goLive(feed: Feed, historyEnd: Cursor | undefined): void {
    this.sendUpTo(historyEnd)
    this.source = { ring: new RingReader(feed.memory), cursor: feed.from }
    this.isLive = true
    send(this.socket, { type: 'live' })
  }

  sendNewRecords(): void {
    const end = this.source?.ring.end()
    // The flag is read second: while it is 0, the history up to `end` holds nothing that will also come live.
    if (this.isLive || !Atomics.load(this.flags, ViewerFlag.Live)) this.sendUpTo(end)
  }

  private sendUpTo(end: Cursor | undefined): void {
    const { source } = this
    if (!source || !end || end.position <= source.cursor.position) return
    const { chunks, lost } = source.ring.read(source.cursor, end)
    source.cursor = end
    if (lost) send(this.socket, { type: 'lost', count: lost })
    this.write(chunks)
  }

  private write(chunks: Buffer[]): void {
    if (this.socket.writable) for (const chunk of chunks) this.socket.write(chunk)
    this.wroteAt = performance.now()
  }
}
