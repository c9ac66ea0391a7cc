import { closeSync, createReadStream, fstatSync, openSync, readSync, type Stats, statSync } from 'node:fs'
import { unpack } from './read/unpack.js'

/** A followed file has nothing new at the moment. */
export const IDLE = Symbol('idle')
/** A followed file was rotated: what comes next is a new file's start. */
export const RESTART = Symbol('restart')

export type Chunk = Buffer | typeof IDLE | typeof RESTART

/** Just below the size at which V8 gives a string pages of its own, which makes reading several times slower. */
export const READ_BYTES = 120_000
const STDIN = 0

/** A file to read, or stdin for `-`. */
export interface Input {
  file: string
  /** Set if it has been opened already. */
  fd: number | undefined
  start: number
  chunkBytes: number
  /** Whether it may keep a descriptor between two chunks. */
  staysOpen: boolean
  /** Whether it is an older file of a rolled set. */
  isOlder: boolean
}

/** What `file` is, with `-` for stdin. Nothing if it cannot be looked at, which reading it will report. */
export function statsOf(file: string): Stats | undefined {
  try {
    return file === '-' ? fstatSync(STDIN) : statSync(file)
  } catch {
    // It is missing, or lies in a folder that may not be read.
    return undefined
  }
}

/** Fewer bytes than `length` where the file ends. */
export function readAt(fd: number, position: number, length: number): Buffer {
  const buffer = Buffer.allocUnsafe(length)
  return buffer.subarray(0, readSync(fd, buffer, 0, length, position))
}

/**
 * A stream would take several times as long as the reading itself, and a file never makes the reader wait.
 * Each chunk overwrites the one before.
 */
function* readRegularFile({ file, fd: opened, start, chunkBytes, staysOpen }: Input): Generator<Buffer> {
  let fd = file === '-' ? STDIN : opened
  const close = (): void => {
    if (fd === undefined || file === '-') return
    closeSync(fd)
    fd = undefined
  }
  try {
    const buffer = Buffer.allocUnsafe(chunkBytes)
    for (let position = start; ; ) {
      fd ??= openSync(file, 'r')
      // Stdin goes on from where the shell has left it.
      const length = readSync(fd, buffer, 0, chunkBytes, file === '-' ? null : position)
      if (length === 0) return
      if (!staysOpen) close()
      position += length
      yield buffer.subarray(0, length)
    }
  } finally {
    close()
  }
}

/** The content of an input. `count` is told of the bytes as they are read, before unpacking. */
export function readChunks(input: Input, count?: (bytes: number) => void): AsyncGenerator<Buffer> {
  async function* raw(): AsyncGenerator<Buffer> {
    const { file, fd } = input
    const stats = statsOf(file)
    if (file === '-' && stats?.isDirectory()) throw new Error('it is a directory')
    const openStream = () => (file === '-' ? process.stdin : createReadStream(file))
    for await (const bytes of fd !== undefined || stats?.isFile() ? readRegularFile(input) : openStream()) {
      count?.(bytes.length)
      yield bytes
    }
  }
  return unpack(raw())
}
