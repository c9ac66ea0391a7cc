import { reasonOf } from '../record/reason.js'
import type { Debug, Debugger, Formatters } from './types.js'

// A `%` in logged data must not be read as a directive. This code point, which Unicode reserves for a program's own use,
// takes its place until the line is complete. It then becomes `%%` if `log` will format the text, and `%` if not.
const DATA_PERCENT = '\ufdd0'

/** Turns the arguments of a call into those of `log`, as npm debug does: by `coerce`, `formatters` and `formatArgs`. */
export function formatClassically(factory: Debug, formatters: Formatters, logger: Debugger, args: unknown[]): void {
  const given = args[0]
  let guarded = false
  const guard = (data: string): string => {
    if (!data.includes('%')) return data
    guarded = true
    return data.replaceAll('%', DATA_PERCENT)
  }

  args[0] = factory.coerce(given)
  if (typeof args[0] !== 'string') args.unshift('%O')
  else if (typeof given !== 'string') args[0] = guard(args[0])

  // The index of the next directive's argument. A directive without a formatter leaves its argument for `log`.
  let next = 1
  args[0] = (args[0] as string).replace(/%[a-z%]/gi, (directive) => {
    if (directive === '%%') return '%'
    const formatter = formatters[directive[1]]
    if (typeof formatter !== 'function') {
      next++
      return directive
    }
    try {
      return guard(`${formatter.call(logger, args.splice(next, 1)[0])}`)
    } catch (error) {
      return guard(`[threw ${reasonOf(error)}]`)
    }
  })

  factory.formatArgs.call(logger, args)
  if (guarded) {
    args.forEach((arg, at) => {
      if (typeof arg === 'string') args[at] = arg.replaceAll(DATA_PERCENT, at === 0 && args.length > 1 ? '%%' : '%')
    })
  }
}
