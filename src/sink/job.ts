// What our threads are started with.
import type { DevicePlace } from './outlets/device.js'
import type { SocketAddress } from './outlets/socket.js'

/** A transport module, as found by the logging thread. */
export interface ModuleAddress {
  /** A file's path, or the name of a package that only `import` can resolve. */
  module: string
  options: object
  /** The folder that packages are looked up from. */
  cwd: string
}

/** A destination that needs an event loop of its own. */
export type RelayTarget = { kind: 'socket'; address: SocketAddress } | { kind: 'module'; address: ModuleAddress }

/** What a thread needs to know to open an outlet: the program's descriptor, a log file, or a pipe or device of ours. */
export type Place = { fd: number; pipe: boolean } | { path: string } | { device: DevicePlace }

interface Job {
  /** The ring's memory. */
  memory: SharedArrayBuffer
  /** The destination, as notices name it. */
  name: string
}

export interface DrainJob extends Job {
  place: Place
}

export interface RelayJob extends Job {
  target: RelayTarget
  /** pino-abstract-transport looks for this flag before it waits for pino's settings. */
  workerData: { pinoWillSendConfig: true }
}
