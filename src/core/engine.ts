import type { Encoding } from '../encode/encoding.js'
import type { Entry } from '../encode/entry.js'
import type { Line } from '../platform/line.js'
import type { DebugRecord } from '../record/record.js'
import type { Channel } from './channel.js'
import type { Host } from './host.js'
import type { LoggerOptions, Options } from './options.js'
import type { KeptContext, Outcome, Spans } from './span.js'
import type { Speaker } from './transport-filter.js'
import type { Look } from './watch.js'

/** Hands one call to its destinations. `record` is given if it has been made already. */
export interface Output {
  (entry: Entry, record?: DebugRecord): void
  /** Whether it needs nothing of a record but its NDJSON line. */
  takesLineOnly?: boolean
}

/**
 * Logs one call of `callee`. `asValue` reads the arguments as value and caption, whatever they are.
 * With `span`, the one argument is the finished text of one of a span's records.
 */
export type Send = (args: unknown[], callee: object, asValue?: boolean, span?: Entry['span']) => void

/** What a logger does while it is on. */
export interface Sender {
  send: Send
  spans: Spans
  look: Look
}

/** What the core needs from a platform to log. In Node it is a file of its own, which a silent program never loads. */
export interface Engine extends Encoding, Pick<Host, 'environment' | 'print' | 'scope'> {
  /** `openSender`, reached through the engine so that its code is loaded with it. */
  open(channel: Channel): Sender
  /**
   * If `value` is a native promise that can be watched without touching it, returns true, and calls `settled` in the
   * caller's context when it has settled.
   */
  watchPromise?(value: unknown, settled: (outcome: Outcome) => void): boolean
  /** The caller's asynchronous context, in which a span without a body logs its last record. */
  keepContext?(): KeptContext
  /** Throws `error`, so that the runtime does not quote our code as its source. */
  rethrow?(error: unknown): void
  /** Throws a `TypeError` for a transport or descriptor that cannot be used here. */
  verify(options: Options | LoggerOptions): void
  /** Where the running call of `logger` was made. */
  callSite?(logger: object): string | undefined
  /** Opens the way from one logger to all transports but the functions. */
  connect(settings: Options, own: LoggerOptions, speaker: Speaker): Output
  /** The NDJSON line of a call's record. It is made once, however many ask, and holds until the next call. */
  lineOf?(entry: Entry, record?: DebugRecord): Line
  /** Runs `action` after `ms`, or when the program ends if that is sooner. It does not keep the program alive. */
  later?(action: () => void, ms: number): void
  /** The line that the default transport would show, for a `log` hook. */
  render(settings: Options, own: LoggerOptions): (record: DebugRecord) => string
  flush?(): Promise<unknown>
}
