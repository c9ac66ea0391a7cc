// Edge runtimes have a few of Node's modules, or some of their own that do the same.
import type { Scope } from '../core/shared.js'
import { globals, ifAllowed } from './globals.js'

interface Modules {
  'cloudflare:workers'?: { env?: Record<string, unknown> }
  'node:async_hooks'?: { AsyncLocalStorage: new <Store>() => Scope<Store> }
}

/** The modules that have come by `import()`, where the host has no other way. */
export const imported: Modules = {}

function hostModule<Name extends keyof Modules>(name: Name): Modules[Name] {
  return imported[name] ?? (ifAllowed(() => globals.process?.getBuiltinModule?.(name)) as Modules[Name])
}

/** A variable of a Cloudflare Worker. Before the compatibility date 2025-04-01, they are not in `process.env`. */
export function workerVariable(name: string): string | undefined {
  const value = 'WebSocketPair' in globalThis ? hostModule('cloudflare:workers')?.env?.[name] : undefined
  return typeof value === 'string' ? value : undefined
}

/** A store whose value follows awaits and timers, if the host has one. */
export function asyncScope<Store>(): Scope<Store> | undefined {
  // Next.js makes the class a global, and complains about any other way to ask for it.
  const holder = (
    'AsyncLocalStorage' in globalThis ? globalThis : hostModule('node:async_hooks')
  ) as Modules['node:async_hooks']
  return ifAllowed(() => holder && new holder.AsyncLocalStorage<Store>())
}
