import type { Engine } from './engine.js'
import type { Options } from './options.js'
import { type Scope, shared } from './shared.js'

/** What the core needs from a platform while everything is switched off. The rest is the `Engine`. */
export interface Host {
  /** The current value of `DEBUG`, or of what stands for it. Never throws. */
  readFilter(): string | undefined
  /** Keeps the filter for child processes, or for the next page load. Never throws. */
  saveFilter(list: string): void
  /** The options that the environment sets. `complain` asks for a notice about each bad one. */
  environment(complain?: boolean): Options
  /** Writes a line where errors go. */
  print(line: string): void
  /** Makes the store behind `withContext`. */
  scope<Store>(): Scope<Store>
  /** Loads the engine, the first time. Throws if its file cannot be read. */
  engine(): Engine
  /**
   * Starts whatever the filter, the options and the variables now ask for. Called when a logger is made or first used,
   * and when the filter or an option changes. Never throws.
   */
  prepare?(): void
}

/** Tells the user about a fault of the logging itself, once for each `topic`. */
export function notice(host: Pick<Host, 'print'>, text: string, topic = text): void {
  if (shared.noticed.has(topic)) return
  shared.noticed.add(topic)
  try {
    host.print(`debugprint: ${text}`)
  } catch {
    // stderr itself has failed, so there is nobody left to tell.
  }
}

/** Throws a `TypeError` for a transport or descriptor that cannot be used. Other options do not need the engine. */
export function verifyDestinations(host: Host, options: Pick<Options, 'transports' | 'fd'>): void {
  if (options.transports || typeof options.fd === 'number') host.engine().verify(options)
}
