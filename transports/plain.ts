import { openPrinter, type PrinterOptions } from '../src/contract/printer.js'
import type { Writable } from '../src/contract/writable.js'

/** The plain format as a pino-abstract-transport module. */
export default function plain(options?: PrinterOptions): Writable {
  return openPrinter('plain', options)
}
