import { builtin } from '../platform/builtin.js'

// Node starts its report of an uncaught error with the line that threw it last, unless that line has this mark.
// The code is a string because the minifier would drop the comment.
const SOURCE = '(error) => { throw error } // node-do-not-add-exception-line'

let throwUnquoted: ((error: unknown) => void) | undefined

/** `Engine.rethrow`. Returns if it cannot do its work, and the caller then throws as usual. */
export function rethrow(error: unknown): void {
  try {
    throwUnquoted ??= builtin('vm').runInThisContext(SOURCE)
  } catch {
    // The runtime has no `vm`, or the stack is full.
  }
  throwUnquoted?.(error)
}
