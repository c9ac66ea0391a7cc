import type { Writable } from 'node:stream'
import { openPrinter, type PrinterOptions } from '../src/contract/printer.js'

/** The pretty format as a pino-abstract-transport module. */
export default function pretty(options?: PrinterOptions): Writable {
  return openPrinter('pretty', options)
}
