import type { Worker } from 'node:worker_threads'
import { builtin } from '../platform/builtin.js'
import type { Job } from './job.js'

/** The bundled code of `thread/main.ts`. As a string it survives any bundler, which a second file would not. */
declare const THREAD_SOURCE: string

/** Starts a thread that does not keep the process alive. Throws where there are no threads to be had. */
export function spawn(job: Job, onError: (error: unknown) => void): Worker {
  // The program's preloads must not run again, and a module that logs must not start itself.
  const { NODE_OPTIONS, DEBUG_TRANSPORT, ...env } = environment()
  const worker = new (builtin('worker_threads').Worker)(THREAD_SOURCE, {
    eval: true,
    // pino-abstract-transport looks for this flag before it waits for pino's settings.
    workerData: { ...job, workerData: { pinoWillSendConfig: true } },
    env,
    execArgv: [],
    // Otherwise Node pipes the thread's output into the program's streams.
    stdout: true,
    stderr: true,
    // The default lets the young generation alone grow to 48 MB.
    resourceLimits: { maxYoungGenerationSizeMb: 8 },
  })
  worker.on('error', onError)
  worker.unref()
  return worker
}

function environment(): NodeJS.ProcessEnv {
  try {
    return { ...process.env }
  } catch {
    return {}
  }
}
