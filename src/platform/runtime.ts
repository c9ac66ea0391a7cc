// Questions about the running process, answered without loading a module of Node's where that is possible:
// `worker_threads` and `v8` both load `stream`, which takes longer than a hundred records do.
import { builtin } from './builtin.js'
import { isBun, isDeno } from './environment.js'

/** 0 on the main thread, and a Worker's id in a Worker. */
export function threadId(): number {
  // Node removes this function from the `process` of every Worker.
  const isNodeMainThread = '_debugEnd' in process && !isBun() && !isDeno()
  return isNodeMainThread ? 0 : builtin('worker_threads').threadId
}

export function isMainThread(): boolean {
  return threadId() === 0 || builtin('worker_threads').isMainThread
}

/** Whether `process` is a copy, as it is in Jest's sandbox. A copy gets no 'exit' event. */
export function isSandboxed(): boolean {
  return !(process instanceof Object)
}

let modulesChecked = 0
let streamsLoaded = false

/** False as long as nothing can have touched `process.stdout` or `process.stderr`, since those need `stream`. */
export function mayHaveStreams(): boolean {
  if (streamsLoaded) return true
  const { moduleLoadList } = process as { moduleLoadList?: string[] }
  if (moduleLoadList?.length && moduleLoadList.length === modulesChecked) return false
  modulesChecked = moduleLoadList?.length ?? 0
  streamsLoaded = !modulesChecked || isBun() || isDeno() || moduleLoadList?.includes('NativeModule stream') === true
  return streamsLoaded
}

/** Node's interface to the start-up snapshot, while this process builds one. */
export function snapshotInProgress(): typeof import('node:v8').startupSnapshot | undefined {
  if (!process.execArgv?.some((flag) => flag.includes('snapshot') || flag.includes('-sea'))) return undefined
  const { startupSnapshot } = builtin('v8')
  return startupSnapshot?.isBuildingSnapshot() ? startupSnapshot : undefined
}

/** While a start-up snapshot is built, has `forget` run at its end, to drop what only holds for this process. */
export function beforeSnapshot(forget: () => void): void {
  snapshotInProgress()?.addSerializeCallback(forget)
}
