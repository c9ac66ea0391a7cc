// obug and weald are forks of npm debug. Each is compat, with the points in which it differs.
import { nodeHost } from '../node/host.js'
import { createCompat } from './factory.js'
import { BASIC_PALETTE, nodeFlavour, richPalette, writeLine } from './node-flavour.js'
import type { Debug, Debugger, Formatters } from './types.js'

/** From obug 2 on, each logger has its own of these. */
interface ObugLogger extends Debugger {
  formatArgs(diff: number, args: unknown[]): void
  formatters: Formatters
  humanize(ms: number): string
}

const OBUG_OPTIONS = ['useColors', 'color', 'formatArgs', 'formatters', 'inspectOpts', 'log', 'humanize'] as const
const SECOND = 1000
/** obug takes its larger palette for a terminal that has more bits of colour than this. */
const BASIC_COLOR_BITS = 2

const obugDuration = (ms: number): string => (ms < SECOND ? `${ms}ms` : `${(ms / SECOND).toFixed(1)}s`)

/** One factory for obug 1, which has npm debug's API, and for later versions, which take options. */
export function createObug(): Debug {
  const flavour = nodeFlavour((logger) => `+${(logger as ObugLogger).humanize(logger.diff ?? 0)}`)
  const defaults = {
    humanize: obugDuration,
    formatArgs(this: Debugger, _diff: number, args: unknown[]): void {
      flavour.formatArgs.call(this, args)
    },
    extend(this: ObugLogger, name: string, delimiter = ':'): Debugger {
      const options = Object.fromEntries(OBUG_OPTIONS.map((key) => [key, this[key]]))
      return Reflect.apply(factory, undefined, [this.namespace + delimiter + name, options])
    },
  }
  const factory = createCompat(
    nodeHost,
    {
      ...flavour,
      palette: () => ((process.stderr.getColorDepth?.() ?? 0) > BASIC_COLOR_BITS ? richPalette() : [...BASIC_PALETTE]),
      formatArgs(args) {
        const logger = this as ObugLogger
        logger.formatArgs(logger.diff, args)
      },
      log(this: Debugger | undefined, ...args) {
        writeLine(this?.inspectOpts ?? flavour.inspectOpts, args)
      },
    },
    {
      setUp: (logger, options) =>
        Object.assign(logger, defaults, { formatters: factory.formatters, log: factory.log }, options),
      formattersOf: (logger) => (logger as ObugLogger).formatters,
    },
  )
  // A property in obug 1, and a function since. `require` gives one object for both, and the function is the one in use.
  const currentList = Object.getOwnPropertyDescriptor(factory, 'namespaces')?.get
  return Object.defineProperty(factory, 'namespaces', { value: () => currentList?.() ?? '' })
}

/** weald is npm debug with one option: `onLog` hears each line that is shown. */
export function createWeald(): Debug {
  const optionsOf = new WeakMap<Debugger, { onLog?(...args: unknown[]): void } | undefined>()
  return createCompat(nodeHost, nodeFlavour(), {
    setUp: (logger, options) => optionsOf.set(logger, options),
    listenerOf: (logger) => optionsOf.get(logger)?.onLog,
  })
}
