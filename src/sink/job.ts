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

/** What a thread is started with: a ring, and where its lines go. */
export interface Job {
  memory: SharedArrayBuffer
  /** The destination, as notices name it. */
  name: string
  target: Place | SocketAddress | ModuleAddress
}
