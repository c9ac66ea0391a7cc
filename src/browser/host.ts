import type { Engine } from '../core/engine.js'
import type { Host } from '../core/host.js'
import { check, type LoggerOptions, type Options } from '../core/options.js'
import { openSender } from '../core/sender.js'
import { timeStyle } from '../core/settings.js'
import type { Scope } from '../core/shared.js'
import type { Entry } from '../encode/entry.js'
import { createDescriber } from '../encode/kinds.js'
import { snapshot } from '../encode/snapshot.js'
import { Text } from '../encode/text.js'
import { unquote } from '../platform/unquote.js'
import type { DebugRecord } from '../record/record.js'
import { consoleArguments } from '../render/console.js'
import { escapeControls } from '../render/escape.js'
import { FLAT, show } from '../render/value.js'

/** What a page, a worker, an Electron renderer or an edge host may have. Touching any of it may throw. */
const scope = globalThis as {
  localStorage?: {
    getItem(key: string): string | null
    setItem(key: string, value: string): void
    removeItem(key: string): void
  }
  location?: { hostname: string }
  process?: { env?: { DEBUG?: string } }
}

// Marks an object's place in a text. No data can know it.
const GAP = `\0${Math.random()}`

function attempt<Result>(action: () => Result): Result | undefined {
  try {
    return action()
  } catch {}
}

function captionOf({ caption }: { caption?: string }): string {
  return caption === undefined ? '' : `« ${escapeControls(caption)} » `
}

function textOf(record: DebugRecord): string {
  const context = record.context ? ` ${show(record.context, FLAT)}` : ''
  return (
    captionOf(record) +
    (record.msg === undefined ? show(record.value, FLAT) : escapeControls(record.msg, '\n')) +
    context
  )
}

/** Text and the caller's own objects in turn, for the console to expand. */
function liveBody(entry: Entry): unknown[] {
  const objects: unknown[] = []
  const standIn = (object: unknown): string => {
    objects.push(object)
    return GAP
  }
  const text =
    entry.formatted ??
    (entry.parts ? new Text(browserHost, entry, 1e6, standIn).format(entry.parts) : standIn(entry.value))
  const pieces = (captionOf(entry) + text + (entry.context ? ` ${standIn(entry.context)}` : '')).split(GAP)
  return pieces.flatMap((piece, at) => (at ? [objects[at - 1], piece] : [piece]))
}

function lookOf(settings: Options, own: LoggerOptions): Parameters<typeof consoleArguments>[1] {
  return { useColors: true, ...settings, ...own, time: timeStyle('tty', settings, own) }
}

/** Browsers, and other hosts that have a console and none of Node's modules. */
export const browserHost: Host & Engine = {
  engine: () => browserHost,
  open: (channel) => openSender(browserHost, channel),
  readFilter: () =>
    unquote(
      attempt(() => scope.localStorage?.getItem('debug') || scope.localStorage?.getItem('DEBUG')) ||
        attempt(() => scope.process?.env?.DEBUG),
    ),
  saveFilter: (list) =>
    attempt(() => (list ? scope.localStorage?.setItem('debug', list) : scope.localStorage?.removeItem('debug'))),
  environment: () => ({}),
  verify({ transports = [] }: Options) {
    const usable = (value: string): boolean => typeof value === 'function' || /^(pretty|plain|ndjson)$/.test(value)
    for (const transport of transports) check('a transport', transport, [usable, 'pretty, plain, ndjson or a function'])
  },
  source: () => ({ pid: 0, hostname: scope.location?.hostname ?? '' }),
  describe: createDescriber(),
  showInText: (value) => show(value, FLAT),
  connect: (settings, own) => (entry, given) => {
    const record = (): DebugRecord => given ?? snapshot(browserHost, entry)
    const fd = own.fd ?? settings.fd
    for (const transport of settings.transports ?? ['pretty']) {
      if (typeof transport !== 'string' || own[transport === 'pretty' ? 'tty' : (transport as 'plain')] === false)
        continue
      const json = transport === 'ndjson' && JSON.stringify(record())
      if (typeof fd === 'object') fd.write(`${json || browserHost.render(settings, own)(record())}\n`)
      else if (json) console.log(json)
      else {
        // The caller's own objects would show their secrets.
        const body = entry.origin.limits.hides ? [textOf(record())] : liveBody(entry)
        // Not `console.debug`, which browsers hide by default.
        console.log(...consoleArguments({ ...entry, namespace: entry.origin.namespace, body }, lookOf(settings, own)))
      }
    }
  },
  render: (settings, own) => (record) =>
    consoleArguments(
      { ...record, body: [textOf(record)] },
      { ...lookOf(settings, own), useColors: false },
    )[0] as string,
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
