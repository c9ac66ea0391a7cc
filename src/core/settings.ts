import { createRedactor } from '../encode/redact/names.js'
import type { Limits } from '../record/limits.js'
import type { TimeStyle } from '../render/options.js'
import type { Host } from './host.js'
import type { DisplayOptions, Options } from './options.js'
import { shared } from './shared.js'

/** The options in force: the environment's, under those set in code. */
export function currentSettings(host: Pick<Host, 'environment'>, complain?: boolean): Options {
  return { ...host.environment(complain), ...shared.options }
}

export function limitsOf(settings: Options): Limits {
  return {
    // The caps keep a walk within the stack, and a line within the longest string that an engine makes.
    depth: Math.min(settings.depth ?? 64, 1000),
    maxBytes: Math.min(settings.maxBytes ?? 4 << 20, 256 << 20),
    instanceDepth: settings.instanceDepth ?? 4,
    maxBinary: settings.maxBinary ?? 256,
    showHidden: settings.showHidden,
    hides: createRedactor(settings.redact?.filter((name) => typeof name === 'string')),
  }
}

/** The time style of pretty (`tty`) or plain lines. */
export function timeStyle(mode: 'tty' | 'plain', settings: Options, own: DisplayOptions = {}): TimeStyle {
  const from = ({ time }: DisplayOptions): TimeStyle | undefined => (typeof time === 'object' ? time[mode] : time)
  const style = from(own) ?? from(settings) ?? (mode === 'tty' ? 'diff' : 'iso')
  if (!settings.hideDate) return style
  return style.endsWith('diff') ? 'diff' : 'none'
}
