/** Any function that takes a log call's arguments, as `console.log` does. */
type LogFunction = { log(...args: unknown[]): unknown }['log']

/** A logger of npm debug. */
export interface Debugger {
  (formatter: unknown, ...args: unknown[]): void
  namespace: string
  enabled: boolean
  useColors?: boolean
  /** A number in Node and a CSS colour in a browser. Typed as `@types/debug` types it. */
  color: string
  diff: number
  prev?: number
  curr?: number
  inspectOpts?: InspectOpts
  log: LogFunction
  extend(namespace: string, delimiter?: string): Debugger
  /** Does nothing. */
  destroy(): boolean
}

export interface Formatters {
  [letter: string]: { format(this: Debugger, value: Untyped): string }['format']
}

// biome-ignore lint/suspicious/noExplicitAny: code typed against @types/debug reads members of these values unchecked
type Untyped = any

/** Options of `util.inspect`, from the `DEBUG_*` variables. */
export interface InspectOpts {
  hideDate?: boolean | number | null
  colors?: boolean | number | null
  depth?: boolean | number | null
  showHidden?: boolean | number | null
  [option: string]: unknown
}

/** The `ms` package's function: milliseconds to text, and back. */
export interface Humanize {
  (ms: number, options?: { long: boolean }): string
  (text: string): number
}

/** The factory of npm debug. */
export interface Debug {
  (namespace: string): Debugger
  debug: Debug
  default: Debug
  enable(namespaces: string): void
  disable(): string
  enabled(namespace: string): boolean
  namespaces?: string
  /** The filter's patterns, and its exclusions. A RegExp that is put there, as for debug 2, is turned into a pattern. */
  names: string[]
  skips: string[]
  coerce(value: unknown): Untyped
  formatArgs(this: Debugger, args: Untyped[]): void
  log: LogFunction
  formatters: Formatters
  inspectOpts?: InspectOpts
  colors: (string | number)[]
  selectColor(namespace: string): string | number
  useColors(): boolean
  humanize: Humanize
  init?(logger: Debugger): void
  save(namespaces: string): void
  load(): string | undefined
  /** Does nothing. */
  destroy(): void
}

export type IDebug = Debug
export type IDebugger = Debugger

/** What differs between npm debug in Node and in a browser. */
export interface Flavour
  extends Pick<Debug, 'useColors' | 'formatArgs' | 'log' | 'formatters' | 'inspectOpts' | 'init'> {
  /** Gives the factory's `colors`, when they are first needed. */
  palette(): Debug['colors']
}

/** What a fork of npm debug does differently. */
export interface Fork {
  /** Finishes a new logger. `options` is the factory's second argument. */
  setUp?(logger: Debugger, options: object | undefined): unknown
  /** In place of the factory's `formatters`. */
  formattersOf?(logger: Debugger): Formatters
  /** A function that gets each line that is shown, as `log` would, wherever the line goes. */
  listenerOf?(logger: Debugger): LogFunction | undefined
}
