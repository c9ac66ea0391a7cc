import { createRedactor } from '../encode/redact/redactor.js'
import type { Limits } from '../record/limits.js'
import type { CallOptions, Options } from './options.js'

/** The limits for a logger with the options `own`. */
export function limitsOf(settings: Options, own: CallOptions = {}): Limits {
  return {
    // The caps keep a walk within the stack, and a line within the longest string that an engine makes.
    depth: Math.min(settings.depth ?? 64, 1000),
    maxBytes: Math.min(settings.maxBytes ?? 4 << 20, 256 << 20),
    instanceDepth: settings.instanceDepth ?? 4,
    maxBinary: settings.maxBinary ?? 256,
    showHidden: settings.showHidden,
    getters: own.getters ?? settings.getters,
    useToJSON: own.useToJSON ?? settings.useToJSON,
    redactor: createRedactor(settings.redact),
  }
}
