import Module from 'node:module'
import { builtin } from '../platform/builtin.js'

interface Resolved {
  url: string
  shortCircuit?: boolean
}

interface Loaded {
  format?: string
  source?: string | Uint8Array
}

type Hook<Result> = (
  name: string,
  context: { conditions: Iterable<string> },
  next: (name: string, context: object) => Result,
) => Result

/** Node 22.15 and later run these hooks in the calling thread. */
const { registerHooks } = Module as { registerHooks?(hooks: { resolve?: Hook<Resolved>; load?: Hook<Loaded> }): void }

// Vite has a copy of obug, or of npm debug, inside its own files, where no import can be redirected. But it makes all
// its loggers in one statement, and that is changed as the file loads.
const VITE_FILE = /\/node_modules\/(rolldown-)?vite\/dist\/node\/.*\.js$/
const VITE_FACTORY = /(?<=^function createDebugger\(namespace.*\n\s*const \S+ = ).+(?=\(namespace\);$)/m
const OUR_FACTORY = 'debugprintFactory'

/** Older versions of Node run hooks on a thread of their own. */
function canStartHooksThread(): boolean {
  const { isMainThread, parentPort } = builtin('worker_threads')
  // `--require` also preloads on the hooks' thread, which is the only other one without a parent port.
  const isHooksThread = !isMainThread && !parentPort
  return !isHooksThread && process.permission?.has('worker') !== false
}

function hookThisThread(urls: Map<string, string>, viteImport: string): void {
  const load: Hook<Loaded> = (url, context, next) => {
    const loaded = next(url, context)
    const code = VITE_FILE.test(url) && loaded.format === 'module' ? `${Buffer.from(loaded.source ?? '')}` : ''
    return VITE_FACTORY.test(code)
      ? { ...loaded, source: code.replace(VITE_FACTORY, OUR_FACTORY) + viteImport }
      : loaded
  }
  let hooksLoading = false
  const resolve: Hook<Resolved> = (specifier, context, next) => {
    const url = [...context.conditions].includes('import') && urls.get(specifier)
    if (url) return { url, shortCircuit: true }
    const resolved = next(specifier, context)
    // A load hook changes how Node loads every CommonJS file, so only a program that runs Vite gets one.
    if (!hooksLoading && VITE_FILE.test(resolved.url)) {
      hooksLoading = true
      registerHooks?.({ load })
    }
    return resolved
  }
  registerHooks?.({ resolve })
}

/** The hooks travel as text, since their thread cannot read a package that lies in one of Yarn's archives. */
function hookOtherThread(urls: Map<string, string>, viteImport: string): void {
  const hooks = `const urls = new Map(${JSON.stringify([...urls])})
    export const resolve = (specifier, context, next) =>
      urls.has(specifier) ? { url: urls.get(specifier), shortCircuit: true } : next(specifier, context)
    export async function load(url, context, next) {
      const loaded = await next(url, context)
      const code = ${VITE_FILE}.test(url) && loaded.format === 'module' ? String(Buffer.from(loaded.source)) : ''
      if (!${VITE_FACTORY}.test(code)) return loaded
      return { ...loaded, source: code.replace(${VITE_FACTORY}, '${OUR_FACTORY}') + ${JSON.stringify(viteImport)} }
    }`
  Module.register?.(`data:text/javascript,${encodeURIComponent(hooks)}`)
}

/**
 * Makes an `import` of each name in `urls` load its URL, and has Vite log through that of `debug`.
 * Where no hook can run, `redirectRequire` still catches npm debug as it loads.
 */
export function redirectImport(urls: Map<string, string>): void {
  // At the end of the file, so that its lines keep their numbers.
  const viteImport = `\nimport ${OUR_FACTORY} from ${JSON.stringify(urls.get('debug'))}\n`
  if (registerHooks) hookThisThread(urls, viteImport)
  else if (canStartHooksThread()) hookOtherThread(urls, viteImport)
}
