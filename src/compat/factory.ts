import { Channel } from '../core/channel.js'
import { currentFilter, pinFilter } from '../core/filter.js'
import { type Host, notice } from '../core/host.js'
import { currentSettings } from '../core/settings.js'
import { announceChange, NEVER, shared } from '../core/shared.js'
import { isEnabled, type Receiver, receiversOf, TRANSPORTS } from '../core/subscribers.js'
import type { Formatters } from '../encode/entry.js'
import { type Filter, formatFilter, parseFilter } from '../record/patterns.js'
import { reasonOf } from '../record/reason.js'
import { pickColor } from '../render/colors.js'
import { logClassically } from './classic.js'
import { ms } from './ms.js'
import type { Debug, Debugger, Flavour } from './types.js'

function nothing(): void {}

/** npm debug's API on the library's core. */
export function createCompat(host: Host, flavour: Flavour): Debug {
  const builtIn = { ...flavour.formatters }

  class CompatChannel extends Channel {
    /** What the program assigned to the logger's `enabled`. */
    private assigned: boolean | null = null
    /** Whether the logger's `log` is not the original, which keeps its lines from the transports. */
    private hooked = false

    protected override findReceivers(): Receiver[] {
      const enabled = this.assigned === null ? factory.enabled(this.namespace) : this.assigned
      const receivers = this.assigned === null || enabled ? receiversOf(this.namespace, enabled, true) : []
      this.printsItself = receivers.includes(TRANSPORTS) && !this.usesTransports()
      return receivers
    }

    private usesTransports(): boolean {
      const { transports, redact } = currentSettings(host)
      if (!transports && redact?.length) {
        notice(host, "lines in npm debug's own format are not redacted: set DEBUG_TRANSPORT, to plain for example")
      }
      return transports !== undefined && !this.hooked
    }

    get enabled(): boolean {
      return this.assigned === null ? this.isOn() : this.assigned
    }

    set enabled(on: boolean | null) {
      this.assigned = on
      this.epoch = NEVER
    }

    /** Makes a record for those who take records, and a line in npm debug's format if that is what is shown. */
    logCall(args: unknown[], logger: Debugger): void {
      const hooked = (logger.log || factory.log) !== flavour.log
      if (hooked !== this.hooked) this.epoch = NEVER
      this.hooked = hooked
      if (!this.isOn()) return
      if (!this.printsItself || this.receivers.length > 1) this.send(args, logger)
      if (this.printsItself) logClassically(factory, logger, args)
    }

    /** The core shows objects itself, within its limits and redaction. `%c` is for browsers only. */
    override formatters(): Formatters {
      const own: Formatters = { c: () => '' }
      for (const [letter, formatter] of Object.entries(factory.formatters)) {
        if (formatter !== builtIn[letter]) own[letter] = formatter
      }
      return own
    }
  }

  function extend(this: Debugger, name: string, delimiter = ':'): Debugger {
    return Object.assign(factory(this.namespace + delimiter + name), { log: this.log })
  }

  function createDebug(namespace: string): Debugger {
    var offIn = NEVER
    let previous: number | undefined
    const debug = ((...args: unknown[]): void => {
      if (offIn.over === true) speak(...args)
    }) as Debugger
    const speak = (...args: unknown[]): void => {
      try {
        if (!debug.enabled) {
          offIn = shared.epoch
          return
        }
        const now = Date.now()
        debug.diff = now - (previous || now)
        debug.prev = previous
        debug.curr = previous = now
        channel.logCall(args, debug)
      } catch (error) {
        notice(host, `a line of ${channel.namespace} was lost: ${reasonOf(error)}`, 'lost')
      }
    }
    const channel = new CompatChannel(host, String(namespace), debug, true)

    const color = factory.selectColor(channel.namespace)
    Object.assign(debug, { namespace, useColors: factory.useColors(), color, extend, destroy: nothing })
    Object.defineProperty(debug, 'enabled', {
      enumerable: true,
      get: () => channel.enabled,
      set(on: boolean | null) {
        channel.enabled = on
        offIn = NEVER
      },
    })
    factory.init?.(debug)
    return debug
  }

  const filter = (): Filter => currentFilter(host)
  let given: { filter: Filter; list: string } | undefined
  const side = (name: keyof Filter): PropertyDescriptor => ({
    enumerable: true,
    get: () => filter()[name],
    set: (patterns: string[]) => pinFilter(host, { ...filter(), [name]: patterns }),
  })

  const factory: Debug = Object.assign(createDebug as Debug, flavour, {
    debug: createDebug,
    default: createDebug,
    humanize: ms,
    destroy: nothing,
    save: host.saveFilter,
    load: host.readFilter,
    coerce: (value: unknown): unknown => (value instanceof Error ? value.stack || value.message : value),
    selectColor: (namespace: string) => pickColor(namespace, factory.colors),
    enable(list: string): void {
      factory.save(list)
      given = { filter: parseFilter(typeof list === 'string' ? list : ''), list }
      pinFilter(host, given.filter)
    },
    disable(): string {
      const list = formatFilter(filter())
      factory.enable('')
      return list
    },
    enabled: (namespace: string): boolean => filter() && isEnabled(namespace, true),
  })
  return Object.defineProperties(factory, {
    names: side('includes'),
    skips: side('excludes'),
    namespaces: {
      enumerable: true,
      get: () => (filter() === given?.filter ? given.list : shared.pinned ? formatFilter(filter()) : shared.seen),
      // npm debug's loggers look at the filter again when this changes.
      set: announceChange,
    },
  })
}
