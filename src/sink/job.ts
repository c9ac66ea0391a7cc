// What our threads are started with.
import type { Place } from '../platform/descriptor.js'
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
