import { closeSync, createReadStream, fstatSync, openSync, readSync, type Stats, statSync } from 'node:fs'
import { type FileHandle, open, stat } from 'node:fs/promises'
import { isPacked, SIGNATURE_BYTES, unpack } from './read/unpack.js'

/** A followed file has nothing new at the moment. */
export const IDLE = Symbol('idle')
/** A followed file was rotated: what comes next is a new file's start. */
export const RESTART = Symbol('restart')

export type Chunk = Buffer | typeof IDLE | typeof RESTART

/** Just below the size at which V8 gives a string pages of its own, which makes reading several times slower. */
const READ_BYTES = 120_000
/** How much of what was read last is compared, to notice that a followed file has been rewritten. */
const COMPARED_BYTES = 256
const STDIN = 0

/** What `file` is, with `-` for stdin. Nothing if it cannot be looked at, which reading it will report. */
export function statsOf(file: string): Stats | undefined {
  try {
    return file === '-' ? fstatSync(STDIN) : statSync(file)
  } catch {
    // It is missing, or lies in a folder that may not be read.
    return undefined
  }
}

/**
 * A stream would take several times as long as the reading itself, and a file never makes the reader wait.
 * Each chunk overwrites the one before.
 */
function* readRegularFile(file: string): Generator<Buffer> {
  const fd = file === '-' ? STDIN : openSync(file, 'r')
  try {
    const buffer = Buffer.allocUnsafe(READ_BYTES)
    for (;;) {
      const length = readSync(fd, buffer)
      if (length === 0) return
      yield buffer.subarray(0, length)
    }
  } finally {
    if (file !== '-') closeSync(fd)
  }
}

/** The content of a file, or of stdin for `-`. `count` is told of the bytes as they are read, before unpacking. */
export function readChunks(file: string, count?: (bytes: number) => void): AsyncGenerator<Buffer> {
  async function* raw(): AsyncGenerator<Buffer> {
    const stats = statsOf(file)
    if (file === '-' && stats?.isDirectory()) throw new Error('it is a directory')
    const openStream = () => (file === '-' ? process.stdin : createReadStream(file))
    for await (const bytes of stats?.isFile() ? readRegularFile(file) : openStream()) {
      count?.(bytes.length)
      yield bytes
    }
  }
  return unpack(raw())
}

async function readAt(handle: FileHandle, position: number, length: number): Promise<Buffer> {
  const { buffer, bytesRead } = await handle.read(Buffer.allocUnsafe(length), 0, length, position)
  return buffer.subarray(0, bytesRead)
}

/** The content of a file, and then for ever what is added to the file of that name. */
export async function* followChunks(file: string): AsyncGenerator<Chunk> {
  const regular = file !== '-' && (await stat(file)).isFile()
  let handle = regular ? await open(file) : undefined
  if (!handle || isPacked(await readAt(handle, 0, SIGNATURE_BYTES))) {
    await handle?.close()
    return yield* readChunks(file)
  }
  let position = 0
  // A file that was truncated and has grown again between two looks no longer has these bytes before `position`.
  let seen: Buffer = Buffer.alloc(0)
  let successor: FileHandle | undefined
  for (;;) {
    const bytes = await readAt(handle, position - seen.length, seen.length + READ_BYTES)
    const truncated = !bytes.subarray(0, seen.length).equals(seen)
    if (!truncated && bytes.length > seen.length) {
      yield bytes.subarray(seen.length)
      position += bytes.length - seen.length
      seen = bytes.subarray(-COMPARED_BYTES)
    } else if (truncated || successor) {
      if (successor) await handle.close()
      handle = successor ?? handle
      successor = undefined
      position = 0
      seen = Buffer.alloc(0)
      yield RESTART
    } else {
      // The old file is read once more after this: its last lines may have come just before the rotation.
      // Between a rename and the new file's first line, the name may lead nowhere. It is tried again at the next look.
      const named = await stat(file).catch(() => undefined)
      if (named?.size && named.ino !== (await handle.stat()).ino) successor = await open(file).catch(() => undefined)
      if (!successor) yield IDLE
    }
  }
}
