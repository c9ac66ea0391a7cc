import type { Line } from '../platform/line.js'
import { beforeSnapshot } from '../platform/runtime.js'
import { Backoff } from './backoff.js'
import { clock } from './clock.js'
import { hasExitBegun } from './exit-hooks.js'
import { forgetSink } from './registry.js'
import { checkLine, type Policy, type Sink } from './sink.js'

/** The sinks that are not open yet. Each gets every record, so only the first shows them on stderr. */
const waiting = new Set<Sink>()

/** Stands in for a sink that could not be opened. Records go to stderr, and further records try to open it again. */
export class PendingSink implements Sink {
  private opened: Sink | undefined
  private readonly retries = new Backoff()

  constructor(private readonly open: () => Sink) {
    waiting.add(this)
    beforeSnapshot(() => waiting.clear())
  }

  write(line: Line, now: number, policy: Policy): void {
    checkLine(line)
    const sink = this.opened ?? this.tryToOpen()
    if (sink) sink.write(line, now, policy)
    else if (waiting.values().next().value === this) policy.fallback(line.bytes.toString('utf8', 0, line.length - 1))
  }

  private tryToOpen(): Sink | undefined {
    if (!this.retries.isDue(clock())) return undefined
    try {
      this.opened = this.open()
      waiting.delete(this)
    } catch {
      // The first failure has had its notice.
      this.retries.failed(clock())
    }
    return this.opened
  }

  flush(): Promise<void> {
    return this.opened?.flush() ?? Promise.resolve()
  }

  drain(): void {
    this.opened?.drain()
  }

  close(): void {
    this.opened?.close()
    if (hasExitBegun()) return
    waiting.delete(this)
    forgetSink(this)
  }

  awaitClose(): void {}
}
