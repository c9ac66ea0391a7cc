import { existsSync, fstatSync, realpathSync, statSync } from 'node:fs'
import sonicBoom from 'sonic-boom'
import { closeIfOurs, isStillOurs } from '../../platform/own-descriptor.js'
import { Backoff } from '../../sink/backoff.js'
import { clock } from '../../sink/clock.js'
import { endsMidline, type OpenFile, openForAppend } from '../../sink/outlets/file.js'
import { warnOfLoss } from '../../sink/pump.js'
import { causeOf, warn } from '../../sink/warn.js'
import type { Settings } from './options.js'
import { roll, whileLocked } from './roll.js'

/** On Windows a roll may have to copy and empty the file, and not every file system there appends in one step. */
const WRITES_TAKE_TURNS = process.platform === 'win32'

/** The file that had the name when it was last looked at. */
interface Current extends OpenFile {
  write(text: string): void
}

/**
 * Returns a function that writes all of a text or throws. sonic-boom is given a descriptor and not the path, since it
 * closes a file of its own later and after an fsync: in a flood, the descriptors of rolled files would pile up.
 */
function writerFor(fd: number, fsync: boolean): Current['write'] {
  // As text, it would encode each batch twice. Left to retry, it would block for as long as a file is busy.
  const sonic = new sonicBoom.SonicBoom({ fd, sync: true, fsync, contentMode: 'buffer', retryEAGAIN: () => false })
  let failure: Error | undefined
  sonic.on('error', (error) => {
    failure = error
  })
  return (text) => {
    // Its types do not know of the buffer mode's `write`.
    sonic.write(Buffer.from(text) as never)
    if (failure) throw failure
  }
}

/** How many of the first `records`, each with a newline, fit in `room` bytes. */
function countFitting(records: readonly string[], room: number): number {
  let count = 0
  for (let left = room; count < records.length; count++) {
    left -= Buffer.byteLength(records[count]) + 1
    if (left < 0) break
  }
  return count
}

/**
 * The set of files under one name. The size is read from the disk for each batch, and not counted, so it is right after
 * a restart, a truncation, and the writes of other processes.
 */
export class RollingFile {
  private readonly path: string
  private current: Current | undefined
  private readonly rollRetries = new Backoff()
  private hasToldOfLoss = false
  private hasToldOfGrowth = false

  /** Throws if the file cannot be opened. */
  constructor(private readonly settings: Settings) {
    const { path } = settings
    if (existsSync(path) && !statSync(path).isFile()) throw new Error(`${path} is not a regular file`)
    this.path = path
    this.open()
    // A symbolic link stays, and the file that it leads to is rolled.
    this.path = realpathSync(path)
  }

  /** Writes whole records, which have no final newline. Never throws: what cannot be written is dropped. */
  append(records: readonly string[]): void {
    const writeAll = (): void => {
      for (let rest = records; rest.length > 0; ) rest = rest.slice(this.writeOrRoll(rest))
    }
    try {
      if (WRITES_TAKE_TURNS && records.length > 0) whileLocked(this.path, writeAll)
      else writeAll()
    } catch (error) {
      // sonic-boom keeps what it could not write, and adds all that follows. So it is let go, and memory stays flat.
      this.close()
      if (!this.hasToldOfLoss) warnOfLoss(this.path, error)
      this.hasToldOfLoss = true
    }
  }

  close(): void {
    if (this.current) closeIfOurs(this.current)
    this.current = undefined
  }

  /** Writes the records that fit, or rolls if none does. Returns how many it wrote. */
  private writeOrRoll(records: readonly string[]): number {
    const file = this.current && this.hasName(this.current) ? this.current : this.open()
    const used = fstatSync(file.fd).size
    let count = countFitting(records, this.settings.size - used)
    // A record that is larger than a file gets one to itself.
    if (used === 0) count ||= 1
    if (count === 0 && this.tryToRoll(file, used)) return 0
    count ||= records.length
    const { write } = this.current ?? this.open()
    write(`${records.slice(0, count).join('\n')}\n`)
    return count
  }

  /** False once the file was rolled or removed, by whomever, or the program has closed its descriptor. */
  private hasName(file: OpenFile): boolean {
    const named = statSync(this.path, { bigint: typeof file.id === 'bigint', throwIfNoEntry: false })
    return named !== undefined && named.ino === file.id && isStillOurs(file)
  }

  private open(): Current {
    this.close()
    const opened = openForAppend(this.path, this.settings.mode)
    const file = { ...opened, write: writerFor(opened.fd, this.settings.fsync) }
    this.current = file
    // A kill or a full disk has cut the last line off, unless the file still grows: then another process is writing it.
    const size = opened.stats?.size
    if (endsMidline(this.path, size) && fstatSync(file.fd).size === size) file.write('\n')
    return file
  }

  /** Tells whether the name now leads to an emptier file. If not, the full one goes on taking records. */
  private tryToRoll(file: OpenFile, used: number): boolean {
    if (!this.rollRetries.isDue(clock())) return false
    try {
      whileLocked(this.path, () => {
        // Another process may have rolled it while we waited.
        if (!this.hasName(file) || fstatSync(file.fd).size < used) return
        // Some of Windows' file systems treat a file differently while it is open.
        this.close()
        roll(this.path, this.settings.keep)
      })
      this.rollRetries.succeeded()
      return true
    } catch (error) {
      this.rollRetries.failed(clock())
      if (!this.hasToldOfGrowth) warn(`cannot roll ${this.path}, so it grows until that works: ${causeOf(error)}`)
      this.hasToldOfGrowth = true
      return false
    }
  }
}
