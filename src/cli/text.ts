import { COLOR_CODES } from '../render/width.js'

export function withoutColors(text: string): string {
  return text.includes('\x1b') ? text.replace(COLOR_CODES, '') : text
}

/** A command to a terminal: one such as "clear the line", or a string such as a link or a CI agent's timestamp. */
const TERMINAL_CODES = /\x1b(\[[\d;:?]*[A-Za-z]|[\]_][^\x07\x1b]*(\x07|\x1b\\))/g

/** Without colours, and without the other codes that tools put before a line. */
export function withoutTerminalCodes(text: string): string {
  return text.includes('\x1b') ? text.replace(TERMINAL_CODES, '') : text
}

/** The source of a regular expression that matches just this text. */
export function escapeRegExp(text: string): string {
  return text.replace(/[$()*+.?[\\\]^{|}]/g, '\\$&')
}
