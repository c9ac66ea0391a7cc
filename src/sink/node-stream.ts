import { mayHaveStreams } from '../platform/runtime.js'
import { bunBacklog, isBunWrite } from './bun-stream.js'

function ignore(): void {}

/** What we know of Node's stream once it exists. */
interface Found {
  stream: NodeJS.WriteStream
  /** For each stream that writes to the same pipe, a function that tells how many bytes it holds back. */
  backlogs: (() => number)[]
  /** A Windows console takes UTF-16, which only the stream knows how to write. */
  isWindowsConsole: boolean
  /** The last `write` that proved to be the runtime's own. */
  ownWrite: unknown
}

const streamOf = (fd: number): NodeJS.WriteStream => (fd === 1 ? process.stdout : process.stderr)

/** Whether the program has put an object of its own in place of the whole stream. */
function isReplaced(fd: number): boolean {
  const getter = Object.getOwnPropertyDescriptor(process, fd === 1 ? 'stdout' : 'stderr')?.get
  return !getter?.name.startsWith('getStd')
}

function find(fd: number, samePipe: readonly number[]): Found {
  const stream = streamOf(fd)
  return {
    stream,
    backlogs: samePipe.map(streamOf).map((other) => bunBacklog(other) ?? (() => other.writableLength)),
    isWindowsConsole: process.platform === 'win32' && stream.isTTY,
    ownWrite: Object.getPrototypeOf(stream).write,
  }
}

/** Watches Node's own stream for stdout or stderr, which the program writes to beside us. */
export class NodeStream {
  private found: Found | undefined
  /** A replaced `write` may itself log. */
  private writing = false
  /** The size of the backlog when we last started a fresh line because of it. */
  private interruptedAt = 0

  /**
   * `samePipe` lists the standard descriptors that lead to the same pipe: both, after `2>&1`. It is empty for anything
   * but a pipe, since Node then holds nothing back. Node makes its stream at the first use, which takes milliseconds,
   * so a `lazy` watch leaves it alone until the program may have used it.
   */
  constructor(
    private readonly fd: number,
    private readonly samePipe: readonly number[],
    lazy: boolean,
  ) {
    if (!lazy || isReplaced(fd)) this.found = find(fd, samePipe)
  }

  /** Whether lines must go through the stream: a spy or a spinner has replaced its `write`. */
  get isIntercepted(): boolean {
    if (!this.found && !mayHaveStreams()) return false
    this.found ??= find(this.fd, this.samePipe)
    const { found } = this
    const { write } = found.stream
    if (write !== found.ownWrite && isBunWrite(write)) found.ownWrite = write
    return (found.isWindowsConsole || write !== found.ownWrite) && !this.writing
  }

  /** The bytes of the program's own output that wait for room in the pipe. They may be the second half of a line. */
  private measureBacklog(): number {
    let length = 0
    if (this.found) for (const backlog of this.found.backlogs) length += backlog()
    if (length === 0) this.interruptedAt = 0
    return length
  }

  hasBacklog(): boolean {
    return this.measureBacklog() > 0
  }

  /** For a write that cannot wait for the backlog: whether it must start with a newline. Says so once for each backlog. */
  takeNeedForNewline(): boolean {
    const backlog = this.measureBacklog()
    const isNeeded = backlog !== this.interruptedAt
    this.interruptedAt = backlog
    return isNeeded
  }

  write(text: string): void {
    const stream = this.found?.stream ?? streamOf(this.fd)
    this.writing = true
    try {
      // The stream emits a failure right after this callback, and with no listener that would end the program.
      stream.write(text, (error) => {
        if (error && stream.listenerCount('error') === 0) stream.once('error', ignore)
      })
    } finally {
      this.writing = false
    }
  }
}
