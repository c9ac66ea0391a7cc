import { builtin } from '../platform/builtin.js'
import { codeOf, isPipe } from '../platform/descriptor.js'
import { isDeno, variable } from '../platform/environment.js'
import { NodeStream } from '../sink/node-stream.js'
import { sinkFor } from '../sink/registry.js'
import type { Sink } from '../sink/sink.js'
import { StreamSink } from '../sink/stream-sink.js'

const ACCESS_MODE = 3

/** How Linux says that a descriptor of this process is open: 0 for reading, 1 for writing, 2 for both. */
function accessOf(fd: number | string): number | undefined {
  const flags = /^flags:\s*(\d+)/m.exec(builtin('fs').readFileSync(`/proc/self/fdinfo/${fd}`, 'latin1'))?.[1]
  return flags ? Number.parseInt(flags, 8) & ACCESS_MODE : undefined
}

/** Node's event loop wakes itself through pipes. What gives them away is that this process holds their other end. */
function holdsReadingEnd(fd: number, inode: number): boolean {
  const fs = builtin('fs')
  return fs.readdirSync('/dev/fd').some((other) => {
    try {
      return Number(other) !== fd && fs.fstatSync(Number(other)).ino === inode && accessOf(other) === 0
    } catch {
      return false
    }
  })
}

function faultOf(fd: number): string | undefined {
  const fs = builtin('fs')
  let stats: import('node:fs').Stats
  try {
    stats = fs.fstatSync(fd)
  } catch {
    return 'is not open'
  }
  const channel = (process as { channel?: { fd?: number } }).channel?.fd ?? Number(variable('NODE_CHANNEL_FD'))
  // Bun does not tell which descriptor its channel has.
  if (process.connected && Number.isNaN(channel) && stats.isSocket()) return 'may be the channel to the parent process'
  const ordinary = stats.isFile() || isPipe(stats) || stats.isSocket() || stats.isCharacterDevice()
  if (fd === channel || !(ordinary || stats.isDirectory())) return "is one of Node's own"
  try {
    if (stats.isFIFO() && holdsReadingEnd(fd, Number(stats.ino))) return "is one of Node's own"
  } catch {}
  try {
    if (!isPipe(stats)) fs.writeSync(fd, Buffer.alloc(0))
    return accessOf(fd) === 0 ? 'is not open for writing' : undefined
  } catch (error) {
    return codeOf(error) === 'EBADF' ? 'is not open for writing' : undefined
  }
}

/** Throws a `TypeError` for a descriptor that records must not be written to. */
export function checkDescriptor(fd: number): void {
  const fault = fd === 1 || fd === 2 ? undefined : faultOf(fd)
  if (fault) throw new TypeError(`descriptor ${fd} ${fault}`)
}

/** A second descriptor for the same pipe, which never blocks, whatever a child process does to the first. */
function reopenPipe(fd: number): number {
  const { openSync, constants } = builtin('fs')
  const path = `/proc/self/fd/${fd}`
  try {
    const possible = process.platform === 'linux' && !isDeno()
    // A Worker closes what it opened when it ends, and writes through anyway.
    return possible && builtin('worker_threads').isMainThread
      ? openSync(path, constants.O_WRONLY | constants.O_NONBLOCK)
      : fd
  } catch {
    return fd
  }
}

/** The sink of a descriptor. Throws as `checkDescriptor` does. */
export function descriptorSink(fd: number): Sink {
  return sinkFor(`fd ${fd}`, () => {
    checkDescriptor(fd)
    const stats = builtin('fs').fstatSync(fd)
    const pipe = isPipe(stats) || stats.isSocket()
    const standard = fd === 1 || fd === 2
    // A Worker's streams only lead to the main thread's.
    const stream = standard && builtin('worker_threads').isMainThread ? new NodeStream(fd, pipe) : undefined
    const terminal = !pipe && !stats.isFile() && builtin('tty').isatty(fd)
    const name = standard ? ['stdout', 'stderr'][fd - 1] : `descriptor ${fd}`
    return new StreamSink(name, { fd: stats.isFIFO() ? reopenPipe(fd) : fd, pipe }, terminal, stream)
  })
}

const windows = new Map<number, { columns?: number }>()

/** An object whose `columns` is the width of the terminal behind `fd`. */
export function windowOf(fd: number): { columns?: number } {
  if (fd <= 2 && builtin('worker_threads').isMainThread) return fd === 1 ? process.stdout : process.stderr
  try {
    if (!windows.has(fd)) windows.set(fd, new (builtin('tty').WriteStream)(fd))
  } catch {}
  return windows.get(fd) ?? {}
}
