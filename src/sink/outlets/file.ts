import type { Stats } from 'node:fs'
import { builtin } from '../../platform/builtin.js'
import { codeOf, FILE_BATCH, NEWLINE, type Outlet, statsOf } from '../../platform/descriptor.js'
import { files } from '../../platform/files.js'
import { Backoff } from '../backoff.js'
import { clock } from '../clock.js'

/** Writes that are closer together leave the program no time to move the file away and make another. */
const BACK_TO_BACK_MS = 0.02
/** Another process can do that at any time, so the name is checked in full at least this often. */
const FULL_CHECK_MS = 1
/** In a file that changed more recently, an unfinished line is more likely another process's write in progress. */
const SETTLED_MS = 100

export interface OpenFile {
  fd: number
  stats: Stats | undefined
  /** A bigint where a number would be rounded, as NTFS's file ids are. Reading those takes longer. */
  id: number | bigint | undefined
}

/** Opens a file for appending, and makes its folder. A named pipe without a reader fails instead of blocking. */
export function openForAppend(path: string): OpenFile {
  const { O_WRONLY, O_APPEND, O_CREAT, O_NONBLOCK } = files.constants
  const open = (): number => files.openSync(path, O_WRONLY | O_APPEND | O_CREAT | O_NONBLOCK)
  let fd: number
  try {
    fd = open()
  } catch (error) {
    // The folder is only made when it is missing: on Windows, making a drive's root fails although it exists.
    if (codeOf(error) !== 'ENOENT') throw error
    files.mkdirSync(builtin('path').dirname(path), { recursive: true })
    fd = open()
  }
  const stats = statsOf(fd)
  const isRounded = stats !== undefined && !Number.isSafeInteger(stats.ino)
  return { fd, stats, id: isRounded ? files.fstatSync(fd, { bigint: true }).ino : stats?.ino }
}

function endsMidline(path: string, size = 0): boolean {
  if (size === 0) return false
  const last = Buffer.of(NEWLINE)
  try {
    const fd = files.openSync(path, 'r')
    files.readSync(fd, last, 0, 1, size - 1)
    files.closeSync(fd)
  } catch {
    // The file may be written but not read. Its last line is then taken to be whole.
  }
  return last[0] !== NEWLINE
}

/** A log file by name. It is appended to, so processes can share it, and it is followed when it is rotated. */
export class LogFile implements Outlet {
  readonly batch = FILE_BATCH
  private file: OpenFile | undefined
  /** The file may end within a line: a crash cut it off, or a write failed half way. */
  private mayBeTorn = false
  private checkedAt = clock()
  private writtenAt = this.checkedAt
  private readonly retries = new Backoff()

  /** Throws if the file cannot be opened. */
  constructor(
    private readonly path: string,
    opened = openForAppend(path),
  ) {
    this.use(opened)
  }

  /** Appends all of the bytes to the file that has the name now. */
  write(bytes: Buffer, length: number): number {
    if (this.file) this.followName(this.file)
    try {
      return this.append(bytes, length)
    } catch (error) {
      // A descriptor that the program has closed is not ours to close: its number may be another file's by now.
      if (codeOf(error) === 'EBADF') this.file = undefined
      else if (codeOf(error) === 'ESTALE') this.close()
      else throw error
      return this.append(bytes, length)
    }
  }

  private append(bytes: Buffer, length: number): number {
    const { fd } = this.file ?? this.use(openForAppend(this.path))
    if (this.mayBeTorn && endsMidline(this.path, statsOf(fd)?.size)) files.writeSync(fd, '\n')
    // Set beforehand, because a `catch` could not run where the failure is a full stack.
    this.mayBeTorn = true
    for (let done = 0; done < length; ) done += files.writeSync(fd, bytes, done, length - done)
    this.mayBeTorn = false
    this.writtenAt = clock()
    return length
  }

  close(): void {
    const fd = this.file?.fd
    this.file = undefined
    try {
      if (fd !== undefined) files.closeSync(fd)
    } catch {
      // A network disk can fail here. The descriptor is free all the same, and the next file must still be opened.
    }
  }

  private use(file: OpenFile): OpenFile {
    this.close()
    this.file = file
    this.mayBeTorn ||= Date.now() - (file.stats?.mtimeMs ?? 0) > SETTLED_MS
    return file
  }

  /** Changes to the file that has the name now. While that cannot be found or opened, the open file serves on. */
  private followName(file: OpenFile): void {
    const now = clock()
    if (!this.retries.isDue(now)) return
    const hasName = this.hasName(file, now)
    if (hasName === true || (this.reopen(file) && hasName === false)) this.retries.succeeded()
    else this.retries.failed(now)
  }

  private hasName({ id }: OpenFile, now: number): boolean | 'unknown' {
    if (id === undefined) return 'unknown'
    try {
      // Asking whether the name exists takes half as long as `stat`, and still notices a rename or a removal.
      const isRecent = now - this.writtenAt < BACK_TO_BACK_MS && now - this.checkedAt < FULL_CHECK_MS
      if (isRecent && files.existsSync(this.path)) return true
      this.checkedAt = now
      const named = files.statSync(this.path, { bigint: typeof id === 'bigint', throwIfNoEntry: false })
      return named?.ino === id
    } catch {
      // We may not read the file or its folder, or a network disk has failed for a moment.
      return 'unknown'
    }
  }

  private reopen(old: OpenFile): boolean {
    let file: OpenFile
    try {
      file = openForAppend(this.path)
    } catch {
      // Lines in a removed file would be lost without a word. Closing it makes `write` open the name, or say why not.
      if (statsOf(old.fd)?.nlink === 0) this.close()
      return false
    }
    this.use(file)
    return true
  }
}
