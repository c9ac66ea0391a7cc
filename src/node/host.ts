import type { Host } from '../core/host.js'
import { shared } from '../core/shared.js'
import { permitted, variable, variableNames } from '../platform/environment.js'
import { withRealFiles } from '../platform/mock-fs.js'
import { createScope } from '../platform/scope.js'
import type { NodeEngine } from './engine.js'
import { loadEngine } from './load-engine.js'

const OUR_VARIABLES = /^DEBUG(_|$)/

let loaded: NodeEngine | undefined

function engine(): NodeEngine {
  loaded ??= withRealFiles(loadEngine)
  return loaded
}

function isAnyVariableSet(): boolean {
  return variableNames().some((name) => OUR_VARIABLES.test(name) && variable(name) !== undefined)
}

function isAnythingSwitchedOn(): boolean {
  const { filter, options } = shared
  return Boolean(
    filter.includes.length ||
      options.history ||
      options.attach ||
      variable('DEBUG_HISTORY') ||
      variable('DEBUG_ATTACH'),
  )
}

/** The engine, if it can be loaded. If not, the first record tries again and reports the cause. */
function engineIfPossible(): NodeEngine | undefined {
  try {
    return engine()
  } catch {
    return undefined
  }
}

/** Node, and the runtimes that have its modules. */
export const nodeHost: { engine(): NodeEngine } & Host = {
  readFilter: () => variable('DEBUG'),
  saveFilter(list) {
    try {
      if (!permitted({ name: 'env', variable: 'DEBUG' })) return
      if (list) process.env.DEBUG = list
      else delete process.env.DEBUG
    } catch {
      // The environment is read-only. Only child processes miss the filter.
    }
  },
  environment: (complain) =>
    (loaded || isAnyVariableSet() ? engineIfPossible() : undefined)?.environment(complain) ?? {},
  print(line) {
    const print = engineIfPossible()?.print ?? console.error
    print(line)
  },
  scope: createScope,
  engine,
  prepare() {
    if (loaded || isAnythingSwitchedOn()) engineIfPossible()?.prepare()
  },
}

/**
 * Loads the engine if one of our variables is set. Entry points call this as they load: by the time of the first record,
 * the program may have mocked the file system or used up its descriptors.
 */
export function prepareIfAsked(): void {
  if (isAnyVariableSet()) engineIfPossible()?.prepare()
}
