import Module from 'node:module'
import { builtin, ownLocation, requireFrom } from './platform/builtin.js'

interface Resolved {
  url: string
  shortCircuit?: boolean
}

/** Members that are undocumented, or newer than Node 20. */
interface Loader {
  _resolveFilename(request: string, ...rest: unknown[]): string
  registerHooks?(hooks: {
    resolve(
      specifier: string,
      context: { conditions: Iterable<string> },
      next: (specifier: string, context: object) => Resolved,
    ): Resolved
  }): void
}

const loader = Module as unknown as Loader
const { resolve } = requireFrom(ownLocation())
const forRequire = resolve('./compat.cjs')
const forImport = builtin('url').pathToFileURL(resolve('./compat.js')).href

const resolveFilename = loader._resolveFilename
loader._resolveFilename = function (request, ...rest) {
  return request === 'debug' ? forRequire : resolveFilename.call(this, request, ...rest)
}

const { isMainThread, parentPort } = builtin('worker_threads')
if (loader.registerHooks) {
  loader.registerHooks({
    resolve: (specifier, context, next) =>
      specifier === 'debug' && [...context.conditions].includes('import')
        ? { url: forImport, shortCircuit: true }
        : next(specifier, context),
  })
} else if (isMainThread || parentPort) {
  // The only thread without a parent port is the one that runs these hooks, and `--require` preloads there too.
  const hook = `export const resolve = (specifier, context, next) =>
    specifier === 'debug' ? { url: ${JSON.stringify(forImport)}, shortCircuit: true } : next(specifier, context)`
  Module.register?.(`data:text/javascript,${encodeURIComponent(hook)}`)
}
