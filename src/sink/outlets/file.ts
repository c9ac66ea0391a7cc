import type { SonicBoom } from 'sonic-boom'
import { builtin, requireFrom } from '../../platform/builtin.js'

/** An open file that is written at its end. */
interface Appender {
  fd: number
  append(bytes: Buffer): void
}

function openAppender(path: string, loadFrom: string): Appender {
  const fs = builtin('fs')
  let Boom: typeof SonicBoom
  try {
    Boom = requireFrom(loadFrom)('sonic-boom')
  } catch {
    // A single-file bundle has no node_modules to load it from.
    fs.mkdirSync(builtin('path').dirname(path), { recursive: true })
    const fd = fs.openSync(path, 'a')
    return { fd, append: (bytes) => fs.appendFileSync(fd, bytes) }
  }
  // Its asynchronous mode could reorder lines. Without a listener for 'error', a failed write throws.
  const options = {
    dest: path,
    sync: true,
    append: true,
    mkdir: true,
    contentMode: 'buffer',
    maxWrite: 1 << 30,
  } as const
  const boom = new Boom(options) as SonicBoom & { fd: number }
  return { fd: boom.fd, append: (bytes) => boom.write(bytes as never) }
}

/** A log file by name. It is appended to, so processes can share it and it can be truncated. */
export class LogFile {
  private appender: Appender | undefined
  private inode = 0
  /** A write failed, perhaps half way. */
  private torn = false

  /** Opens the file and makes its folder, or throws. */
  constructor(
    private readonly path: string,
    private readonly loadFrom: string,
  ) {
    this.open()
  }

  /** Appends `bytes` to the file that has the name now: the one that was opened may have been rotated away. */
  append(bytes: Buffer): void {
    // After a failure sonic-boom keeps the bytes for another try, without bound, or goes on thinking that it writes.
    if (this.torn || builtin('fs').statSync(this.path, { throwIfNoEntry: false })?.ino !== this.inode) this.close()
    const appender = this.appender ?? this.open()
    // Not a `catch`: where the failure is a full stack, that could not call anything either.
    this.torn = true
    appender.append(bytes)
    this.torn = false
  }

  close(): void {
    const fd = this.appender?.fd
    this.appender = undefined
    if (fd !== undefined) builtin('fs').closeSync(fd)
  }

  private open(): Appender {
    const appender = openAppender(this.path, this.loadFrom)
    const { ino, size, mtimeMs } = builtin('fs').fstatSync(appender.fd)
    this.appender = appender
    this.inode = ino
    // In a file that has just changed, an unfinished line is more likely another process's write in progress.
    if (size > 0 && (this.torn || Date.now() - mtimeMs > 100) && this.endsMidline(size))
      appender.append(Buffer.from('\n'))
    this.torn = false
    return appender
  }

  private endsMidline(size: number): boolean {
    const fs = builtin('fs')
    const last = Buffer.from('\n')
    try {
      const fd = fs.openSync(this.path, 'r')
      fs.readSync(fd, last, 0, 1, size - 1)
      fs.closeSync(fd)
    } catch {}
    return last[0] !== 10
  }
}
