import { createReadStream, fstatSync } from 'node:fs'
import { type FileHandle, open, stat } from 'node:fs/promises'
import { createGunzip } from 'node:zlib'

/** A followed file has nothing new at the moment. */
export const IDLE = Symbol('idle')
/** A followed file was rotated: what comes next is a new file's start. */
export const RESTART = Symbol('restart')

export type Chunk = Buffer | typeof IDLE | typeof RESTART

const READ_BYTES = 1 << 16
// Compressed data can grow a thousandfold, and all that one slice gives is in memory at once.
const GZIP_SLICE = 1 << 12

function isGzip(start: Buffer): boolean {
  return start[0] === 0x1f && start[1] === 0x8b
}

/** Passes bytes on, unpacked if they are gzip. Of a damaged file, all that can be unpacked comes before the error. */
async function* unpack(source: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  const unpacked: Buffer[] = []
  const gunzip = createGunzip().on('data', (bytes) => unpacked.push(bytes))
  let failure: Error | undefined
  let resume = (): void => {}
  gunzip.on('error', (error) => {
    failure = new Error(`the gzip data is damaged or cut off (${error.message})`)
    resume()
  })
  const step = (start: (done: () => void) => void): Promise<void> =>
    new Promise((resolve) => {
      resume = resolve
      start(() => setImmediate(resolve))
    })

  let start: Buffer = Buffer.alloc(0)
  for await (const chunk of source) {
    const known = start.length >= 2
    if (!known) start = Buffer.concat([start, chunk])
    if (start.length < 2) continue
    const bytes = known ? chunk : start
    if (!isGzip(start)) yield bytes
    else {
      for (let at = 0; at < bytes.length; at += GZIP_SLICE) {
        await step((done) => gunzip.write(bytes.subarray(at, at + GZIP_SLICE), done))
        yield* unpacked.splice(0)
        if (failure) throw failure
      }
    }
  }
  if (start.length < 2) yield start
  else if (isGzip(start) && !gunzip.readableEnded) await step((done) => gunzip.on('end', done).end())
  yield* unpacked.splice(0)
  if (failure) throw failure
}

/** The content of a file, or of stdin for `-`. `count` is told of the bytes as they are read, before unpacking. */
export function readChunks(file: string, count: (bytes: number) => void): AsyncGenerator<Buffer> {
  async function* raw(): AsyncGenerator<Buffer> {
    if (file === '-' && fstatSync(0).isDirectory()) throw new Error('it is a directory')
    for await (const bytes of file === '-' ? process.stdin : createReadStream(file, { highWaterMark: READ_BYTES })) {
      count(bytes.length)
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
  if (!handle || isGzip(await readAt(handle, 0, 2))) {
    await handle?.close()
    return yield* readChunks(file, () => {})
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
      seen = bytes.subarray(-256)
    } else if (truncated || successor) {
      if (successor) await handle.close()
      handle = successor ?? handle
      successor = undefined
      position = 0
      seen = Buffer.alloc(0)
      yield RESTART
    } else {
      // The old file is read once more after this: its last lines may have come just before the rotation.
      const named = await stat(file).catch(() => undefined)
      if (named?.size && named.ino !== (await handle.stat()).ino) successor = await open(file).catch(() => undefined)
      if (!successor) yield IDLE
    }
  }
}
