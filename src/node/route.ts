import type { LoggerOptions, Options, Writer } from '../core/options.js'
import { timeStyle } from '../core/settings.js'
import { startRecord } from '../encode/record-start.js'
import { wantsColor } from '../platform/environment.js'
import { type Line, lineOf } from '../platform/line.js'
import type { DebugRecord } from '../record/record.js'
import { terminalSafeJson } from '../render/json.js'
import { createRenderer, type Renderer } from '../render/line.js'
import type { RenderOptions } from '../render/options.js'
import { INNER_NEWLINE } from '../sink/outlets/consumer.js'
import type { Policy, Sink } from '../sink/sink.js'
import { causeOf } from '../sink/warn.js'
import { descriptorSink, windowOf } from './descriptors.js'
import { isRelayed, openSink } from './destinations.js'
import { liveTerminalRenderer } from './live-terminal.js'
import { source } from './source.js'
import { dropMessage, print, textPolicy, warnOnce } from './stderr.js'
import type { Destination, Format, Spec } from './transport-spec.js'

/** One transport as one logger uses it. */
export interface Route {
  /** Absent if a record's line is its NDJSON. */
  render: Renderer | undefined
  sink: Pick<Sink, 'write'>
  policy: Policy
}

/** Those of a logger's transports that write the same text to different places have one renderer. */
export type SharedRenderers = Partial<Record<TextFormat, Renderer>>

/** A terminal's width, which changes, or nothing for other destinations. */
type Window = { columns?: number } | undefined

type TextFormat = Exclude<Format, 'ndjson'>

function renderOptions(format: TextFormat, window: Window, settings: Options, own: LoggerOptions): RenderOptions {
  return {
    useColors: wantsColor(settings.useColors, window !== undefined),
    time: timeStyle(format === 'pretty' ? 'tty' : 'plain', settings, own),
    colors: settings.colors,
    color: own.color,
    background: own.background ?? settings.background,
    colorWholeLine: own.colorWholeLine ?? settings.colorWholeLine,
    oneLine: settings.oneLine,
  }
}

function rendererFor(format: TextFormat, window: Window, settings: Options, own: LoggerOptions): Renderer {
  const options = renderOptions(format, window, settings, own)
  if (!window || format === 'plain') return createRenderer(format, options)
  return liveTerminalRenderer(options, window, settings)
}

/** The renderer of the default transport on stderr. */
export function stderrRenderer(settings: Options, own: LoggerOptions): Renderer {
  const window = descriptorSink(2).terminal ? windowOf(2) : undefined
  return rendererFor(window ? 'pretty' : 'plain', window, settings, own)
}

/** An open destination. */
interface Target {
  sink: Pick<Sink, 'write'>
  window: Window
  /** Whether lines pass through the thread of a socket or a module. */
  relayed: boolean
}

/** The object that a program gave as `fd`. */
function writerTarget(writer: Writer): Target {
  const write = (line: Line): void => {
    try {
      writer.write(line.bytes.toString('utf8', 0, line.length))
    } catch (error) {
      warnOnce(`the object given as fd threw: ${causeOf(error)}`)
    }
  }
  return { sink: { write }, window: writer.isTTY ? writer : undefined, relayed: false }
}

function sinkTarget(destination: Destination, name: string, policy: Policy): Target {
  const sink = openSink(destination, name, policy)
  // The width of a terminal that was opened by its path is not known.
  const window = !sink.terminal ? undefined : typeof destination === 'number' ? windowOf(destination) : (sink as object)
  return { sink, window, relayed: isRelayed(destination) }
}

function openTarget(spec: Spec, fd: Options['fd'], policy: Policy): Target {
  if (spec.destination !== undefined) return sinkTarget(spec.destination, spec.name ?? '', policy)
  const destination = defaultDestination(spec.format, fd)
  return typeof destination === 'number' ? sinkTarget(destination, spec.name ?? '', policy) : writerTarget(destination)
}

/** Where a transport without a destination writes. Node's own two streams stand for their descriptors. */
function defaultDestination(format: Format | undefined, fd: Options['fd']): number | Writer {
  if (typeof fd === 'object') return fd === process.stdout ? 1 : fd === process.stderr ? 2 : fd
  if (typeof fd === 'string') return fd === 'stdout' ? 1 : 2
  return fd ?? (format === 'ndjson' ? 1 : 2)
}

/**
 * Opens one transport for one logger; nothing, if the logger is silent in its format. Throws if the destination cannot
 * be opened. With `rescue`, records that the destination cannot take are shown on stderr.
 */
export function openRoute(
  spec: Spec,
  settings: Options,
  own: LoggerOptions,
  rescue: boolean,
  renderers: SharedRenderers,
): Route | undefined {
  let render: Renderer | undefined
  let renderRescued: Renderer | undefined
  const policy: Policy = {
    ...textPolicy(settings),
    dropNotice(dropped) {
      const record: DebugRecord = {
        ...startRecord(source(), 'debugprint', Date.now(), 0),
        msg: dropMessage(dropped),
        dropped,
      }
      return lineOf(render?.(record) ?? JSON.stringify(record))
    },
    fallback(text) {
      renderRescued ??= stderrRenderer(settings, {})
      if (rescue) print(text[0] === '{' ? renderRescued(JSON.parse(text)) : text)
    },
  }
  const { sink, window, relayed } = openTarget(spec, own.fd ?? settings.fd, policy)
  const format = spec.format ?? (window ? 'pretty' : 'plain')
  if (format !== 'ndjson' && own[format === 'pretty' ? 'tty' : 'plain'] === false) return undefined

  if (format === 'ndjson') render = window && ((record) => terminalSafeJson(JSON.stringify(record)))
  else if (window) render = rendererFor(format, window, settings, own)
  else {
    renderers[format] ??= rendererFor(format, window, settings, own)
    const text = renderers[format]
    // The thread of a socket or a module splits its input at newlines, so those within a record are hidden.
    render = relayed ? (record) => text(record).replaceAll('\n', INNER_NEWLINE) : text
  }
  return { render, sink, policy }
}
