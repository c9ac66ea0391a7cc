import type { Engine } from '../core/engine.js'
import { currentSettings } from '../core/settings.js'
import { type Observers, shared } from '../core/shared.js'
import { subscribe } from '../core/subscribers.js'
import { variable } from '../platform/environment.js'
import { snapshotInProgress } from '../platform/runtime.js'
import { parseFilter } from '../record/patterns.js'
import { finishSinks, writeAsBatch } from '../sink/exit-hooks.js'
import { causeOf } from '../sink/warn.js'
import { AttachServer, canServeHere } from './attach/server.js'
import { dumpHistory } from './history/dump.js'
import { watchEnding } from './history/ending.js'
import { History } from './history/history.js'
import { warnOnce } from './stderr.js'

const DEFAULT_HISTORY_SIZE = 4 << 20
const MAX_HISTORY_SIZE = 1 << 30

/** Changes whenever a setting of the history or of attach does, and is much cheaper than reading all settings. */
function settingsKey(): string {
  const { history, historySize, attach } = shared.options
  const historyVariable = variable('DEBUG_HISTORY')
  const attachVariable = variable('DEBUG_ATTACH')
  if (!(history || attach || historyVariable || attachVariable)) return ''
  return [history ?? historyVariable, historySize ?? variable('DEBUG_HISTORY_SIZE'), attach ?? attachVariable].join()
}

/** Runs the history and the attach server, as the options and the variables say. */
export class NodeObservers implements Observers {
  private key = ''
  /** Kept while it is switched off, since a test suite may switch it on and off for each test. */
  private history: History | undefined
  /** Present while the history is on. */
  private stopRecording: (() => void) | undefined
  private server: AttachServer | undefined
  private watchesEnding = false
  private dumping = false
  private dumpedAtEnding = false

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
    // A function transport that dumps for each record would otherwise never stop.
    if (!this.history || this.dumping) return 0
    this.dumping = true
    try {
      return dumpHistory(this.engine, this.history, fields)
    } catch (error) {
      warnOnce(`the history could not be dumped: ${causeOf(error)}`)
      return 0
    } finally {
      this.dumping = false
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
    this.history ??= new History(size)
    const { history } = this
    if (history.ring.capacity !== size) history.resize(size)
    this.stopRecording?.()
    this.stopRecording = subscribe({ filter, takeLine: (line, shown) => history.add(line, shown) })
    this.watchEnding()
  }

  private setAttach(on: boolean): void {
    if (on && (this.server || canServeHere())) {
      this.server ??= new AttachServer(this.engine)
      this.server.shareHistory(this.stopRecording && this.history)
      this.watchEnding()
    } else {
      this.server?.stop()
      this.server = undefined
    }
  }

  private watchEnding(): void {
    if (this.watchesEnding) return
    this.watchesEnding = true
    watchEnding((exitCode, isLast, threw) => {
      if ((exitCode !== 0 || threw) && this.history?.hasUnsent) {
        writeAsBatch(() => this.dump({}))
        this.dumpedAtEnding = true
      }
      if (!isLast) return
      // A destination that the dump has opened came too late for the sinks' own hooks.
      if (this.dumpedAtEnding) finishSinks()
      this.server?.stop(exitCode)
      this.server = undefined
    })
  }
}
