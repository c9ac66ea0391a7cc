// The engine may be loaded long after the import, when a test has put stubs in place of the functions of `fs`.
// Node would then read the engine's code from a stub, and the engine would keep the stubs for good.
import { builtin } from './builtin.js'
import { withRealBinding } from './fs-binding.js'

/** What Node's loader and `files` call. Copying all of `fs` would run its getters, which load more of Node. */
const NAMES = 'close exists fstat mkdir open read readdir readFile readlink realpath stat write'.split(' ')

const fs = builtin('fs')
const currentFunctions = (): unknown[] => NAMES.map((name) => Reflect.get(fs, `${name}Sync`))
const atImport = currentFunctions()

function install(functions: unknown[]): void {
  // Unlike an assignment, this does not throw if `fs` is frozen.
  for (const [at, name] of NAMES.entries()) Reflect.set(fs, `${name}Sync`, functions[at])
}

/** Runs `action` on the real file system, with the functions that `fs` had when debugprint was imported. */
export function withRealFiles<Result>(action: () => Result): Result {
  const stubs = currentFunctions()
  install(atImport)
  try {
    return withRealBinding(action)
  } finally {
    install(stubs)
  }
}
