import { descriptorOutlet, writeAll } from '../platform/descriptor.js'
import { escapeControls } from '../render/escape.js'

/** A notice does not wait longer than this for a full pipe. */
const TIMEOUT_MS = 1000

/** One line on stderr about a destination, from any thread and past every sink. Never throws. */
export function warn(text: string): void {
  try {
    writeAll(descriptorOutlet(2, true), Buffer.from(`debugprint: ${escapeControls(text)}\n`), TIMEOUT_MS)
  } catch {
    // stderr itself has failed, so there is nobody left to tell.
  }
}

/** An error in one line, without its class if that says nothing. */
export function causeOf(error: unknown): string {
  try {
    const { message, code } = error as NodeJS.ErrnoException
    return String(message || code || error).split('\n', 1)[0]
  } catch {
    // `null` or `undefined` was thrown.
    return String(error)
  }
}

/** The same, with the file and line where it was thrown, if its stack names one. */
export function causeAndPlaceOf(error: unknown): string {
  const places = String((error as Error | undefined)?.stack).match(/[^\s(/\\]+\.[cm]?[jt]s:\d+/g)
  return causeOf(error) + (places ? ` (at ${places[0]})` : '')
}
