import { currentFilter, pinFilter } from '../core/filter.js'
import { type Host, notice } from '../core/host.js'
import { announceChange, NEVER, shared } from '../core/shared.js'
import { isEnabled } from '../core/subscribers.js'
import { type Filter, formatFilter, parseFilter } from '../record/patterns.js'
import { reasonOf } from '../record/reason.js'
import { pickColor } from '../render/colors.js'
import { CompatChannel, type CompatFactory } from './channel.js'
import { coerce, doNothing } from './debug-members.js'
import { defineFilterLists } from './filter-lists.js'
import { lazyProperty } from './lazy-property.js'
import { ms } from './ms.js'
import type { Debug, Debugger, Flavour, Fork } from './types.js'

/** npm debug's API on the library's core. */
export function createCompat(host: Host, { palette, ...flavour }: Flavour, fork: Fork = {}): Debug {
  const colorOf = (logger: Debugger): unknown => factory.selectColor(String(logger.namespace))
  // Finding out about colours loads Node's terminal modules and looks for `supports-color`, which takes milliseconds.
  // A logger that is switched off puts that off until someone asks.
  const lazyColors = {
    useColors: lazyProperty('useColors', () => factory.useColors()),
    color: lazyProperty('color', colorOf),
  }

  function extend(this: Debugger, name: string, delimiter = ':'): Debugger {
    return Object.assign(factory(this.namespace + delimiter + name), { log: this.log })
  }

  function createDebug(namespace: string, ...[options]: [object?]): Debugger {
    // The epoch in which this logger was last found to be off. See `createLogger` for why it is a `var`.
    var offIn = NEVER
    let previous: number | undefined
    const debug = ((...args: unknown[]): void => {
      if (offIn.over === true) logIfOn(...args)
    }) as Debugger
    const logIfOn = (...args: unknown[]): void => {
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
    const channel = new CompatChannel(host, String(namespace), debug, owner)

    debug.namespace = namespace
    if (isEnabled(channel.namespace, true))
      Object.assign(debug, { useColors: factory.useColors(), color: colorOf(debug) })
    else Object.defineProperties(debug, lazyColors)
    Object.assign(debug, { extend, destroy: doNothing })
    Object.defineProperty(debug, 'enabled', {
      enumerable: true,
      get: () => channel.enabled,
      set(on: boolean | null) {
        channel.enabled = on
        offIn = NEVER
      },
    })
    factory.init?.(debug)
    fork.setUp?.(debug, typeof options === 'object' ? options : undefined)
    return debug
  }

  /** The last argument of `enable`, which `namespaces` gives back as it was written. */
  let lastEnabled: { filter: Filter; list: string } | undefined
  function currentList(): string | undefined {
    const filter = currentFilter(host)
    if (filter === lastEnabled?.filter) return lastEnabled.list
    return shared.pinned ? formatFilter(filter) : shared.seen
  }

  const factory: Debug = Object.assign(createDebug as Debug, flavour, {
    debug: createDebug,
    default: createDebug,
    humanize: ms,
    destroy: doNothing,
    save: host.saveFilter,
    load: host.readFilter,
    coerce,
    selectColor: (namespace: string) => pickColor(namespace, factory.colors),
    enable(list: string): void {
      factory.save(list)
      lastEnabled = { filter: parseFilter(typeof list === 'string' ? list : ''), list }
      pinFilter(host, lastEnabled.filter)
    },
    disable(): string {
      const list = formatFilter(currentFilter(host))
      factory.enable('')
      return list
    },
    enabled(namespace: string): boolean {
      currentFilter(host)
      return isEnabled(namespace, true)
    },
  })
  const owner: CompatFactory = {
    factory,
    fork,
    original: { enabled: factory.enabled, log: flavour.log, formatters: { ...flavour.formatters } },
  }
  defineFilterLists(factory, host, true)
  return Object.defineProperties(factory, {
    colors: lazyProperty('colors', palette),
    // npm debug's loggers look at the filter again when this changes.
    namespaces: { enumerable: true, configurable: true, get: currentList, set: announceChange },
  })
}
