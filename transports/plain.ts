import type { Writable } from 'node:stream'
import { openPrinter, type PrinterOptions } from '../src/contract/printer.js'

/** The plain format as a pino-abstract-transport module. */
export default function plain(options?: PrinterOptions): Writable {
  return openPrinter('plain', options)
}
