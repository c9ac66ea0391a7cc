import type { Worker } from 'node:worker_threads'
import { MAX_LISTED_NAMESPACES } from '../../core/channel.js'
import type { Engine } from '../../core/engine.js'
import { limitsOf } from '../../core/limits.js'
import { currentSettings } from '../../core/settings.js'
import { shared } from '../../core/shared.js'
import { subscribe } from '../../core/subscribers.js'
import { builtin } from '../../platform/builtin.js'
import type { Line } from '../../platform/line.js'
import { withRealFiles } from '../../platform/mock-fs.js'
import { isMainThread, isSandboxed } from '../../platform/runtime.js'
import { parseFilter } from '../../record/patterns.js'
import { startThread } from '../../sink/start-thread.js'
import { causeOf } from '../../sink/warn.js'
import { replaceOversize } from '../history/oversize.js'
import { entrySize, NO_ROOM, Ring } from '../history/ring.js'
import type { RingHistory } from '../history/ring-history.js'
import { warnOnce } from '../stderr.js'
import { releaseSpanScope } from '../watch-promise.js'
import { type Address, claimAddress, IS_WINDOWS, OWNER_ONLY, removeEntry } from './address.js'
import { Flag, type Job, sharedFlags, type ToMain, type ToThread, ViewerFlag } from './messages.js'
import type { Description } from './protocol.js'
import { statusOf } from './status.js'

/** The bundled code of `thread/main.ts`. */
declare const ATTACH_THREAD_SOURCE: string

/** How far a viewer may fall behind before it loses records. */
const MIN_VIEWER_BYTES = 8 << 20
/** The thread gives viewers less time than this, so it only runs out if the thread itself is stuck. */
const MAX_WAIT_AT_EXIT_MS = 1000

/** Whether this is the thread that serves viewers. Throws where the user should be told that it is not. */
export function canServeHere(): boolean {
  // Each test file would start a thread, and its mock `process` never says when to stop it.
  if (isSandboxed()) throw new Error("it does not work within a sandbox such as Jest's")
  // A Worker inherits the variable, which is meant for the main thread.
  if (!isMainThread() && shared.options.attach) throw new Error('only the main thread can be watched')
  return isMainThread()
}

function describeProcess(): Description {
  const command = [builtin('path').basename(process.execPath), ...process.argv.slice(1)].join(' ')
  return { pid: process.pid, command, startedAt: Math.round(Date.now() - process.uptime() * 1000) }
}

/** Anyone may open a named pipe, so on Windows a viewer must show a secret that only this user can read. */
function writeSecret({ entry }: Address): string {
  const secret = crypto.randomUUID()
  builtin('fs').writeFileSync(entry, secret, { flag: 'wx', mode: OWNER_ONLY.file })
  return secret
}

/** The main thread's part of attach: it switches namespaces on for viewers, and leaves all the talking to a thread. */
export class AttachServer {
  private readonly address = withRealFiles(claimAddress)
  private readonly flags = sharedFlags(Flag)
  private readonly thread: Worker
  private readonly viewers = new Map<number, { ring: Ring; unsubscribe(): void }>()
  /** The ring of a viewer that has left. Shared memory is freed late, so the next viewer gets this one. */
  private spareRing: Ring | undefined
  private history: RingHistory | undefined
  private readonly unsharedNames = shared.namespaces.values()
  private sharedNames = 0
  private stopped = false

  /** Throws if there is no safe folder or no thread to be had. */
  constructor(private readonly engine: Engine) {
    const { address, flags } = this
    const secret = IS_WINDOWS ? withRealFiles(() => writeSecret(address)) : undefined
    const job: Job = { address, flags, secret, description: describeProcess() }
    try {
      this.thread = startThread(ATTACH_THREAD_SOURCE, job, (error) => this.fail(error))
    } catch (error) {
      removeEntry(address)
      throw error
    }
    this.thread.on('message', (message) => this.receive(message))
    // A listener for messages makes the thread keep the process alive again.
    this.thread.unref()
    shared.openSpans = new Map()
  }

  shareHistory(history: RingHistory | undefined): void {
    this.history = history
    this.post({ type: 'history', feed: history && { memory: history.ring.memory, from: history.start } })
  }

  /** Tells the thread of new namespaces now, so that it can list them while this thread hangs. */
  shareNamespaces(): void {
    const { size } = shared.namespaces
    if (size <= this.sharedNames) return
    const names = Array.from({ length: size - this.sharedNames }, () => this.unsharedNames.next().value as string)
    this.sharedNames = size
    this.post({ type: 'namespaces', names, capped: size >= MAX_LISTED_NAMESPACES })
  }

  /** With an exit code, the process is ending, and the thread gets a moment to pass the last records on. */
  stop(exitCode?: number): void {
    this.post({ type: 'stop', exitCode })
    if (exitCode !== undefined && !this.stopped && Atomics.load(this.flags, Flag.Viewers) > 0) {
      Atomics.wait(this.flags, Flag.Finished, 0, MAX_WAIT_AT_EXIT_MS)
    }
    if (!this.stopped) shared.openSpans = undefined
    this.stopped = true
    for (const id of this.viewers.keys()) this.unwatch(id)
    withRealFiles(() => removeEntry(this.address))
  }

  private fail(error: unknown): void {
    if (this.stopped) return
    warnOnce(`attach is off: ${causeOf(error)}`)
    this.stop()
  }

  private post(message: ToThread): void {
    if (!this.stopped) this.thread.postMessage(message)
  }

  /** Under `node --watch`, Node posts messages of its own from the thread, which have none of these types. */
  private receive(message: ToMain): void {
    if (message.type === 'stopped') this.thread.terminate()
    else if (this.stopped) return
    else if (message.type === 'ping') this.post({ type: 'pong' })
    else if (message.type === 'status') this.post({ type: 'status', status: statusOf(this.engine, message.withSpans) })
    else if (message.type === 'unwatch') this.unwatch(message.id)
    else if (message.type === 'watch' && !message.flags[ViewerFlag.Gone]) {
      try {
        this.watch(message.id, message.filter, message.flags)
      } catch (error) {
        this.post({ type: 'refused', id: message.id, reason: causeOf(error) })
      }
    }
  }

  private watch(id: number, list: string, flags: Int32Array): void {
    const size = Math.max(MIN_VIEWER_BYTES, 2 * limitsOf(currentSettings(this.engine)).maxBytes)
    const ring = this.spareRing?.size === size ? this.spareRing : new Ring(size)
    this.spareRing = undefined
    Atomics.store(flags, ViewerFlag.Live, 1)
    const push = (line: Line): boolean => ring.push(line, entrySize(line.length)) !== NO_ROOM
    const unsubscribe = subscribe({
      filter: parseFilter(list),
      takeLine: (line) => {
        if (flags[ViewerFlag.Gone]) this.unwatch(id)
        else if (!push(line)) push(replaceOversize(line, size, "the viewer's buffer"))
      },
    })
    this.viewers.set(id, { ring, unsubscribe })
    const feed = { memory: ring.memory, from: ring.end() }
    this.post({ type: 'watching', id, feed, historyEnd: this.history?.ring.end() })
  }

  private unwatch(id: number): void {
    const viewer = this.viewers.get(id)
    if (!viewer) return
    this.viewers.delete(id)
    viewer.unsubscribe()
    this.spareRing = viewer.ring
    if (this.viewers.size === 0) releaseSpanScope()
  }
}
