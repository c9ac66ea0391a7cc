import { type Filter, formatFilter, parseFilter } from '../record/patterns.js'
import type { DebugRecord } from '../record/record.js'
import { type ContextControls, createContextControls } from './context.js'
import { currentFilter, pinFilter } from './filter.js'
import { type Host, notice, verifyDestinations } from './host.js'
import {
  applyOptions,
  check,
  checkOptions,
  type Format,
  FUNCTION,
  GLOBAL_RULES,
  NAMESPACE,
  OBJECT,
  type Options,
} from './options.js'
import { announceChange, shared } from './shared.js'
import { isEnabled } from './subscribers.js'

/** The functions that act on all loggers, of every loaded copy. */
export interface Controls extends ContextControls {
  /** Replaces the filter, and sets `DEBUG` (in a browser, `localStorage.debug`) to it. */
  enable(list: string): void
  /** Switches everything off. Returns the list that `enable` takes to undo it. */
  disable(): string
  /** Whether the filter switches `namespace` on. */
  enabled(namespace: string): boolean
  addFilter(pattern: string, exclude?: boolean): void
  /** Returns whether the pattern was there. */
  removeFilter(pattern: string, exclude?: boolean): boolean
  hasFilter(pattern: string, exclude?: boolean): boolean
  getFilters(): { includes: string[]; excludes: string[] }
  /** Changes the options that are named. Throws a `TypeError` for a bad one, and then changes none. */
  configure(options: Options): void
  /** Resolves when every destination has what was logged before, or has stopped making progress. Never rejects. */
  flush(): Promise<void>
  /**
   * Sends the history to the transports, and returns how many records that was. With `fields`, it sends only the
   * records whose context has them. No record is sent twice. Without a history, it returns 0.
   */
  dump(fields?: object): number
  /**
   * The records that `dump` would select, oldest first, and also those that were shown or dumped before. It sends
   * nothing, and is meant for error reports. Without a history, the list is empty.
   */
  readHistory(fields?: object): DebugRecord[]
  /** Adds a function that may put text in the place of logged values. Returns the function that removes it. */
  useFormat(format: Format): () => void
}

/** @internal */
export function createControls(host: Host): Controls {
  const getFilters = (): Filter => {
    const { includes, excludes } = currentFilter(host)
    return { includes: [...includes], excludes: [...excludes] }
  }
  const side = (exclude?: boolean): keyof Filter => (exclude ? 'excludes' : 'includes')
  const hasFilter = (pattern: string, exclude?: boolean): boolean => getFilters()[side(exclude)].includes(pattern)
  const enable = (given: string): void => {
    // `enable(process.env.DEBUG)` is common, and the variable is often unset.
    const list = given ?? ''
    check('the filter', list, GLOBAL_RULES.filter)
    pinFilter(host, parseFilter(list))
    host.saveFilter(list)
  }

  return {
    ...createContextControls(host),
    enable,
    getFilters,
    hasFilter,
    disable() {
      const list = formatFilter(getFilters())
      enable('')
      return list
    },
    enabled(namespace) {
      currentFilter(host)
      return isEnabled(namespace)
    },
    addFilter(pattern, exclude) {
      check('a pattern', pattern, NAMESPACE)
      const filter = getFilters()
      if (!hasFilter(pattern, exclude)) filter[side(exclude)].push(pattern)
      pinFilter(host, parseFilter(formatFilter(filter)))
    },
    removeFilter(pattern, exclude) {
      const filter = getFilters()
      const found = hasFilter(pattern, exclude)
      if (found)
        pinFilter(host, { ...filter, [side(exclude)]: filter[side(exclude)].filter((other) => other !== pattern) })
      return found
    },
    configure(options) {
      checkOptions(options, GLOBAL_RULES)
      verifyDestinations(host, options)
      const { filter, ...rest } = options
      applyOptions(shared.options, rest)
      if ('filter' in options) {
        pinFilter(host, parseFilter(filter))
        shared.pinned = filter !== undefined
        shared.seen = undefined
        currentFilter(host)
      }
      announceChange()
      host.prepare?.()
    },
    async flush() {
      // A function transport that awaited its own promise would wait for ever.
      if (!shared.handling?.getStore()) await Promise.all(shared.pending)
      if (shared.sinks) await host.engine().flush?.()
    },
    dump(fields = {}) {
      check('the context', fields, OBJECT)
      return shared.observers?.dump(fields) ?? 0
    },
    readHistory(fields = {}) {
      check('the context', fields, OBJECT)
      const { observers } = shared
      if (observers && !observers.read && shared.subscribers.length > 0)
        notice(host, 'readHistory finds nothing, because an older copy of debugprint keeps the history')
      return observers?.read?.(fields) ?? []
    },
    useFormat(format) {
      check('a format', format, FUNCTION)
      const link: Format = (value) => format(value)
      shared.formats = [...shared.formats, link]
      return () => {
        shared.formats = shared.formats.filter((other) => other !== link)
      }
    },
  }
}
