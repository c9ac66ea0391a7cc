import { builtin } from '../platform/builtin.js'
import { isPipe } from '../platform/descriptor.js'
import { Device } from '../sink/outlets/device.js'
import { LogFile, openForAppend } from '../sink/outlets/file.js'
import { PendingSink } from '../sink/pending-sink.js'
import { retireSinks, sinkFor } from '../sink/registry.js'
import { RelaySink } from '../sink/relay-sink.js'
import type { Policy, Sink } from '../sink/sink.js'
import { StreamSink } from '../sink/stream-sink.js'
import { causeOf } from '../sink/warn.js'
import { descriptorSink } from './descriptors.js'
import { KEY_PREFIX, keyOf } from './sink-key.js'
import { warnOnce } from './stderr.js'
import type { Destination, Spec } from './transport-spec.js'

/** Whether lines reach the destination through a `RelaySink`. */
export function isRelayed(destination: Destination): boolean {
  return typeof destination === 'object' && destination.kind !== 'file'
}

function openFile(name: string, path: string): Sink {
  const opened = openForAppend(path)
  const { stats, ...descriptor } = opened
  if (!stats || stats.isFile()) return new StreamSink({ name, place: { path }, outlet: new LogFile(path, opened) })
  // A named pipe or a device, which is not rotated.
  const pipe = isPipe(stats)
  const terminal = !pipe && builtin('tty').isatty(descriptor.fd)
  const device = { path, pipe, descriptor }
  return new StreamSink({ name, place: { device }, outlet: new Device(device) }, terminal)
}

function fileSink(name: string, path: string): Sink {
  try {
    return openFile(name, path)
  } catch (error) {
    warnOnce(`cannot open ${name}, so records go to stderr: ${causeOf(error)}`)
    return new PendingSink(() => openFile(name, path))
  }
}

/** The sink of a destination, opened at its first use. Throws for a descriptor that cannot be used. */
export function openSink(destination: Destination, name: string, policy: Policy): Sink {
  if (typeof destination === 'number') return descriptorSink(destination)
  return sinkFor(keyOf(destination), () =>
    destination.kind === 'file' ? fileSink(name, destination.address.path) : new RelaySink(name, destination, policy),
  )
}

/** Closes the files, sockets and modules that none of `specs` names. */
export function closeAllBut(specs: readonly Spec[]): void {
  const isKept = (key: string): boolean =>
    specs.some(({ destination }) => typeof destination === 'object' && keyOf(destination) === key)
  retireSinks((key) => key.startsWith(KEY_PREFIX) && !isKept(key))
}
