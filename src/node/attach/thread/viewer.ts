import type { Socket } from 'node:net'
import { type Cursor, countLines, RecentLines } from '../../history/recent-lines.js'
import type { Feed } from '../messages.js'
import { MESSAGE_MARK, type Message } from '../protocol.js'

/** A viewer that has not taken its last batch for this long is not waited for when the program ends. */
const STALLED_MS = 1000

export function send(socket: Socket, message: Message): void {
  if (socket.writable) socket.write(`${MESSAGE_MARK}${JSON.stringify(message)}\n`)
}

/** Passes records on to one viewer: those of the history until the main thread has answered, then its own. */
export class Viewer {
  readonly gone = new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT))
  private source: { ring: RecentLines; cursor: Cursor } | undefined
  private isLive = false
  private wroteAt = performance.now()

  constructor(
    readonly socket: Socket,
    history: Feed | undefined,
  ) {
    this.follow(history)
  }

  get isStalled(): boolean {
    return this.socket.writableLength > 0 && performance.now() - this.wroteAt > STALLED_MS
  }

  /** How far there are records for this viewer. */
  end(): Cursor | undefined {
    return this.source?.ring.end()
  }

  /** Sends what the history holds up to `end`. */
  sendHistory(end: Cursor | undefined): void {
    if (!this.source || !end) return
    const { bytes, lost } = this.source.ring.read(this.source.cursor, end)
    this.source.cursor = end
    send(this.socket, { type: 'history', count: countLines(bytes), overwritten: lost })
    this.write(bytes)
  }

  /** The program has switched its history off, or moved it to another ring. */
  dropHistory(): void {
    if (!this.isLive) this.source = undefined
  }

  goLive(feed: Feed, historyEnd: Cursor | undefined): void {
    this.sendUpTo(historyEnd)
    this.follow(feed)
    this.isLive = true
    send(this.socket, { type: 'live' })
  }

  sendUpTo(end: Cursor | undefined): void {
    const { source } = this
    if (!source || !end || end.position <= source.cursor.position) return
    const { bytes, lost } = source.ring.read(source.cursor, end)
    source.cursor = end
    if (lost) send(this.socket, { type: 'lost', count: lost })
    this.write(bytes)
  }

  private write(bytes: Buffer): void {
    if (this.socket.writable) this.socket.write(bytes)
    this.wroteAt = performance.now()
  }

  private follow(feed: Feed | undefined): void {
    this.source = feed && { ring: new RecentLines(feed.memory), cursor: feed.from }
  }
}
