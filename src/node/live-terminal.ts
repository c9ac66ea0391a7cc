// The pretty format on a terminal that this process logs to.
import type { Options } from '../core/options.js'
import { shared } from '../core/shared.js'
import { statsOf } from '../platform/descriptor.js'
import type { Renderer } from '../render/line.js'
import type { RenderOptions } from '../render/options.js'
import { createTerminalRenderer } from '../render/terminal.js'
import { Trail } from '../render/trail/trail.js'

/** Stands for a terminal: Node's stream, the program's writer, or the sink of one that was opened by its path. */
export interface Window {
  /** Changes when the window is resized. */
  columns?: number
  fd?: unknown
}

const trailsByWindow = new WeakMap<Window, Trail>()
/** stdout and stderr are usually one terminal. */
const trailsByDevice = new Map<number, Trail>()

function trailOf(window: Window): Trail {
  let trail = trailsByWindow.get(window)
  if (trail) return trail
  const device = typeof window.fd === 'number' ? statsOf(window.fd)?.rdev : undefined
  trail = (device === undefined ? undefined : trailsByDevice.get(device)) ?? new Trail()
  if (device !== undefined) trailsByDevice.set(device, trail)
  trailsByWindow.set(window, trail)
  return trail
}

const runningSpan = (): number | undefined => shared.span?.getStore()

/** Each logger has a renderer of its own, and those of one terminal share what it has shown. Gives `options` a width. */
export function liveTerminalRenderer(options: RenderOptions, window: Window, settings: Options): Renderer {
  Object.defineProperty(options, 'width', { get: () => window.columns })
  return createTerminalRenderer(options, {
    lines: settings.lines,
    linesSetInCode: shared.options.lines !== undefined,
    showContext: settings.showContext,
    trail: trailOf(window),
    runningSpan,
  })
}
