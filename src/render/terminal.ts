import { createRenderer, type Renderer } from './line.js'
import type { RenderOptions } from './options.js'

const DEFAULT_LINES = 100

let hinted = false

/**
 * The pretty format for a person at a terminal: a record takes at most `lines` rows, and the first one that is folded
 * says how to see all. `setInCode` tells that the option set the limit, so that the variable would not change it.
 */
export function createTerminalRenderer(options: RenderOptions, lines = DEFAULT_LINES, setInCode = false): Renderer {
  const hint = (): string | undefined => {
    if (hinted) return undefined
    hinted = true
    return `(folded; ${setInCode ? 'configure({ lines: 0 })' : 'DEBUG_LINES=0'} shows all)`
  }
  // Not a copy: `width` is a getter that follows the window.
  return createRenderer('pretty', Object.create(options, { lines: { value: lines } }), { hint })
}
