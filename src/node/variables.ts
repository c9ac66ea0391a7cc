import { type Environment, parseVariables, VARIABLE_NAMES } from '../core/variables.js'
import { variable } from '../platform/environment.js'

export type { Environment }

let last: { key: string; environment: Environment } | undefined

/** The options that `DEBUG_TRANSPORT` and the other variables set now. It is the same object until one of them changes. */
export function readEnvironment(): Environment {
  const texts = VARIABLE_NAMES.map(variable)
  const key = texts.join('\0')
  if (last?.key !== key) last = { key, environment: parseVariables(texts) }
  return last.environment
}
