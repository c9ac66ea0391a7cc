// Bun's stdout and stderr look like Node's, but they have a `write` of their own and keep their backlog elsewhere.
import { isBun } from '../platform/environment.js'

interface FileSink {
  /** A promise while bytes wait for room: the one that the stream's own `write` has already taken care of. */
  flush(): number | Promise<number>
}

/** Whether `write` is the one that Bun gives its streams. A spy may copy its name, but not its source. */
export function isBunWrite(write: unknown): boolean {
  return isBun() && /^function writeFast\(\w/.test(String(write))
}

/** For a stream of Bun's, whose `writableLength` stays 0, a function that gives 1 while it holds output back. */
export function bunBacklog(stream: NodeJS.WriteStream): (() => number) | undefined {
  const key = Object.getOwnPropertySymbols(stream).find(({ description }) => description === 'kWriteStreamFastPath')
  if (!key) return undefined
  return () => {
    try {
      return (Reflect.get(stream, key) as FileSink).flush() instanceof Promise ? 1 : 0
    } catch {
      // The reader has gone, so nothing waits for it.
      return 0
    }
  }
}
