import { builtin, ownLocation } from '../platform/builtin.js'
import { retireSinks, sinkFor } from '../sink/registry.js'
import { RelaySink } from '../sink/relay-sink.js'
import type { Policy, Sink } from '../sink/sink.js'
import { StreamSink } from '../sink/stream-sink.js'
import { descriptorSink } from './descriptors.js'
import type { Destination, Spec } from './transport-spec.js'

export function isRelayed(destination: Destination): boolean {
  return typeof destination === 'object' && ('module' in destination || 'protocol' in destination)
}

function keyOf(destination: Exclude<Destination, number>): string {
  return `to ${builtin('util').inspect(destination, { depth: null, maxArrayLength: null, maxStringLength: null })}`
}

function fileSink(name: string, path: string): StreamSink {
  const fs = builtin('fs')
  const stats = fs.statSync(path, { throwIfNoEntry: false })
  if (!stats || stats.isFile() || stats.isDirectory())
    return new StreamSink(name, { path, loadFrom: ownLocation() }, false)
  // A named pipe or a device. Opened in the usual way, a pipe would block until it has a reader.
  const fd = fs.openSync(path, fs.constants.O_WRONLY | fs.constants.O_NONBLOCK)
  return new StreamSink(name, { fd, pipe: stats.isFIFO() }, builtin('tty').isatty(fd))
}

/** The sink of a destination, opened at its first use. Throws if it cannot be. */
export function openSink(destination: Destination, name: string, policy: Policy): Sink & { terminal?: boolean } {
  if (typeof destination === 'number') return descriptorSink(destination)
  return sinkFor(keyOf(destination), () =>
    isRelayed(destination)
      ? new RelaySink(name, destination as never, policy)
      : fileSink(name, (destination as { path: string }).path),
  )
}

/** Closes the files, sockets and modules that none of `specs` names. */
export function closeAllBut(specs: readonly Spec[]): void {
  const kept = specs.map(({ destination }) => typeof destination === 'object' && keyOf(destination))
  retireSinks((key) => key.startsWith('to ') && !kept.includes(key))
}
