import { builtin } from '../platform/builtin.js'
import { bunBacklog, isBunWrite } from './bun-stream.js'

function ignore(): void {}

/** Node's own stream for stdout or stderr, which the program writes to beside us. */
export class NodeStream {
  private readonly stream: NodeJS.WriteStream
  /** The streams that write to the same pipe: both, after `2>&1`. To anything but a pipe, Node holds nothing back. */
  private readonly neighbours: NodeJS.WriteStream[]
  private readonly hiddenBacklogs: (() => boolean)[]
  /** A Windows console takes UTF-16, which only the stream knows how to write. */
  private readonly console: boolean
  /** The last `write` that proved to be the runtime's own. */
  private original: unknown
  private writing = false

  constructor(fd: 1 | 2, pipe: boolean) {
    const { fstatSync } = builtin('fs')
    this.stream = fd === 1 ? process.stdout : process.stderr
    const joined = pipe && fstatSync(1).ino === fstatSync(2).ino
    this.neighbours = joined ? [process.stdout, process.stderr] : pipe ? [this.stream] : []
    this.hiddenBacklogs = this.neighbours.flatMap((stream) => bunBacklog(stream) ?? [])
    this.console = process.platform === 'win32' && this.stream.isTTY
    this.original = Object.getPrototypeOf(this.stream).write
  }

  /** Whether lines must go through the stream: a spy or a spinner has taken over its `write`. */
  get intercepted(): boolean {
    const { write } = this.stream
    if (write !== this.original && isBunWrite(write)) this.original = write
    return (this.console || write !== this.original) && !this.writing
  }

  /** The bytes of the program's own output that wait for room in the pipe. They may be the second half of a line. */
  get backlog(): number {
    let length = 0
    for (const stream of this.neighbours) length += stream.writableLength
    for (const holdsBack of this.hiddenBacklogs) if (holdsBack()) length++
    return length
  }

  write(text: string): void {
    this.writing = true
    try {
      // The stream emits a failure right after this callback, and with no listener that would end the program.
      this.stream.write(text, (error) => {
        if (error && this.stream.listenerCount('error') === 0) this.stream.once('error', ignore)
      })
    } finally {
      this.writing = false
    }
  }
}
