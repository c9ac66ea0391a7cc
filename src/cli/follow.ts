// `--follow`: reads a file as it grows, and goes on across a rotation.
import { closeSync, fstatSync, openSync } from 'node:fs'
import { type Chunk, IDLE, type Input, RESTART, readAt, readChunks, statsOf } from './chunks.js'
import { isPacked, SIGNATURE_BYTES } from './read/unpack.js'
import { openSuccessors } from './rolled.js'
import { complain } from './terminal.js'

/** How much of what was read last is compared, to notice that a followed file has been rewritten. */
const COMPARED_BYTES = 256

/** Reads one open file, again and again. */
class GrowingFile {
  /** A file that was truncated and has grown again between two looks no longer has these bytes before `position`. */
  private seen: Buffer = Buffer.alloc(0)

  constructor(
    readonly fd: number,
    private readonly chunkBytes: number,
    private position = 0,
  ) {}

  /** What has been added since the last time. */
  *read(): Generator<Buffer | typeof RESTART> {
    for (;;) {
      const { seen, chunkBytes } = this
      const bytes = readAt(this.fd, this.position - seen.length, seen.length + chunkBytes)
      if (!bytes.subarray(0, seen.length).equals(seen)) {
        this.position = 0
        this.seen = Buffer.alloc(0)
        yield RESTART
        continue
      }
      const added = bytes.subarray(seen.length)
      if (added.length === 0) return
      this.position += added.length
      this.seen = Buffer.from(bytes.subarray(-COMPARED_BYTES))
      yield added
      if (added.length < chunkBytes) return
    }
  }
}

/** An older file of a set takes another name at each roll, so it is followed as the file that it is, until it is removed. */
function* followOlder(file: GrowingFile): Generator<Chunk> {
  for (;;) {
    const isRemoved = fstatSync(file.fd).nlink === 0
    yield* file.read()
    if (isRemoved) return closeSync(file.fd)
    yield IDLE
  }
}

function* followName({ file: name, chunkBytes }: Input, first: GrowingFile): Generator<Chunk> {
  for (let file = first; ; ) {
    yield* file.read()
    const current = fstatSync(file.fd)
    const named = statsOf(name)
    const { fds, mayHaveGap } =
      named && named.ino !== current.ino ? openSuccessors(name, current) : { fds: [], mayHaveGap: false }
    if (mayHaveGap) complain(`${name} rolled faster than it was read, so records may be missing here; keep more files`)
    for (const fd of fds) {
      // Its last lines may have come just before the rotation.
      yield* file.read()
      closeSync(file.fd)
      file = new GrowingFile(fd, chunkBytes)
      yield RESTART
    }
    if (fds.length === 0) yield IDLE
  }
}

/** The content of a file, and then for ever what is added to the file of that name. */
export async function* followChunks(input: Input): AsyncGenerator<Chunk> {
  const { file, start, chunkBytes, isOlder } = input
  const fd = input.fd ?? (file !== '-' && statsOf(file)?.isFile() ? openSync(file, 'r') : undefined)
  if (fd === undefined || isPacked(readAt(fd, 0, SIGNATURE_BYTES))) return yield* readChunks({ ...input, fd })
  const growing = new GrowingFile(fd, chunkBytes, start)
  yield* isOlder ? followOlder(growing) : followName(input, growing)
}
