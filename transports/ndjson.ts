import { openPrinter, type PrinterOptions } from '../src/contract/printer.js'
import type { Writable } from '../src/contract/writable.js'

/** The ndjson format as a pino-abstract-transport module. */
export default function ndjson(options?: PrinterOptions): Writable {
  return openPrinter('ndjson', options)
}
