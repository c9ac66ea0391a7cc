import { type MessagePort, receiveMessageOnPort } from 'node:worker_threads'
import type { Feed, ToMain, ToThread } from '../messages.js'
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
  private pingedAt = 0
  private awaitsPong = false
  /** The viewers who were told of the present hang, each with the function that gives up on its stack. */
  private readonly toldOfHang = new Map<Viewer, () => void>()

  constructor(
    private readonly port: MessagePort,
    private readonly onStop: (exitCode: number | undefined) => void,
  ) {
    port.on('message', (message) => this.receive(message))
  }

  /** Starts to serve a viewer, until its socket closes. */
  watch(socket: Viewer['socket'], filter: string): void {
    const id = ++this.lastId
    const viewer = new Viewer(socket, this.history)
    // Read before the main thread is asked, or the history could hold records that the viewer then gets live too.
    const historyEnd = viewer.end()
    this.viewers.set(id, viewer)
    this.post({ type: 'watch', id, filter, gone: viewer.gone })
    viewer.sendHistory(historyEnd)
    this.poller ??= setInterval(() => this.poll(), POLL_MS)
    socket.on('close', () => this.forget(id, viewer))
  }

  ping(): void {
    if (this.awaitsPong) return
    this.awaitsPong = true
    this.pingedAt = performance.now()
    this.post({ type: 'ping' })
  }

  /** Sends every viewer its last records, whether or not it has taken those before. */
  finish(): void {
    for (const [id, viewer] of this.viewers) {
      if (viewer.isStalled) viewer.socket.destroy()
      else viewer.sendUpTo(viewer.end())
      this.forget(id, viewer)
    }
  }

  private forget(id: number, viewer: Viewer): void {
    if (!this.viewers.delete(id)) return
    Atomics.store(viewer.gone, 0, 1)
    this.post({ type: 'unwatch', id })
    this.toldOfHang.get(viewer)?.()
    this.toldOfHang.delete(viewer)
    if (this.viewers.size > 0) return
    clearInterval(this.poller)
    this.poller = undefined
  }

  private poll(): void {
    for (const viewer of this.viewers.values()) {
      if (viewer.socket.writableLength > 0) continue
      const end = viewer.end()
      // If the history has passed the place where the viewer went live, the message that says so is waiting by now.
      if (!this.receiveWaiting()) viewer.sendUpTo(end)
    }
    const sincePing = performance.now() - this.pingedAt
    if (!this.awaitsPong) {
      if (sincePing > PING_EVERY_MS) this.ping()
    } else if (sincePing > HUNG_MS && !this.receiveWaiting()) this.reportHang()
  }

  private reportHang(): void {
    for (const viewer of this.viewers.values()) {
      if (this.toldOfHang.has(viewer)) continue
      send(viewer.socket, { type: 'hung' })
      const report = (message: Message): void => send(viewer.socket, message)
      this.toldOfHang.set(
        viewer,
        requestStack(() => this.ping(), report),
      )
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

  /** Acts on a message that the event loop has not delivered yet. Tells whether there was one. */
  private receiveWaiting(): boolean {
    const waiting = receiveMessageOnPort(this.port)
    if (waiting) this.receive(waiting.message)
    return waiting !== undefined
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
      case 'stop':
        this.onStop(message.exitCode)
    }
  }

  private post(message: ToMain): void {
    this.port.postMessage(message)
  }
}
