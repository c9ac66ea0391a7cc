import { type Entry, type Formatters, isValueCall, type Origin } from '../encode/entry.js'
import { snapshot } from '../encode/snapshot.js'
import type { Limits } from '../record/limits.js'
import { allows } from '../record/patterns.js'
import { reasonOf } from '../record/reason.js'
import { currentFilter } from './filter.js'
import { type Host, notice, type Output } from './host.js'
import type { LoggerOptions } from './options.js'
import { openOutput } from './output.js'
import { currentSettings, limitsOf } from './settings.js'
import { NEVER, shared } from './shared.js'

// A getter, formatter or writer that logs the value it serves would otherwise go on until the stack ends.
const MAX_NESTED_CALLS = 4
let nestedCalls = 0

/** Whether the filter, or a running capture, switches `namespace` on. */
export function isEnabled(namespace: string, compat?: boolean): boolean {
  return (
    (!compat && namespace.endsWith('*')) ||
    [shared, ...shared.captures].some(({ filter }) => allows(filter, namespace, compat))
  )
}

/** The state behind one logger, of the main entry or of compat. */
export class Channel implements Origin {
  limits!: Limits
  own: LoggerOptions = {}
  /** The logger's `log`, if it was set. */
  log: ((line: string) => unknown) | undefined
  diff = 0
  private epoch = NEVER
  private on = false
  private last = 0
  private wantsCaller: boolean | undefined
  private output: Output | undefined

  constructor(
    readonly host: Host,
    public namespace: string,
    readonly logger: object,
    readonly compat?: boolean,
  ) {
    currentFilter(host)
  }

  formatters(): Formatters {
    return shared.formatters
  }

  isOn(): boolean {
    if (this.epoch.over) {
      if (this.epoch === NEVER) currentFilter(this.host)
      this.epoch = shared.epoch
      this.on = this.decide()
      this.output = undefined
    }
    return this.on
  }

  /** Called when something may have changed. */
  protected decide(): boolean {
    return this.own.enable ?? isEnabled(this.namespace)
  }

  /** The running captures that take this logger's records. */
  captures(): typeof shared.captures {
    return shared.captures.filter(({ filter }) => allows(filter, this.namespace, this.compat))
  }

  /** Logs one call of `callee`. `asValue` reads the arguments as value and caption, whatever they are. Never throws. */
  send(args: unknown[], callee: object, asValue?: boolean): void {
    if (nestedCalls >= MAX_NESTED_CALLS) return
    nestedCalls++
    try {
      const output = this.output ?? this.open()
      const time = Date.now()
      this.diff = this.last && time - this.last
      this.last = time
      const isValue = asValue || isValueCall(args, this)
      const offered = shared.formats.length > 0 && !this.compat && (isValue || args.length === 1)
      const entry: Entry = {
        origin: this,
        time,
        diff: this.diff,
        caller: this.wantsCaller ? this.host.callSite?.(callee) : undefined,
        context: shared.context?.getStore(),
        parts: isValue ? undefined : args,
        value: args[0],
        caption: isValue && args.length > 1 && args[1] !== undefined ? String(args[1]) : undefined,
        formatted: offered ? offer(args[0]) : undefined,
      }
      output(entry)
    } catch (error) {
      notice(this.host, `a record of ${this.namespace} was lost: ${reasonOf(error)}`, 'lost')
    } finally {
      nestedCalls--
    }
  }

  private open(): Output {
    const { host, own } = this
    const settings = currentSettings(host, true)
    const captures = this.captures()
    const log = this.compat ? undefined : (this.log ?? shared.log)
    const render = log && host.render(settings, own)
    this.limits = limitsOf(settings)
    this.wantsCaller = settings.caller
    this.output = captures.length
      ? (entry) => {
          const record = snapshot(host, entry)
          for (const { take } of captures) take(record)
        }
      : openOutput(host, settings, own, render && [(record) => log.call(this.logger, render(record))])
    return this.output
  }
}

/** The first non-empty string that a `useFormat` function makes of `value`. */
function offer(value: unknown): string | undefined {
  for (const format of shared.formats) {
    try {
      const text = format(value)
      if (text && typeof text === 'string') return text
    } catch {}
  }
}
