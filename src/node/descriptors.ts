import type { Stats } from 'node:fs'
import { builtin } from '../platform/builtin.js'
import { codeOf, descriptorOutlet, isPipe, statsOf } from '../platform/descriptor.js'
import { isDeno, variable } from '../platform/environment.js'
import { files } from '../platform/files.js'
import { beforeSnapshot, isMainThread } from '../platform/runtime.js'
import { NodeStream } from '../sink/node-stream.js'
import { Device, type DevicePlace, openDevice } from '../sink/outlets/device.js'
import { sinkFor } from '../sink/registry.js'
import type { Sink } from '../sink/sink.js'
import { StreamSink } from '../sink/stream-sink.js'

const STANDARD_NAMES: Record<number, string | undefined> = { 1: 'stdout', 2: 'stderr' }
const ACCESS_MODE_BITS = 0b11

function isReadOnly(fd: number): boolean {
  if (process.platform === 'win32') return false
  try {
    const flags = /^flags:\s*(\d+)/m.exec(files.readFileSync(`/proc/self/fdinfo/${fd}`, 'utf8'))?.[1] ?? ''
    return flags !== '' && (Number.parseInt(flags, 8) & ACCESS_MODE_BITS) === files.constants.O_RDONLY
  } catch {
    // Only Linux tells.
    return false
  }
}

/** Node's event loop wakes itself through pipes. What gives them away is that this process holds their other end. */
function holdsReadingEnd(fd: number, pipe: Stats): boolean {
  try {
    const others = files.readdirSync('/dev/fd').map(Number)
    return others.some((other) => other !== fd && statsOf(other)?.ino === pipe.ino && isReadOnly(other))
  } catch {
    // Windows has no such folder, and no such pipes.
    return false
  }
}

function refusesWrites(fd: number): boolean {
  try {
    files.writeSync(fd, Buffer.alloc(0))
    return false
  } catch (error) {
    return codeOf(error) === 'EBADF'
  }
}

function faultOf(fd: number): string | undefined {
  const stats = statsOf(fd)
  if (!stats) return refusesWrites(fd) ? 'is not open' : undefined
  const channel = (process as { channel?: { fd?: number } }).channel?.fd ?? Number(variable('NODE_CHANNEL_FD'))
  // Bun does not tell which descriptor its channel has.
  if (process.connected && Number.isNaN(channel) && stats.isSocket()) return 'may be the channel to the parent process'
  const pipe = isPipe(stats)
  const isOrdinary = pipe || stats.isFile() || stats.isSocket() || stats.isCharacterDevice() || stats.isDirectory()
  if (fd === channel || !isOrdinary || (pipe && holdsReadingEnd(fd, stats))) return "is one of Node's own"
  // On Windows, the reader of a pipe could take an empty write for its end.
  const mayProbe = !pipe || process.platform !== 'win32'
  return (mayProbe && refusesWrites(fd)) || isReadOnly(fd) ? 'is not open for writing' : undefined
}

/** Throws a `TypeError` for a descriptor that records must not be written to. */
export function checkDescriptor(fd: number): void {
  const fault = STANDARD_NAMES[fd] ? undefined : faultOf(fd)
  if (fault) throw new TypeError(`descriptor ${fd} ${fault}`)
}

/** A second descriptor for the same pipe, which never blocks, whatever a child process does to the first. */
function reopenPipe(fd: number): DevicePlace | undefined {
  // A Worker closes what it opened when it ends, and writes through anyway.
  if (process.platform !== 'linux' || isDeno() || !isMainThread()) return undefined
  const path = `/proc/self/fd/${fd}`
  try {
    return { path, pipe: true, descriptor: openDevice(path) }
  } catch {
    // The pipe is another user's, has no reader, or descriptors have run out. The first descriptor serves.
    return undefined
  }
}

function openDescriptor(fd: number): Sink {
  checkDescriptor(fd)
  const stats = statsOf(fd)
  const pipe = stats !== undefined && (isPipe(stats) || stats.isSocket())
  const device = stats && isPipe(stats) ? reopenPipe(fd) : undefined
  const terminal = !pipe && !stats?.isFile() && builtin('tty').isatty(fd)
  const standardName = STANDARD_NAMES[fd]
  let stream: NodeStream | undefined
  // A Worker's streams only lead to the main thread's.
  if (standardName && isMainThread()) {
    const samePipe = pipe ? [1, 2].filter((other) => statsOf(other)?.ino === stats.ino) : []
    // A pipe that we could not reopen only stops blocking once Node has made its stream for it.
    stream = new NodeStream(fd, samePipe, !pipe || device !== undefined)
  }
  const name = standardName ?? `descriptor ${fd}`
  if (device) return new StreamSink({ name, place: { device }, outlet: new Device(device), stream })
  return new StreamSink({ name, place: { fd, pipe }, outlet: descriptorOutlet(fd, pipe), stream }, terminal)
}

/** The sink of a descriptor. Throws as `checkDescriptor` does. */
export function descriptorSink(fd: number): Sink {
  return sinkFor(`fd ${fd}`, () => openDescriptor(fd))
}

const windows = new Map<number, { columns?: number }>()

/** An object whose `columns` is the width of the terminal behind `fd`. */
export function windowOf(fd: number): { columns?: number } {
  if (STANDARD_NAMES[fd] && isMainThread()) return fd === 1 ? process.stdout : process.stderr
  try {
    if (!windows.has(fd)) windows.set(fd, new (builtin('tty').WriteStream)(fd))
    beforeSnapshot(() => windows.clear())
  } catch {
    // The terminal takes no stream, so its width is unknown.
  }
  return windows.get(fd) ?? {}
}
