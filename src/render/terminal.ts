import { createRenderer, type Memory, type Renderer } from './line.js'
import type { RenderOptions } from './options.js'
import { type RunningSpan, Trail } from './trail/trail.js'

/** What a terminal has beyond the options of the pretty format. */
export interface TerminalOptions {
  /** The most rows that a record takes; 0 shows all. */
  lines?: number | undefined
  /** Whether the option set `lines`, so that the variable would not change it. */
  linesSetInCode?: boolean
  /** `full` draws each record by itself: with its whole context and error, and without a tag or indentation. */
  showContext?: 'tag' | 'full' | undefined
  /** For several renderers that write to one terminal. */
  trail?: Trail
  /** Without it, the span around a record is guessed from its context. */
  runningSpan?: RunningSpan
}

const DEFAULT_LINES = 100

let hinted = false

/**
 * The pretty format for a person at a terminal. Contexts are tags, spans indent their records, and long records are
 * folded, of which the first says how to see all. So it must get the records in the order in which they are shown.
 */
export function createTerminalRenderer(options: RenderOptions, terminal: TerminalOptions = {}): Renderer {
  const { lines = DEFAULT_LINES, linesSetInCode, trail = new Trail(), runningSpan } = terminal
  const memory: Memory = {
    hint() {
      if (hinted) return undefined
      hinted = true
      return `(folded; ${linesSetInCode ? 'configure({ lines: 0 })' : 'DEBUG_LINES=0'} shows all)`
    },
  }
  if (terminal.showContext !== 'full') {
    memory.place = (record, content) => trail.place(record, content, options.useColors === true, runningSpan)
  }
  // Not a copy: `width` is a getter that follows the window.
  return createRenderer('pretty', Object.create(options, { lines: { value: lines } }), memory)
}
