import type { Entry, Formatters } from '../encode/entry.js'
import { reasonOf } from '../record/reason.js'
import type { Sender } from './engine.js'
import { currentFilter } from './filter.js'
import { type Host, notice } from './host.js'
import type { LoggerOptions } from './options.js'
import { NEVER, shared } from './shared.js'
import type { RunningSpan } from './span.js'
import { requireStackRoom } from './stack-room.js'
import { isEnabled, type Receiver, receiversOf } from './subscribers.js'
import type { Watched } from './watch-handle.js'

// A getter, formatter or writer that logs the value it serves would otherwise go on until the stack ends.
const MAX_NESTED_CALLS = 4
// Some programs make a namespace for each request.
export const MAX_LISTED_NAMESPACES = 2000

let nestedCalls = 0

/** The state behind one logger, of the main entry or of compat. */
export class Channel {
  own: LoggerOptions = {}
  /** The logger's `log`, if it was set. */
  log: ((line: string) => unknown) | undefined
  /** Milliseconds between the last two records, and the time of the last. */
  diff = 0
  lastTime = 0
  /** Who gets the records. Up to date after `isOn`. */
  receivers: Receiver[] = []
  /** Whether the logger writes its own lines in place of the transports, as compat does in npm debug's format. */
  printsItself = false
  /** The epoch in which `receivers` was worked out. */
  epoch = NEVER
  private sender: Sender | undefined

  constructor(
    readonly host: Host,
    public namespace: string,
    readonly logger: object,
    readonly compat?: boolean,
  ) {
    if (shared.namespaces.size < MAX_LISTED_NAMESPACES) shared.namespaces.add(namespace)
    this.followEnvironment()
  }

  formatters(): Formatters {
    return shared.formatters
  }

  /** Whether anyone wants this logger's records. Never throws. */
  isOn(): boolean {
    if (this.epoch.over) {
      try {
        this.refresh()
      } catch {
        // The stack is full. The epoch is still over, so the next call looks again.
        return false
      }
    }
    return this.receivers.length > 0
  }

  /** Called when something may have changed. */
  protected findReceivers(): Receiver[] {
    return receiversOf(this.namespace, this.own.enable ?? isEnabled(this.namespace))
  }

  /** Logs one call, as `Send` does. Never throws. */
  send(args: unknown[], callee: object, asValue?: boolean, span?: Entry['span']): void {
    if (nestedCalls >= MAX_NESTED_CALLS) return
    nestedCalls++
    try {
      this.open().send(args, callee, asValue, span)
    } catch (error) {
      this.reportLoss(error)
    } finally {
      nestedCalls--
    }
  }

  /** Logs the first record of a span. Returns undefined if that fails, and never throws. */
  startSpan(callee: object, caption: unknown): RunningSpan | undefined {
    try {
      return this.open().spans.start(callee, String(caption))
    } catch (error) {
      this.reportLoss(error)
    }
  }

  /** One step of a `watch`, as `Look` does it. Never throws. */
  look(watched: Watched, callee?: object, caption?: unknown): void {
    if (nestedCalls >= MAX_NESTED_CALLS) return
    nestedCalls++
    try {
      this.open().look(watched, callee, caption)
    } catch (error) {
      this.reportLoss(error)
    } finally {
      nestedCalls--
    }
  }

  private refresh(): void {
    if (this.epoch === NEVER) this.followEnvironment()
    const { epoch } = shared
    this.receivers = this.own.enable === false ? [] : this.findReceivers()
    this.sender = undefined
    this.epoch = epoch
  }

  private open(): Sender {
    if (this.sender) return this.sender
    requireStackRoom()
    this.sender = this.host.engine().open(this)
    return this.sender
  }

  private reportLoss(error: unknown): void {
    const report = (): void => notice(this.host, `a record of ${this.namespace} was lost: ${reasonOf(error)}`, 'lost')
    try {
      requireStackRoom()
      report()
    } catch {
      // The notice has to wait for an empty stack.
      Promise.resolve().then(report)
    }
  }

  private followEnvironment(): void {
    currentFilter(this.host)
    this.host.prepare?.()
  }
}
