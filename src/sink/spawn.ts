import type { Worker } from 'node:worker_threads'
import type { Job } from './job.js'
import { startThread } from './start-thread.js'

declare const THREAD_SOURCE: string

export function spawn(job: Job, onError: (error: unknown) => void): Worker {
  const modulesFrom = 'module' in job.target ? job.target.cwd : undefined
  return startThread(THREAD_SOURCE, { ...job, workerData: { pinoWillSendConfig: true } }, onError, { modulesFrom })
}
