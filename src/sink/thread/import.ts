import { builtin, requireFrom } from '../../platform/builtin.js'
import { isBun, isDeno } from '../../platform/environment.js'
import type { ModuleAddress } from '../job.js'
import { causeOf } from '../warn.js'

/** Loads a transport module: ESM, CommonJS or TypeScript. */
export async function importTransport({ module, cwd }: ModuleAddress): Promise<unknown> {
  const { isAbsolute, join } = builtin('path')
  const { pathToFileURL } = builtin('url')
  const url = isAbsolute(module) ? pathToFileURL(module).href : module
  // Bun and Deno read TypeScript themselves.
  if (!/\.[cm]?tsx?$/.test(module) || isBun() || isDeno()) return import(url)

  // tsx understands all of TypeScript, and Node itself only the part that can be stripped.
  for (const from of [module, join(cwd, 'index.js')]) {
    let api: string
    try {
      // Its CommonJS twin cannot find its own hooks.
      api = requireFrom(from)
        .resolve('tsx/esm/api')
        .replace(/\.cjs$/, '.mjs')
    } catch {
      // tsx is not installed there.
      continue
    }
    return (await import(pathToFileURL(api).href)).tsImport(url, url)
  }
  return import(url).catch((error) => {
    throw new Error(`${causeOf(error)} (TypeScript needs tsx installed, or a Node that strips types)`)
  })
}
