import type { Stats } from 'node:fs'
import { builtin } from '../../platform/builtin.js'
import { codeOf, FILE_BATCH, NEWLINE, type Outlet, statsOf } from '../../platform/descriptor.js'
import { files } from '../../platform/files.js'
import {
  BACK_TO_BACK_MS,
  closeIfOurs,
  describeDescriptor,
  FULL_CHECK_MS,
  hasSameTarget,
  isStillOurs,
  type OwnDescriptor,
} from '../../platform/own-descriptor.js'
import { Backoff } from '../backoff.js'
import { clock } from '../clock.js'

/** In a file that changed more recently, an unfinished line is more likely another process's write in progress. */
const SETTLED_MS = 100

export interface OpenFile extends OwnDescriptor {
  stats: Stats | undefined
  /** Linux knows the file by the very path that we opened, so no symbolic link is on the way. */
  isDirect: boolean
}

/** Opens a file for appending, and makes its folder. A named pipe without a reader fails instead of blocking. */
export function openForAppend(path: string, mode?: number): OpenFile {
  const { O_WRONLY, O_APPEND, O_CREAT, O_NONBLOCK } = files.constants
  const open = (): number => files.openSync(path, O_WRONLY | O_APPEND | O_CREAT | O_NONBLOCK, mode)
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
  const descriptor = describeDescriptor(fd, stats)
  return { ...descriptor, stats, isDirect: descriptor.link?.target === path }
}

export function endsMidline(path: string, size = 0): boolean {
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

function exists(path: string): boolean {
  try {
    return files.existsSync(path)
  } catch {
    // The permission model does not let us ask.
    return false
  }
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
    if (this.file) this.check(this.file)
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
    const { fd, isDirect } = this.file ?? this.use(openForAppend(this.path))
    if (this.mayBeTorn && endsMidline(this.path, statsOf(fd)?.size)) files.writeSync(fd, '\n')
    // Set beforehand, because a `catch` could not run where the failure is a full stack.
    this.mayBeTorn = true
    for (let done = 0; done < length; ) done += files.writeSync(fd, bytes, done, length - done)
    this.mayBeTorn = false
    if (!isDirect) this.writtenAt = clock()
    return length
  }

  close(): void {
    const { file } = this
    this.file = undefined
    if (file) closeIfOurs(file)
  }

  private use(file: OpenFile): OpenFile {
    this.close()
    this.file = file
    this.mayBeTorn ||= Date.now() - (file.stats?.mtimeMs ?? 0) > SETTLED_MS
    return file
  }

  /** Lets go of a descriptor that is no longer ours, or whose file no longer has the name. */
  private check(file: OpenFile): void {
    const now = clock()
    const isRecent = now - this.checkedAt < FULL_CHECK_MS
    const isBackToBack = isRecent && now - this.writtenAt < BACK_TO_BACK_MS
    if (hasSameTarget(file)) {
      // Linux has just ruled out a rename, a removal and a reused descriptor. It knows nothing of a changed symbolic
      // link on the way, or of what another machine does on a network disk.
      if (file.isDirect ? isRecent : isBackToBack) return
    } else if (!file.link && isBackToBack && exists(this.path)) {
      // Asking whether the name exists takes half as long as `stat`, and still notices a rename or a removal.
      return
    } else if (!isStillOurs(file)) {
      this.file = undefined
      return
    }
    if (this.retries.isDue(now)) this.followName(file, now)
  }

  /** Changes to the file that has the name now. While that cannot be found or opened, the open file serves on. */
  private followName(file: OpenFile, now: number): void {
    this.checkedAt = now
    const hasName = this.hasName(file)
    if (hasName === true || (this.reopen(file) && hasName === false)) this.retries.succeeded()
    else this.retries.failed(now)
  }

  private hasName({ id }: OpenFile): boolean | 'unknown' {
    if (id === undefined) return 'unknown'
    try {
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
