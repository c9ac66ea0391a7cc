// An error that passes through several spans ends each of them. Only the innermost shows its stack.
import type { Json, JsonObject } from '../../record/record.js'
import { partsOf } from '../fold/stack.js'
import { isObject } from '../shape.js'
import { fingerprint } from './recent.js'

const ABOVE = ' (above)'
/** Bounds the way along a chain of causes. */
const MAX_CAUSES = 10

function isError(value: Json | undefined): value is JsonObject {
  return isObject(value) && value.$js === 'Error' && typeof value.stack === 'string'
}

/** The fingerprints by which `withoutRepeats` knows the error again: of its stack, and of all that it holds. */
export function printsOf(error: Json | undefined): string[] {
  return isError(error) ? [fingerprint(error.stack), fingerprint(error)] : []
}

/** The error without the stacks that were `shown`: its own, or a cause's. What was changed on the way up stays. */
export function withoutRepeats(error: Json, shown: readonly string[], level = 0): Json {
  if (!isError(error) || level > MAX_CAUSES) return error
  // An error's own text is shown in place of its message, which it may mask.
  if (error.text) {
    if (typeof error.text !== 'string' || !shown.includes(fingerprint(error))) return error
    return { ...error, text: error.text.split('\n', 1)[0] + ABOVE }
  }
  if (!shown.includes(fingerprint(error.stack))) {
    return error.cause === undefined ? error : { ...error, cause: withoutRepeats(error.cause, shown, level + 1) }
  }
  if (typeof error.name !== 'string' || typeof error.message !== 'string') return error
  // Without a name and a message, an error is shown as its stack.
  const brief = { $js: 'Error', name: '', message: '', stack: partsOf(error).headline + ABOVE }
  return shown.includes(fingerprint(error)) ? brief : { ...error, ...brief, class: undefined }
}
