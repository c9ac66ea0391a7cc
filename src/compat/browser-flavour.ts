import { hasBrowserConsole } from '../browser/globals.js'
import { reasonOf } from '../record/reason.js'
import { PALETTE } from '../render/colors.js'
import { cssColor } from '../render/console.js'
import { showDiff } from '../render/duration.js'
import type { Flavour } from './types.js'

/** npm debug as it behaves in a browser, with our palette. */
export const browserFlavour: Flavour = {
  palette: () => PALETTE.map(cssColor),
  useColors: hasBrowserConsole,
  log: (...args) => console.debug(...args),
  formatters: {
    j(value) {
      try {
        return JSON.stringify(value)
      } catch (error) {
        return `[threw ${reasonOf(error)}]`
      }
    },
  },
  formatArgs(args) {
    const style = this.useColors ? '%c' : ''
    const taken = (args[0] as string).match(/%[a-z%]/gi)?.filter((directive) => directive !== '%%').length ?? 0
    args[0] = `${style}${this.namespace} ${style}${args[0]}${style} ${showDiff(this.diff ?? 0)}`
    if (!style) return
    // The last style goes behind the arguments of the caller's own directives, and before those that are left over.
    args.splice(1 + taken, 0, `color: ${this.color}`)
    args.splice(1, 0, `color: ${this.color}`, 'color: inherit')
  },
}
