import type { Encoding } from '../encode/encoding.js'
import type { Entry } from '../encode/entry.js'
import type { DebugRecord } from '../record/record.js'
import type { LoggerOptions, Options } from './options.js'
import { type Scope, shared } from './shared.js'

/** Hands one call to the destinations. `record` is given if it has been made already. */
export type Output = (entry: Entry, record?: DebugRecord) => void

/** Everything that the core needs from a platform. */
export interface Host extends Encoding {
  /** The current value of `DEBUG`, or of what stands for it. Never throws. */
  readFilter(): string | undefined
  /** Keeps the filter for child processes, or for the next page load. Never throws. */
  saveFilter(list: string): void
  /** The options that the environment sets. `complain` asks for a notice about each bad one. */
  environment(complain?: boolean): Options
  /** Throws a `TypeError` for a transport or descriptor that cannot be used here. */
  verify(options: Options | LoggerOptions): void
  /** Where the running call of `logger` was made. */
  callSite?(logger: object): string | undefined
  /** Opens the way from one logger to all transports but the functions. */
  connect(settings: Options, own: LoggerOptions): Output
  /** The line that the default transport would show, for a `log` hook. */
  render(settings: Options, own: LoggerOptions): (record: DebugRecord) => string
  /** Writes a line where errors go. */
  print(line: string): void
  flush?(): Promise<unknown>
  scope<Store>(): Scope<Store>
}

/** Tells the user about a fault of the logging itself, once for each `topic`. */
export function notice(host: Pick<Host, 'print'>, text: string, topic = text): void {
  if (shared.noticed.has(topic)) return
  shared.noticed.add(topic)
  try {
    host.print(`debugprint: ${text}`)
  } catch {}
}
