import type { Socket } from 'node:net'
import type { MessagePort } from 'node:worker_threads'
import { type Feed, type Status, type ToMain, type ToThread, ViewerFlag } from '../messages.js'
import { HUNG_MS, type Message } from '../protocol.js'
import { requestStack } from './stack.js'
import { send, Viewer } from './viewer.js'

/** The rings are polled, so that a log call never has to wake this thread. Without viewers, no timer runs. */
const POLL_MS = 10
const PING_EVERY_MS = 500

/** The program as this thread knows it, and the viewers who watch it. */
export class Program {
  readonly namespaces: Message & { type: 'namespaces' } = { type: 'namespaces', names: [], capped: false }
  private history: Feed | undefined
  private readonly viewers = new Map<number, Viewer>()
  private lastId = 0
  private poller: NodeJS.Timeout | undefined
  private polledAt = 0
  private pingedAt = 0
  private awaitsPong = false
  /** The main thread answers in order. */
  private readonly awaitingStatus: ((status: Status) => void)[] = []
  /** The viewers who were told of the present hang, each with the function that gives up on its stack. */
  private readonly toldOfHang = new Map<Viewer, () => void>()

  constructor(
    private readonly port: MessagePort,
    private readonly onStop: (exitCode: number | undefined) => void,
  ) {
    port.on('message', (message) => this.receive(message))
  }

  /** Starts to serve a viewer, until its socket closes. */
  watch(socket: Socket, filter: string): void {
    const id = ++this.lastId
    const viewer = new Viewer(socket, this.history)
    this.viewers.set(id, viewer)
    this.post({ type: 'watch', id, filter, flags: viewer.flags })
    this.ping()
    this.poller ??= setInterval(() => this.poll(), POLL_MS)
    socket.on('close', () => this.forget(id, viewer))
  }

  /** Stays pending for as long as the main thread is busy. */
  status(withSpans: boolean): Promise<Status> {
    this.post({ type: 'status', withSpans })
    return new Promise((resolve) => this.awaitingStatus.push(resolve))
  }

  private ping(): void {
    if (this.awaitsPong) return
    this.awaitsPong = true
    this.pingedAt = performance.now()
    this.post({ type: 'ping' })
  }

  /** Sends every viewer its last records, whether or not it has taken those before. */
  finish(): void {
    for (const [id, viewer] of this.viewers) {
      if (viewer.isStalled) viewer.socket.destroy()
      else viewer.sendNewRecords()
      this.forget(id, viewer)
    }
  }

  private forget(id: number, viewer: Viewer): void {
    if (!this.viewers.delete(id)) return
    Atomics.store(viewer.flags, ViewerFlag.Gone, 1)
    this.post({ type: 'unwatch', id })
    this.toldOfHang.get(viewer)?.()
    this.toldOfHang.delete(viewer)
    if (this.viewers.size > 0) return
    clearInterval(this.poller)
    this.poller = undefined
  }

  private poll(): void {
    for (const viewer of this.viewers.values()) {
      if (viewer.socket.writableLength === 0) viewer.sendNewRecords()
    }
    // Judged at the time of the poll before: if this thread itself was held up, the answer may be waiting unread.
    const sincePing = this.polledAt - this.pingedAt
    this.polledAt = performance.now()
    if (this.awaitsPong && sincePing > HUNG_MS) this.reportHang()
    else if (sincePing > PING_EVERY_MS) this.ping()
  }

  private reportHang(): void {
    for (const viewer of this.viewers.values()) {
      if (this.toldOfHang.has(viewer)) continue
      send(viewer.socket, { type: 'hung' })
      const report = (message: Message): void => send(viewer.socket, message)
      this.toldOfHang.set(viewer, requestStack(report))
    }
  }

  private endHang(): void {
    this.awaitsPong = false
    for (const [viewer, giveUp] of this.toldOfHang) {
      giveUp()
      send(viewer.socket, { type: 'recovered' })
    }
    this.toldOfHang.clear()
  }

  private receive(message: ToThread): void {
    switch (message.type) {
      case 'history':
        for (const viewer of this.viewers.values()) viewer.dropHistory()
        this.history = message.feed
        break
      case 'namespaces':
        this.namespaces.names.push(...message.names)
        this.namespaces.capped = message.capped
        break
      case 'watching':
        this.viewers.get(message.id)?.goLive(message.feed, message.historyEnd)
        break
      case 'refused': {
        const socket = this.viewers.get(message.id)?.socket
        if (socket) send(socket, { type: 'refused', reason: message.reason })
        socket?.end()
        break
      }
      case 'pong':
        this.endHang()
        break
      case 'status':
        this.awaitingStatus.shift()?.(message.status)
        break
      case 'stop':
        this.onStop(message.exitCode)
    }
  }

  private post(message: ToMain): void {
    this.port.postMessage(message)
  }
}
