import { builtin } from './builtin.js'

/** Where bytes finally go. Either thread may hold one for the same place. */
export interface Outlet {
  /** The most bytes to write at a time, where the lines allow it. */
  readonly batch: number
  /** Returns how many bytes were taken: 0 if there is no room at the moment. Throws if the destination fails. */
  write(bytes: Buffer, length: number): number
  close?(): void
}

/** What a thread needs to know to open an outlet. */
export type Place = { fd: number; pipe: boolean } | { path: string; loadFrom: string }

export const FILE_BATCH = 1 << 20
// Linux keeps a write of up to this size in one piece, whoever else writes to the pipe.
const PIPE_BATCH = 4096

export function codeOf(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | undefined)?.code
}

export function descriptorOutlet(fd: number, pipe: boolean): Outlet {
  const { writeSync } = builtin('fs')
  return {
    batch: pipe ? PIPE_BATCH : FILE_BATCH,
    write(bytes, length) {
      try {
        return writeSync(fd, bytes, 0, length)
      } catch (error) {
        if (codeOf(error) === 'EAGAIN' || codeOf(error) === 'EINTR') return 0
        throw error
      }
    },
  }
}

let sleeper: Int32Array | undefined

/** Blocks this thread before its `attempt`th retry: briefly at first, since most readers are only a little behind. */
export function backOff(attempt: number): void {
  sleeper ??= new Int32Array(new SharedArrayBuffer(4))
  Atomics.wait(sleeper, 0, 0, Math.min(0.05 * 2 ** attempt, 8))
}

/** Writes all of `bytes`, waiting for room for at most `patience` milliseconds at a time. */
export function writeAll(outlet: Outlet, bytes: Buffer, patience = Infinity): void {
  let rest = bytes
  for (let attempt = 0; rest.length > 0 && attempt * 8 < patience; ) {
    const lines = rest.lastIndexOf(10, outlet.batch - 1) + 1 || rest.indexOf(10) + 1 || rest.length
    const taken = outlet.write(rest, lines)
    rest = rest.subarray(taken)
    if (taken) attempt = 0
    else backOff(attempt++)
  }
}
