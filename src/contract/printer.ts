import { builtin } from '../platform/builtin.js'
import { descriptorOutlet, writeAll } from '../platform/descriptor.js'
import { wantsColor } from '../platform/environment.js'
import { isRecord } from '../record/is-record.js'
import type { DebugRecord } from '../record/record.js'
import { terminalSafeJson } from '../render/json.js'
import { createRenderer } from '../render/line.js'
import type { RenderOptions } from '../render/options.js'
import { LogFile } from '../sink/outlets/file.js'
import { defineTransport } from './define.js'
import type { Writable } from './writable.js'

/** Options of the built-in transport modules. */
export interface PrinterOptions extends RenderOptions {
  /** A descriptor or a file's path. Default: 2, and 1 for NDJSON. */
  destination?: number | string
}

/** A built-in format as a transport module. JSON that is not a record, as pino's own lines are, is written as JSON. */
export function openPrinter(format: 'pretty' | 'plain' | 'ndjson', options: PrinterOptions = {}): Writable {
  const { destination = format === 'ndjson' ? 1 : 2 } = options
  const file = typeof destination === 'string' ? new LogFile(builtin('path').resolve(destination)) : undefined
  const outlet = descriptorOutlet(Number(destination), true)
  const useColors = wantsColor(options.useColors, !file && builtin('tty').isatty(Number(destination)))
  const render = format === 'ndjson' ? undefined : createRenderer(format, { ...options, useColors })

  const print = (record: DebugRecord): void => {
    const bytes = Buffer.from(
      `${render && isRecord(record) ? render(record) : terminalSafeJson(JSON.stringify(record))}\n`,
    )
    if (file) file.write(bytes, bytes.length)
    else writeAll(outlet, bytes)
  }
  return defineTransport(print, { close: () => file?.close() })()
}
