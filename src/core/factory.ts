import { formatFilter } from '../record/patterns.js'
import { type Color, PALETTE, pickColor } from '../render/colors.js'
import { humanize } from '../render/duration.js'
import { type Controls, createControls } from './controls.js'
import type { Host } from './host.js'
import { offerToLite } from './lite-hook.js'
import { checkHook, type Logger, type LogHook } from './logger.js'
import { GLOBAL_RULES, type LoggerOptions, type Options } from './options.js'
import { currentSettings, timeStyle } from './settings.js'
import { announceChange, shared } from './shared.js'

/** Directives of your own: the function under `h` turns the argument of `%h` into text. `this` is the logger. */
export type Formatters = Record<string, { format(this: Logger, value: unknown): unknown }['format']>

/** npm debug's names for four options. Setting a member sets the option. */
export interface InspectOptions {
  /** The option `useColors`. */
  colors?: boolean
  /** `null` is as deep as allowed. */
  depth?: number | null
  hideDate?: boolean
  showHidden?: boolean
}

/** Makes loggers. Every global option is a property of it as well. */
export interface Factory extends Controls, Options {
  /** Throws a `TypeError` for a namespace that `DEBUG` could not name, and for a bad option. */
  (namespace: string, options?: LoggerOptions): Logger
  new (namespace: string, options?: LoggerOptions): Logger
  filter: string
  colors: readonly Color[]
  formatters: Formatters
  inspectOpts: InspectOptions
  /** Replace it to get the rendered lines of all loggers. The original writes a line to stderr. */
  get log(): LogHook
  set log(log: LogHook | undefined)
  /** A duration as the pretty format shows it. */
  humanize(ms: number): string
  /** The palette's colour for a namespace. */
  selectColor(namespace: string): Color
}

/**
 * Gives `createDebug`, which makes the loggers of `host`, the members of a factory, and returns it.
 * @internal
 */
export function asFactory(createDebug: (namespace: string, options?: LoggerOptions) => Logger, host: Host): Factory {
  const factory = createDebug as Factory
  const controls = createControls(host)
  const { configure } = controls
  offerToLite(host)
  const inspectOpts = {}
  const print = (line: string): void => host.print(line)
  const settings = (): Options => currentSettings(host)
  const define = (target: object, name: string, get: () => unknown, set: (value: never) => unknown): void => {
    Reflect.defineProperty(target, name, { get, set, enumerable: true, configurable: true })
  }
  const link = (target: object, name: string, option: keyof Options, read = (): unknown => settings()[option]): void =>
    define(target, name, read, (value) =>
      configure({ [option]: option === 'depth' && value === null ? Infinity : value }),
    )
  const times = (): object => ({ tty: timeStyle('tty', settings()), plain: timeStyle('plain', settings()) })

  for (const option of Object.keys(GLOBAL_RULES)) link(factory, option, option as keyof Options)
  link(factory, 'filter', 'filter', () => formatFilter(controls.getFilters()))
  link(factory, 'colors', 'colors', () => settings().colors ?? PALETTE)
  // As in neo-debug, half of `{ tty, plain }` leaves the other half as it is.
  define(factory, 'time', times, (time: Options['time']) =>
    configure({ time: typeof time === 'object' ? { ...times(), ...time } : time }),
  )
  link(inspectOpts, 'colors', 'useColors')
  for (const option of ['depth', 'hideDate', 'showHidden'] as const) link(inspectOpts, option, option)
  define(
    factory,
    'inspectOpts',
    () => inspectOpts,
    (values: object) => Object.assign(inspectOpts, values),
  )
  define(
    factory,
    'formatters',
    () => shared.formatters,
    (formatters: Formatters) => Object.assign(shared.formatters, formatters),
  )
  define(
    factory,
    'log',
    () => shared.log ?? print,
    (log: LogHook) => {
      checkHook(log)
      shared.log = log === print ? undefined : log
      announceChange()
    },
  )
  return Object.assign(factory, controls, {
    humanize,
    selectColor: (namespace: string) => pickColor(namespace, factory.colors),
  })
}
