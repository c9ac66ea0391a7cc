import type { Engine, Output } from '../core/engine.js'
import type { Host } from '../core/host.js'
import { check, type LoggerOptions, type Options, type Rule } from '../core/options.js'
import { openSender } from '../core/sender.js'
import { timeStyle } from '../core/settings.js'
import { type Scope, shared } from '../core/shared.js'
import { type Speaker, transportsFor, unwrap } from '../core/transport-filter.js'
import { createDescriber } from '../encode/encoder.js'
import type { Entry } from '../encode/entry.js'
import { snapshot } from '../encode/snapshot.js'
import { createPageObservers } from '../history/page-history.js'
import { OWN_NAMESPACE } from '../history/select.js'
import { unquote } from '../platform/unquote.js'
import type { DebugRecord } from '../record/record.js'
import { type ConsoleLine, consoleArguments } from '../render/console.js'
import type { RenderOptions } from '../render/options.js'
import { FLAT, show } from '../render/value.js'
import { liveBody, textBody } from './console-body.js'
import { globals, hasBrowserConsole, ifAllowed, variable } from './globals.js'
import { reportIgnored } from './ignored-options.js'
import { pageEnvironment } from './page-variables.js'

const TRANSPORT: Rule = [
  (value: string) => typeof value === 'function' || /^(pretty|plain|ndjson)$/.test(value),
  'pretty, plain, ndjson or a function',
]

function renderOptions(settings: Options, own: LoggerOptions, canStyle?: boolean): RenderOptions {
  const useColors = canStyle && settings.useColors !== false
  return { ...settings, ...own, useColors, time: timeStyle('tty', settings, own) }
}

const lineOf = (record: DebugRecord): ConsoleLine => ({ ...record, body: [textBody(record)] })

function consoleLine(entry: Entry, record: () => DebugRecord, given?: DebugRecord): ConsoleLine {
  // A dump has no live objects, and the caller's own would show their secrets.
  const isFromDump = given?.history || given?.namespace === OWN_NAMESPACE
  if (isFromDump || entry.origin.limits.redactor) return lineOf(record())
  return { ...entry, namespace: entry.origin.namespace, body: liveBody(browserHost, entry) }
}

function consoleOutput(settings: Options, own: LoggerOptions, speaker: Speaker): Output {
  const transports = transportsFor(settings.transports ?? ['pretty'], speaker)
  const fd = own.fd ?? settings.fd
  return (entry, given) => {
    const record = (): DebugRecord => given ?? snapshot(browserHost, entry)
    for (const transport of transports) {
      if (typeof transport !== 'string' || own[transport === 'pretty' ? 'tty' : (transport as 'plain')] === false)
        continue
      const json = transport === 'ndjson' && JSON.stringify(record())
      const text = (): string => json || browserHost.render(settings, own)(record())
      if (typeof fd === 'object') fd.write(`${text()}\n`)
      // Not `console.debug`, which browsers hide by default.
      else if (json || !hasBrowserConsole()) console.log(text())
      else console.log(...consoleArguments(consoleLine(entry, record, given), renderOptions(settings, own, true)))
    }
  }
}

/** Starts, changes or stops the history, as the options and the variables now say. */
export function updateHistory(): void {
  shared.observers ??= createPageObservers(browserHost)
  shared.observers.update()
}

/** Browsers, and other hosts that have a console and none of Node's modules. */
export const browserHost: Host & Engine = {
  environment: (complain) => pageEnvironment(browserHost, complain),
  prepare() {
    reportIgnored(browserHost, shared.options)
    if (shared.options.history || shared.observers) updateHistory()
  },
  engine: () => browserHost,
  open: (channel) => openSender(browserHost, channel),
  readFilter: () =>
    unquote(ifAllowed(() => globals.localStorage?.getItem('debug') || globals.localStorage?.getItem('DEBUG'))) ??
    variable('DEBUG'),
  saveFilter: (list) =>
    ifAllowed(() => (list ? globals.localStorage?.setItem('debug', list) : globals.localStorage?.removeItem('debug'))),
  verify({ transports = [] }: Options) {
    for (const transport of transports) check('a transport', unwrap(transport).transport, TRANSPORT)
  },
  source: () => ({ pid: 0, hostname: globals.location?.hostname ?? '' }),
  describe: createDescriber(),
  showInText: (value) => show(value, FLAT),
  connect(settings, own, speaker) {
    reportIgnored(browserHost, own)
    return consoleOutput(settings, own, speaker)
  },
  render: (settings, own) => (record) => consoleArguments(lineOf(record), renderOptions(settings, own))[0] as string,
  print: (line) => console.error(line),
  /** Without AsyncLocalStorage, a scope lasts for the synchronous part of its body. */
  scope<Store>(): Scope<Store> {
    let current: Store | undefined
    return {
      getStore: () => current,
      run(store, body) {
        const outer = current
        current = store
        try {
          return body()
        } finally {
          current = outer
        }
      },
    }
  },
}
