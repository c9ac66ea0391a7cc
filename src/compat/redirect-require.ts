import Module from 'node:module'
import { notice } from '../core/host.js'
import { variable } from '../platform/environment.js'
import type { Debug } from './types.js'

/** The files through which npm debug is loaded in Node, in versions 2 to 4. */
const DEBUG_ENTRY = /[\\/]node_modules[\\/]debug[\\/]src[\\/](index|node)\.js$/

/** Undocumented, but every `require` goes through it, and tools such as Yarn and tsx replace it too. */
const loader = Module as unknown as { _resolveFilename(request: string, ...rest: unknown[]): string }

function reportLateStart(): void {
  notice(
    { print: console.error },
    'npm debug was loaded before debugprint/register, so its loggers give no records and are not redacted: ' +
      'start Node with --import debugprint/register',
  )
}

/** Says that `debug` is out of our reach: at once if logging is asked for, and otherwise before its first line. */
function watchEarlierCopy(debug: Debug): void {
  if (['DEBUG', 'DEBUG_HISTORY', 'DEBUG_ATTACH'].some(variable)) {
    reportLateStart()
    return
  }
  const { formatArgs } = debug
  debug.formatArgs = function (args) {
    reportLateStart()
    formatArgs.call(this, args)
  }
}

/** Makes a `require` of each name in `files` load its file, and keeps npm debug's own from running however they are reached. */
export function redirectRequire(require: NodeJS.Require, files: Map<string, string>): void {
  const compatFile = files.get('debug') as string

  /** An `import` may hold the cached module already, so it is changed and not replaced. */
  function fillCache(filename: string): void {
    require.cache[filename] ??= new Module(filename)
    Object.assign(require.cache[filename], { filename, exports: require(compatFile), loaded: true })
  }

  for (const filename of Object.keys(require.cache).filter((filename) => DEBUG_ENTRY.test(filename))) {
    const { loaded, exports } = require.cache[filename] as NodeJS.Module
    if (loaded && exports !== require(compatFile)) watchEarlierCopy(exports)
    fillCache(filename)
  }

  const resolveFilename = loader._resolveFilename
  loader._resolveFilename = function (request, ...rest) {
    const standIn = files.get(request)
    if (standIn) return standIn
    const filename = resolveFilename.call(this, request, ...rest)
    // An import that passed by the hooks ends up here with the full path. That happens within `require()` of an ES
    // module on Node 20, and to imports that were resolved before this ran.
    if (DEBUG_ENTRY.test(filename)) fillCache(filename)
    return filename
  }
}
