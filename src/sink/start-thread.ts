import type { Worker } from 'node:worker_threads'
import { builtin } from '../platform/builtin.js'
import { withRealFiles } from '../platform/mock-fs.js'
import { permissionFlags, resolutionFlags } from './thread-flags.js'
import { checkHeadroom, NEEDED, PLENTY } from './thread-limits.js'

export interface ThreadOptions {
  /** The program loses nothing but speed without this thread, so it only starts far from every limit. */
  optional?: boolean
  /** The folder that the thread loads modules from. It then gets the program's module resolution. */
  modulesFrom?: string
}

/** By default the young generation alone grows to 48 MB, and code reserves 512 MB of address space. */
const RESOURCE_LIMITS = { maxYoungGenerationSizeMb: 8, codeRangeSizeMb: 64 }

function environment(): NodeJS.ProcessEnv {
  try {
    // The program's preloads must not run again, and a transport module that logs must not start itself.
    const { NODE_OPTIONS, DEBUG_TRANSPORT, ...others } = process.env
    return others
  } catch {
    // Deno has no permission to read the variables.
    return {}
  }
}

/**
 * Runs `source` on a thread that has the program's permissions and does not keep the process alive.
 * Throws an error that names the cause if there are no threads, or if starting one could harm the program.
 */
export function startThread(
  source: string,
  workerData: object,
  onError: (error: unknown) => void,
  { optional, modulesFrom }: ThreadOptions = {},
): Worker {
  checkHeadroom(optional ? PLENTY : NEEDED)
  const flags = [...permissionFlags(), ...(modulesFrom ? withRealFiles(() => resolutionFlags(modulesFrom)) : [])]
  const worker = new (builtin('worker_threads').Worker)(source, {
    eval: true,
    workerData,
    env: environment(),
    // Node has warned about the experimental ones among these flags already.
    execArgv: flags.length > 0 ? [...flags, '--no-warnings'] : [],
    // Otherwise Node pipes the thread's output into the program's streams.
    stdout: true,
    stderr: true,
    resourceLimits: RESOURCE_LIMITS,
  })
  worker.on('error', onError)
  worker.unref()
  return worker
}
