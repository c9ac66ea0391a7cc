// `--follow`: reads a file as it grows, and goes on across a rotation.
import { closeSync, fstatSync, openSync } from 'node:fs'
import { type Chunk, IDLE, type Input, RESTART, readAt, readChunks, statsOf } from './chunks.js'
import { isPacked, SIGNATURE_BYTES } from './read/unpack.js'
import { openCopy, openSuccessors } from './rolled.js'
import { complain } from './terminal.js'

/** How much of what was read last is compared, to notice that a followed file has been rewritten. */
const COMPARED_BYTES = 256

/** Reads one open file, again and again. */
class GrowingFile {
  /** A file that was truncated and has grown again between two looks no longer has these bytes before `position`. */
  private seen: Buffer = Buffer.alloc(0)

  constructor(
    public fd: number,
    private readonly chunkBytes: number,
    private position = 0,
  ) {}

  /** Whether the file has what was read last, in the same place. */
  isContinuedIn(fd: number): boolean {
    return readAt(fd, this.position - this.seen.length, this.seen.length).equals(this.seen)
  }

  /** Reads on in another file, or from the start of the same one. */
  moveTo(fd: number, keepsPlace = false): void {
    if (fd !== this.fd) closeSync(this.fd)
    this.fd = fd
    if (keepsPlace) return
    this.position = 0
    this.seen = Buffer.alloc(0)
  }

  /** What has been added since the last time. Returns false if the file was truncated. */
  *read(): Generator<Buffer, boolean> {
    for (;;) {
      const { seen, chunkBytes } = this
      const bytes = readAt(this.fd, this.position - seen.length, seen.length + chunkBytes)
      if (!bytes.subarray(0, seen.length).equals(seen)) return false
      const added = bytes.subarray(seen.length)
      this.position += added.length
      this.seen = Buffer.from(bytes.subarray(-COMPARED_BYTES))
      if (added.length > 0) yield added
      if (added.length < chunkBytes) return true
    }
  }
}

/** An older file of a set takes another name at each roll, so it is followed as the file that it is, until it is removed. */
function* followOlder(file: GrowingFile): Generator<Chunk> {
  for (;;) {
    const isRemoved = fstatSync(file.fd).nlink === 0
    const isIntact = yield* file.read()
    if (isRemoved) return closeSync(file.fd)
    if (!isIntact) file.moveTo(file.fd)
    yield isIntact ? IDLE : RESTART
  }
}

function* followName(name: string, file: GrowingFile): Generator<Chunk> {
  for (let current = fstatSync(file.fd); ; ) {
    if (!(yield* file.read())) {
      // Some rotators copy the file and truncate it. The copy has the lines that came since the last look.
      const copy = openCopy(name, current.mtimeMs, (fd) => file.isContinuedIn(fd))
      file.moveTo(copy ?? file.fd, copy !== undefined)
      if (copy === undefined) yield RESTART
      continue
    }
    current = fstatSync(file.fd)
    const { fds, mayHaveGap } = openSuccessors(name, current)
    for (const fd of fds) {
      // Its last lines may have come just before the rotation.
      yield* file.read()
      file.moveTo(fd)
      yield RESTART
    }
    if (mayHaveGap) complain(`${name} rolled faster than it was read, so records may be missing; keep more files`)
    if (fds.length === 0) yield IDLE
  }
}

/** The content of a file, and then for ever what is added to the file of that name. */
export async function* followChunks(input: Input): AsyncGenerator<Chunk> {
  const { file, start, chunkBytes, isOlder } = input
  const fd = input.fd ?? (file !== '-' && statsOf(file)?.isFile() ? openSync(file, 'r') : undefined)
  if (fd === undefined || isPacked(readAt(fd, 0, SIGNATURE_BYTES))) return yield* readChunks({ ...input, fd })
  const growing = new GrowingFile(fd, chunkBytes, start)
  yield* isOlder ? followOlder(growing) : followName(file, growing)
}
