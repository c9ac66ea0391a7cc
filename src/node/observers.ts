import type { Engine } from '../core/engine.js'
import { currentSettings } from '../core/settings.js'
import { type Observers, shared } from '../core/shared.js'
import { subscribe } from '../core/subscribers.js'
import { dumpHistory } from '../history/dump.js'
import { DEFAULT_HISTORY_SIZE } from '../history/history.js'
import { readHistory } from '../history/select.js'
import { builtin } from '../platform/builtin.js'
import { variable } from '../platform/environment.js'
import { snapshotInProgress } from '../platform/runtime.js'
import { parseFilter } from '../record/patterns.js'
import type { DebugRecord } from '../record/record.js'
import { type EndingWatcher, watchEnding } from '../sink/exit-hooks.js'
import { causeOf } from '../sink/warn.js'
import { AttachServer, canServeHere } from './attach/server.js'
import { RingHistory } from './history/ring-history.js'
import { warnOnce } from './stderr.js'

const MAX_HISTORY_SIZE = 1 << 30

/** What a program exits with when it passes on SIGINT or SIGTERM. */
const STOPPED_CODES = [130, 143]

/** On a terminal, those two codes mean that a person or a watcher has stopped the program. */
function isFailure(exitCode: number): boolean {
  return exitCode !== 0 && !(STOPPED_CODES.includes(exitCode) && builtin('tty').isatty(2))
}

/** Changes whenever a setting of the history or of attach does, and is much cheaper than reading all settings. */
function settingsKey(): string {
  const { history, historySize, attach } = shared.options
  const historyVariable = variable('DEBUG_HISTORY')
  const attachVariable = variable('DEBUG_ATTACH')
  if (!(history || attach || historyVariable || attachVariable)) return ''
  return [history ?? historyVariable, historySize ?? variable('DEBUG_HISTORY_SIZE'), attach ?? attachVariable].join()
}

/** Runs the history and the attach server, as the options and the variables say. */
export class NodeObservers implements Observers, EndingWatcher {
  private key = ''
  /** Kept while it is switched off, since a test suite may switch it on and off for each test. */
  private history: RingHistory | undefined
  /** Present while the history is on. */
  private stopRecording: (() => void) | undefined
  private server: AttachServer | undefined
  /** How far the history had come at the last dump of the ending, which may call `lastRecords` several times. */
  private dumpedUpTo: number | undefined

  constructor(private readonly engine: Engine) {}

  update(): void {
    const key = settingsKey()
    if (key !== this.key) {
      this.key = key
      // Neither shared memory nor a thread can be part of a start-up snapshot.
      const snapshot = snapshotInProgress()
      if (snapshot) snapshot.addDeserializeCallback(() => this.applySettings())
      else this.applySettings()
    }
    this.server?.shareNamespaces()
  }

  dump(fields: object): number {
    return this.withHistory('dumped', (history) => dumpHistory(this.engine, history, fields)) ?? 0
  }

  read(fields: object): DebugRecord[] {
    return this.withHistory('read', (history) => readHistory(this.engine, history, fields)) ?? []
  }

  private withHistory<Result>(done: string, use: (history: RingHistory) => Result): Result | undefined {
    const { history } = this
    try {
      return history?.hold(() => use(history))
    } catch (error) {
      warnOnce(`the history could not be ${done}: ${causeOf(error)}`)
    }
  }

  private applySettings(): void {
    const { history = '', historySize = DEFAULT_HISTORY_SIZE, attach } = currentSettings(this.engine, true)
    try {
      this.setHistory(history, Math.min(historySize, MAX_HISTORY_SIZE))
    } catch (error) {
      warnOnce(`cannot keep a history of ${historySize} bytes: ${causeOf(error)}`)
    }
    try {
      this.setAttach(attach === true)
    } catch (error) {
      warnOnce(`attach is off: ${causeOf(error)}`)
    }
  }

  private setHistory(list: string, size: number): void {
    const filter = parseFilter(list)
    if (filter.includes.length === 0) {
      this.stopRecording?.()
      this.stopRecording = undefined
      this.history?.clear()
      return
    }
    this.history ??= new RingHistory(size)
    if (this.history.ring.size !== size) this.history = this.history.resized(size)
    const { history } = this
    this.stopRecording?.()
    this.stopRecording = subscribe({ filter, takeLine: history.add.bind(history) })
    watchEnding(this)
  }

  private setAttach(on: boolean): void {
    if (on && (this.server || canServeHere())) {
      this.server ??= new AttachServer(this.engine)
      this.server.shareHistory(this.stopRecording && this.history)
      watchEnding(this)
    } else {
      this.server?.stop()
      this.server = undefined
    }
  }

  lastRecords(exitCode: number, threw: boolean): void {
    const end = this.history?.ring.head
    if (end === this.dumpedUpTo || !(threw || isFailure(exitCode))) return
    this.dumpedUpTo = end
    this.dump({})
  }

  finish(exitCode: number): void {
    this.server?.stop(exitCode)
    this.server = undefined
  }
}
