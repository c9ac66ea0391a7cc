import { COLOR_CODES } from '../render/width.js'

export function withoutColors(text: string): string {
  return text.includes('\x1b') ? text.replace(COLOR_CODES, '') : text
}

/** The source of a regular expression that matches just this text. */
export function escapeRegExp(text: string): string {
  return text.replace(/[$()*+.?[\\\]^{|}]/g, '\\$&')
}
