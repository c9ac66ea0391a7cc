import type { InspectOptions } from 'node:util'
import { nodeHost } from '../node/host.js'
import { builtin, ownLocation, requireFrom } from '../platform/builtin.js'
import { permitted, variable, variableNames, wantsColor, yesOrNo } from '../platform/environment.js'
import { showDiff } from '../render/duration.js'
import type { Debugger, Flavour, InspectOpts } from './types.js'

/** npm debug's palette where `supports-color` finds 256 colours, as runs of numbers. */
const RICH_PALETTE =
  '20-21 26-27 32-33 38-45 56-57 62-63 68-69 74-81 92-93 98-99 112-113 128-129 134-135 148-149 160-173 178-179 184-185 196-209 214-215 220-221'

export const BASIC_PALETTE = [6, 2, 3, 4, 5, 1]
/** The level at which `supports-color` means 256 colours. */
const RICH_LEVEL = 2
/** Colours below this number have a short escape sequence of their own. */
const BASIC_COLORS = 8
const STDERR = 2

export function richPalette(): number[] {
  const runs = RICH_PALETTE.split(' ').map((run) => run.split('-').map(Number))
  return runs.flatMap(([first, last]) => Array.from({ length: last - first + 1 }, (_, at) => first + at))
}

function palette(): number[] {
  try {
    const support = permitted({ name: 'env' }) && requireFrom(ownLocation())('supports-color')
    if (support && (support.stderr || support).level >= RICH_LEVEL) return richPalette()
  } catch {
    // `supports-color` is optional, as it is for npm debug.
  }
  return [...BASIC_PALETTE]
}

/** `DEBUG_MAX_ARRAY_LENGTH=3` becomes `maxArrayLength: 3`, and so for every `DEBUG_*`. */
function readInspectOptions(): InspectOpts {
  const options: InspectOpts = {}
  for (const name of variableNames()) {
    if (!/^debug_/i.test(name)) continue
    const option = name
      .slice('debug_'.length)
      .toLowerCase()
      .replace(/_[a-z]/g, (start) => start[1].toUpperCase())
    const text = variable(name) ?? ''
    options[option] = yesOrNo(text) ?? (text === 'null' ? null : Number(text))
  }
  return options
}

/** Formats `args` as `console.log` would, and writes them to stderr. */
export function writeLine(options: InspectOpts | undefined, args: unknown[]): void {
  nodeHost.engine().writeClassicLine(builtin('util').formatWithOptions((options ?? {}) as InspectOptions, ...args))
}

/** npm debug as it behaves in Node. `diffOf` gives the time behind a coloured line. */
export function nodeFlavour(diffOf = (logger: Debugger): string => showDiff(logger.diff ?? 0)): Flavour {
  const inspectOpts = readInspectOptions()
  let stampedAt = 0
  let stamp = ''

  function inspect(this: Debugger, value: unknown): string {
    return builtin('util').inspect(
      value,
      Object.assign(this.inspectOpts ?? {}, { colors: this.useColors }) as InspectOptions,
    )
  }
  return {
    inspectOpts,
    palette,
    useColors: () =>
      'colors' in inspectOpts ? Boolean(inspectOpts.colors) : wantsColor(undefined, builtin('tty').isatty(STDERR)),
    init(logger) {
      logger.inspectOpts = { ...inspectOpts }
    },
    formatters: {
      O: inspect,
      o(value) {
        return inspect
          .call(this, value)
          .split('\n')
          .map((line) => line.trim())
          .join(' ')
      },
    },
    formatArgs(args) {
      if (this.useColors) {
        const colorCode = `\x1b[3${Number(this.color) < BASIC_COLORS ? '' : '8;5;'}${this.color}`
        const lead = `  ${colorCode};1m${this.namespace} \x1b[0m`
        args[0] = lead + args[0].split('\n').join(`\n${lead}`)
        args.push(`${colorCode}m${diffOf(this)}\x1b[0m`)
        return
      }
      // Formatting a date costs more than the rest of a short line, and a burst shares its millisecond.
      const now = Date.now()
      if (now !== stampedAt) stamp = `${new Date(now).toISOString()} `
      stampedAt = now
      args[0] = `${inspectOpts.hideDate ? '' : stamp}${this.namespace} ${args[0]}`
    },
    log(...args) {
      writeLine(inspectOpts, args)
      return true
    },
  }
}
