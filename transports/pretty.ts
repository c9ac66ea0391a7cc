import { openPrinter, type PrinterOptions } from '../src/contract/printer.js'
import type { Writable } from '../src/contract/writable.js'

/** The pretty format as a pino-abstract-transport module. */
export default function pretty(options?: PrinterOptions): Writable {
  return openPrinter('pretty', options)
}
