import type { Formatters } from '../encode/entry.js'
import type { Filter } from '../record/patterns.js'
import type { DebugRecord, Span } from '../record/record.js'
import type { Format, Options } from './options.js'
import type { Subscriber } from './subscribers.js'

/** The time between two changes of filter or options. Loggers hold on to it, so nothing has to list them. */
export interface Epoch {
  over: boolean
}

/** The epoch of something that has not looked at the filter or the options yet. */
export const NEVER: Epoch = { over: true }

/** The part of AsyncLocalStorage that we use. */
export interface Scope<Store> {
  getStore(): Store | undefined
  run<Result>(store: Store, body: () => Result): Result
}

/** A span that has started and not ended, for `attach --stack`. */
export interface OpenSpan {
  span: Span
  namespace: string
  /** When it started, in milliseconds since 1970. */
  time: number
  /** The live fields of its context. They are yet to be redacted. */
  context: object | undefined
}

/** The history and the attach server. The first copy to load its engine runs them for all copies. */
export interface Observers {
  /** Starts, changes or stops them, as the options and the variables now say. Never throws. */
  update(): void
  /** The factory's `dump`. Never throws. */
  dump(fields: object): number
  /** The factory's `readHistory`. Never throws. Absent if an earlier release runs the history. */
  read?(fields: object): DebugRecord[]
}

/**
 * What all loaded copies of the library have in common. Other versions use this object too:
 * add members freely, but change the meaning of one only together with the key.
 */
export interface Shared {
  epoch: Epoch
  filter: Filter
  /** The filter was set in code, and `DEBUG` no longer counts. */
  pinned?: boolean
  /** The value of `DEBUG` that was read last. */
  seen?: string
  options: Options
  formats: Format[]
  formatters: Formatters
  /** The factory's `log`, if it was replaced. */
  log?: (line: string) => unknown
  /** Subscribers that hide what they take from all others. */
  captures: Subscriber[]
  /** The history and attached viewers. */
  subscribers: Subscriber[]
  /** The namespaces that loggers were made for. Names only, so that no logger is kept alive. */
  namespaces: Set<string>
  /** The notices that were given. */
  noticed: Set<string>
  /** What function transports have not finished. */
  pending: Set<unknown>
  context?: Scope<object>
  /** Holds the id of the span that is running. */
  span?: Scope<number>
  /** The id that was given to a span last. */
  lastSpanId?: number
  /** The spans that have not ended, by their id, oldest first. Present, and kept up to date, only while attach is on. */
  openSpans?: Map<number, OpenSpan>
  /** Holds `true` within a function transport. */
  handling?: Scope<boolean>
  /** compat's factory, so that `require` and `import` give the same one. */
  compat?: unknown
  /** The platform's open destinations. */
  sinks?: unknown
  observers?: Observers
}

function join(): Shared {
  const key = Symbol.for('debugprint.v1')
  const fresh: Shared = {
    epoch: { over: false },
    filter: { includes: [], excludes: [] },
    options: {},
    formats: [],
    formatters: {},
    captures: [],
    subscribers: [],
    namespaces: new Set(),
    noticed: new Set(),
    pending: new Set(),
  }
  // The entry point and the engine are two files, and must meet even if the global object is frozen.
  const canUseGlobal = key in globalThis || Object.isExtensible(globalThis)
  const holder = (canUseGlobal ? globalThis : (globalThis.process ?? {})) as object
  // This fails, harmlessly, if another copy came first.
  Reflect.defineProperty(holder, key, { value: fresh })
  const joined: Shared = Reflect.get(holder, key) ?? fresh
  // A copy of an earlier version may have come first, without the newer members.
  return Object.assign(joined, { ...fresh, ...joined })
}

export const shared: Shared = join()

/** Makes every logger look at the filter and the options again. */
export function announceChange(): void {
  shared.epoch.over = true
  shared.epoch = { over: false }
}
