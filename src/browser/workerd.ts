import { currentFilter } from '../core/filter.js'
import { globals } from './globals.js'
import { browserHost } from './host.js'
import { imported } from './host-modules.js'

/**
 * Before the compatibility date 2024-09-23, and without `nodejs_compat`, workerd has no `process` to ask for a module.
 * These imports are done before the first request. Unlike static ones, they may fail, also in a bundler.
 */
export function importWorkerdModules(): void {
  if (globals.process?.getBuiltinModule) return
  import('node:async_hooks').then((module) => Object.assign(imported, { 'node:async_hooks': module })).catch(() => {})
  // @ts-expect-error: only workerd has this module
  import('cloudflare:workers')
    .then((module) => {
      imported['cloudflare:workers'] = module
      currentFilter(browserHost)
      browserHost.prepare?.()
    })
    .catch(() => {})
}
