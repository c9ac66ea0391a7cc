import Module from 'node:module'
import { builtin } from '../platform/builtin.js'

interface Resolved {
  url: string
  shortCircuit?: boolean
}

type ResolveHook = (
  specifier: string,
  context: { conditions: Iterable<string> },
  next: (specifier: string, context: object) => Resolved,
) => Resolved

/** Node 22.15 and later run these hooks in the calling thread. */
const { registerHooks } = Module as { registerHooks?(hooks: { resolve: ResolveHook }): void }

/** Older versions of Node run hooks on a thread of their own. */
function canStartHooksThread(): boolean {
  const { isMainThread, parentPort } = builtin('worker_threads')
  // `--require` also preloads on the hooks' thread, which is the only other one without a parent port.
  const isHooksThread = !isMainThread && !parentPort
  return !isHooksThread && process.permission?.has('worker') !== false
}

/** Makes `import 'debug'` load `url`. Where no hook can run, `redirectRequire` still catches npm debug as it loads. */
export function redirectImport(url: string): void {
  if (registerHooks) {
    registerHooks({
      resolve: (specifier, context, next) =>
        specifier === 'debug' && [...context.conditions].includes('import')
          ? { url, shortCircuit: true }
          : next(specifier, context),
    })
  } else if (canStartHooksThread()) {
    const hook = `export const resolve = (specifier, context, next) =>
      specifier === 'debug' ? { url: ${JSON.stringify(url)}, shortCircuit: true } : next(specifier, context)`
    Module.register?.(`data:text/javascript,${encodeURIComponent(hook)}`)
  }
}
