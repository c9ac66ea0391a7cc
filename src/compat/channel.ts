import { Channel } from '../core/channel.js'
import { type Host, notice } from '../core/host.js'
import { currentSettings } from '../core/settings.js'
import { NEVER, shared } from '../core/shared.js'
import { type Receiver, receiversOf, TRANSPORTS } from '../core/subscribers.js'
import type { Formatters } from '../encode/entry.js'
import { formatClassically } from './classic.js'
import type { Debug, Debugger, Fork } from './types.js'

/** compat's factory, and the members that it had before the program could replace them. */
export interface CompatFactory {
  factory: Debug
  fork: Fork
  original: Pick<Debug, 'enabled' | 'log' | 'formatters'>
}

/** The state behind one of compat's loggers. It decides between records and lines in npm debug's format. */
export class CompatChannel extends Channel {
  /** What the program assigned to the logger's `enabled`. */
  private assigned: boolean | null = null
  /** Whether the program has replaced `log`, which then gets the lines in place of the transports. */
  private hasOwnLog = false
  /** What `DEBUG` said of this logger when it was first used. */
  private byVariable: boolean | undefined

  constructor(
    host: Host,
    namespace: string,
    logger: Debugger,
    private readonly owner: CompatFactory,
  ) {
    super(host, namespace, logger, true)
  }

  get enabled(): boolean {
    return this.assigned === null ? this.isOn() : this.assigned
  }

  set enabled(on: boolean | null) {
    this.assigned = on
    this.epoch = NEVER
  }

  protected override findReceivers(): Receiver[] {
    const enabled = this.assigned === null ? this.isInFilter() : this.assigned
    const receivers = this.assigned === null || enabled ? receiversOf(this.namespace, enabled, true) : []
    this.printsItself = receivers.includes(TRANSPORTS) && !this.usesTransports()
    return receivers
  }

  /**
   * As in npm debug, a logger that has been used does not follow a later change of `DEBUG`. It cannot look at each call,
   * and would otherwise change whenever some other logger happens to look.
   */
  private isInFilter(): boolean {
    const { factory, original } = this.owner
    const enabled = factory.enabled(this.namespace)
    if (shared.pinned) this.byVariable = undefined
    if (shared.pinned || shared.captures.length > 0 || factory.enabled !== original.enabled) return enabled
    this.byVariable ??= enabled
    return this.byVariable
  }

  private usesTransports(): boolean {
    const { transports, redact } = currentSettings(this.host)
    if (transports && !this.hasOwnLog) return true
    if (redact?.length) {
      const remedy = transports
        ? 'the program has replaced its log function'
        : 'set DEBUG_TRANSPORT, to plain for example'
      notice(this.host, `lines in npm debug's own format are not redacted: ${remedy}`)
    }
    return false
  }

  /** Makes a record for those who take records, and a line in npm debug's format if that is what is shown. */
  logCall(args: unknown[], logger: Debugger): void {
    const { factory, fork, original } = this.owner
    const hasOwnLog = (logger.log || factory.log) !== original.log
    if (hasOwnLog !== this.hasOwnLog) this.epoch = NEVER
    this.hasOwnLog = hasOwnLog
    if (!this.isOn()) return
    if (!this.printsItself || this.receivers.length > 1) this.send(args, logger)
    const listener = fork.listenerOf?.(logger)
    if (!this.printsItself && !(listener && this.receivers.includes(TRANSPORTS))) return
    formatClassically(factory, this.allFormatters(), logger, args)
    listener?.(...args)
    if (this.printsItself) Reflect.apply(logger.log || factory.log, logger, args)
  }

  private allFormatters(): Debug['formatters'] {
    return this.owner.fork.formattersOf?.(this.logger as Debugger) ?? this.owner.factory.formatters
  }

  /** Only the program's own: the core shows objects itself, within its limits and redaction. `%c` shows nothing. */
  override formatters(): Formatters {
    const own: Formatters = { c: () => '' }
    for (const [letter, formatter] of Object.entries(this.allFormatters())) {
      if (formatter !== this.owner.original.formatters[letter]) own[letter] = formatter
    }
    return own
  }
}
