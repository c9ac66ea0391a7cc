import { Channel, isEnabled } from '../core/channel.js'
import { currentFilter, pinFilter } from '../core/filter.js'
import { type Host, notice } from '../core/host.js'
import { currentSettings } from '../core/settings.js'
import { announceChange, NEVER, shared } from '../core/shared.js'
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
    private takenIn = NEVER
    private taken: 'always' | 'unless hooked' | 'never' = 'never'

    protected override decide(): boolean {
      return factory.enabled(this.namespace)
    }

    /** The core shows objects itself, within its limits and redaction. `%c` is for browsers only. */
    override formatters(): Formatters {
      const own: Formatters = { c: () => '' }
      for (const [letter, formatter] of Object.entries(factory.formatters)) {
        if (formatter !== builtIn[letter]) own[letter] = formatter
      }
      return own
    }

    /** Whether a call becomes a record, or else a line of npm debug's. */
    makesRecords(hooked: boolean): boolean {
      if (this.takenIn.over) {
        this.isOn()
        const { transports, redact } = currentSettings(host)
        this.taken = this.captures().length ? 'always' : transports ? 'unless hooked' : 'never'
        if (this.taken === 'never' && redact?.length) {
          notice(host, "lines in npm debug's own format are not redacted: set DEBUG_TRANSPORT, to plain for example")
        }
        this.takenIn = shared.epoch
      }
      return this.taken === 'always' || (this.taken !== 'never' && !hooked)
    }
  }

  function extend(this: Debugger, name: string, delimiter = ':'): Debugger {
    return Object.assign(factory(this.namespace + delimiter + name), { log: this.log })
  }

  function createDebug(namespace: string): Debugger {
    var offIn = NEVER
    let override: boolean | null = null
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
        if (channel.makesRecords((debug.log || factory.log) !== flavour.log)) channel.send(args, debug)
        else logClassically(factory, debug, args)
      } catch (error) {
        notice(host, `a line of ${channel.namespace} was lost: ${reasonOf(error)}`, 'lost')
      }
    }
    const channel = new CompatChannel(host, String(namespace), debug, true)

    const color = factory.selectColor(channel.namespace)
    Object.assign(debug, { namespace, useColors: factory.useColors(), color, extend, destroy: nothing })
    Object.defineProperty(debug, 'enabled', {
      enumerable: true,
      get: () => (override === null ? channel.isOn() : override),
      set(on: boolean | null) {
        override = on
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
    set: (patterns: string[]) => pinFilter({ ...filter(), [name]: patterns }),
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
      pinFilter(given.filter)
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
