import type { LoggerOptions, Options, Writer } from '../core/options.js'
import { timeStyle } from '../core/settings.js'
import { shared } from '../core/shared.js'
import type { Encoding } from '../encode/encoding.js'
import type { Entry } from '../encode/entry.js'
import { TextLineWriter } from '../encode/fast/text-line.js'
import { writeCall } from '../encode/fast/text-line-call.js'
import { startRecord } from '../encode/record-start.js'
import { wantsColor } from '../platform/environment.js'
import { type Line, lineOf } from '../platform/line.js'
import type { DebugRecord } from '../record/record.js'
import { terminalSafeJson } from '../render/json.js'
import { createRenderer, type Renderer } from '../render/line.js'
import type { RenderOptions } from '../render/options.js'
import { createTerminalRenderer } from '../render/terminal.js'
import { INNER_NEWLINE } from '../sink/outlets/consumer.js'
import type { Policy, Sink } from '../sink/sink.js'
import { causeOf } from '../sink/warn.js'
import { descriptorSink, windowOf } from './descriptors.js'
import { isRelayed, openSink } from './destinations.js'
import { source } from './source.js'
import { dropMessage, print, textPolicy, warnOnce } from './stderr.js'
import type { Destination, Format, Spec } from './transport-spec.js'

/** Turns a record into its line, which holds until the next line is made. */
type ToLine = (record: DebugRecord) => Line

/** How the lines of a transport are made. */
interface Lines {
  /** Absent if a record's line is its NDJSON. */
  toLine?: ToLine
  /** Makes the same line from the call, which is quicker if nothing else needs the record. */
  callToLine?(encoding: Encoding, entry: Entry): Line
}

/** One transport as one logger uses it. */
export interface Route extends Lines {
  write(line: Line, now: number): void
}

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
  Object.defineProperty(options, 'width', { get: () => window.columns })
  return createTerminalRenderer(options, settings.lines, shared.options.lines !== undefined)
}

/** The renderer of the default transport on stderr. */
export function stderrRenderer(settings: Options, own: LoggerOptions): Renderer {
  const window = descriptorSink(2).terminal ? windowOf(2) : undefined
  return rendererFor(window ? 'pretty' : 'plain', window, settings, own)
}

/** The lines for a stream or a file. Most are written straight to bytes, and the renderer is made for the rest. */
function textLines(format: TextFormat, window: Window, settings: Options, own: LoggerOptions): Lines {
  const options = renderOptions(format, window, settings, own)
  const terminal = format === 'pretty' ? window : undefined
  const writer = options.colorWholeLine ? undefined : new TextLineWriter(format, options, terminal)
  let render: Renderer | undefined
  const rendered: ToLine = (record) => {
    render ??= rendererFor(format, window, settings, own)
    return lineOf(render(record))
  }
  if (!writer) return { toLine: rendered }
  const toLine: ToLine = (record) => writer.writeRecord(record) ?? rendered(record)
  return { toLine, callToLine: (encoding, entry) => writeCall(encoding, entry, writer, toLine) }
}

/** The lines for a socket or a module. Their thread splits its input at newlines, so those within a record are hidden. */
function relayedLines(render: Renderer): ToLine {
  return (record) => lineOf(render(record).replaceAll('\n', INNER_NEWLINE))
}

function terminalJsonLine(record: DebugRecord): Line {
  return lineOf(terminalSafeJson(JSON.stringify(record)))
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
  const window = !sink.terminal ? undefined : typeof destination === 'number' ? windowOf(destination) : {}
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
export function openRoute(spec: Spec, settings: Options, own: LoggerOptions, rescue: boolean): Route | undefined {
  let lines: Lines = {}
  let renderRescued: Renderer | undefined
  const policy: Policy = {
    ...textPolicy(settings),
    dropNotice(dropped) {
      const record: DebugRecord = {
        ...startRecord(source(), 'debugprint', Date.now(), 0),
        msg: dropMessage(dropped),
        dropped,
      }
      return lines.toLine?.(record) ?? lineOf(JSON.stringify(record))
    },
    fallback(text) {
      renderRescued ??= stderrRenderer(settings, {})
      if (rescue) print(text[0] === '{' ? renderRescued(JSON.parse(text)) : text)
    },
  }
  const { sink, window, relayed } = openTarget(spec, own.fd ?? settings.fd, policy)
  const format = spec.format ?? (window ? 'pretty' : 'plain')
  if (format !== 'ndjson' && own[format === 'pretty' ? 'tty' : 'plain'] === false) return undefined

  if (format === 'ndjson') lines = { toLine: window && terminalJsonLine }
  else if (relayed) lines = { toLine: relayedLines(rendererFor(format, window, settings, own)) }
  else lines = textLines(format, window, settings, own)
  return { ...lines, write: (line, now) => sink.write(line, now, policy) }
}
