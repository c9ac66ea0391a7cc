import type { Stats } from 'node:fs'
import { builtin } from './builtin.js'
import { files } from './files.js'

/** Where bytes finally go. The logging thread and the drain thread may each hold one for the same place. */
export interface Outlet {
  /** The most bytes to write at a time, where the lines allow it. */
  readonly batch: number
  /** Returns how many bytes were taken: 0 if there is no room at the moment. Throws if the destination fails. */
  write(bytes: Buffer, length: number): number
  close?(): void
}

export const NEWLINE = 0x0a
export const FILE_BATCH = 1 << 20

const FILE_TYPE_BITS = 0o170000
const PIPE_TYPE = 0o010000
const SHORTEST_PAUSE_MS = 0.05
const LONGEST_PAUSE_MS = 8

/** The largest write that a pipe keeps in one piece, whoever else writes to it. POSIX promises 512 bytes, as macOS has. */
export function pipeBatch(platform: string = process.platform): number {
  return ['linux', 'android', 'win32'].includes(platform) ? 4096 : 512
}

export function codeOf(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | undefined)?.code
}

export function statsOf(fd: number): Stats | undefined {
  try {
    return files.fstatSync(fd)
  } catch {
    // It is not open, or, on Windows, it is an inherited file that may be written but not examined.
    return undefined
  }
}

/** `stats.isFIFO()` is always false on Windows, where the mode still tells. */
export function isPipe(stats: Pick<Stats, 'mode'>): boolean {
  return (stats.mode & FILE_TYPE_BITS) === PIPE_TYPE
}

/** A Windows console reads bytes in its own code page. A terminal stream gives it UTF-16, and does so synchronously. */
function windowsConsoleOutlet(fd: number): Outlet | undefined {
  if (process.platform !== 'win32' || statsOf(fd)?.isCharacterDevice() === false) return undefined
  const { isatty, WriteStream } = builtin('tty')
  if (!isatty(fd)) return undefined
  // The only failure is a console that has been closed, and then nobody reads.
  const stream = new WriteStream(fd).on('error', () => {})
  return {
    batch: pipeBatch(),
    write(bytes, length) {
      stream.write(Buffer.from(bytes.subarray(0, length)))
      return length
    },
  }
}

function plainOutlet(fd: number, pipe: boolean): Outlet {
  return {
    batch: pipe ? pipeBatch() : FILE_BATCH,
    write(bytes, length) {
      try {
        return files.writeSync(fd, bytes, 0, length)
      } catch (error) {
        if (codeOf(error) === 'EAGAIN' || codeOf(error) === 'EINTR') return 0
        throw error
      }
    },
  }
}

export function descriptorOutlet(fd: number, pipe: boolean): Outlet {
  try {
    return windowsConsoleOutlet(fd) ?? plainOutlet(fd, pipe)
  } catch {
    // The console takes no stream. Bytes still reach it, and ASCII reads as it should.
    return plainOutlet(fd, pipe)
  }
}

let sleeper: Int32Array | undefined

/** Blocks this thread before its `attempt`th retry: briefly at first, since most readers are only a little behind. */
export function sleepBeforeRetry(attempt: number): void {
  sleeper ??= new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT))
  Atomics.wait(sleeper, 0, 0, Math.min(SHORTEST_PAUSE_MS * 2 ** attempt, LONGEST_PAUSE_MS))
}

/** The length of the whole lines within the first `limit` bytes, or else of the first line. 0 if no line ends. */
export function lengthOfLines(bytes: Buffer, limit: number): number {
  return bytes.lastIndexOf(NEWLINE, limit - 1) + 1 || bytes.indexOf(NEWLINE) + 1
}

/** Writes all of `bytes`. Gives up when there has been no room for about `timeoutMs`. */
export function writeAll(outlet: Outlet, bytes: Buffer, timeoutMs = Infinity): void {
  let rest = bytes
  for (let attempt = 0; rest.length > 0 && attempt * LONGEST_PAUSE_MS < timeoutMs; ) {
    const taken = outlet.write(rest, lengthOfLines(rest, outlet.batch) || rest.length)
    rest = rest.subarray(taken)
    if (taken) attempt = 0
    else sleepBeforeRetry(attempt++)
  }
}
