import type { Json } from '../../src/core/record.js'
import { escapeControls } from './escape.js'
import { COLOR_CODES, columnsOf, DEFAULT_WIDTH, Layout } from './layout.js'
import { FLAT, show } from './value.js'

/** An object as a record's `msg` holds it. `showMessage` finds objects in old files by this text, so keep it stable. */
export function showInText(value: Json, oneLine: boolean): string {
  return show(value, oneLine ? FLAT : new Layout(DEFAULT_WIDTH, false))
}

/** Escapes control characters but for those in `keep`. Colour codes pass or are dropped. */
export function cleanText(text: string, colored: boolean, keep: string): string {
  if (!text.includes('\x1b')) return escapeControls(text, keep)
  // With a capturing group, the codes are the odd pieces.
  const pieces = text.split(new RegExp(`(${COLOR_CODES.source})`))
  return pieces.map((piece, at) => (at % 2 ? (colored ? piece : '') : escapeControls(piece, keep))).join('')
}

/** A record's `msg`, with the objects in it coloured and wrapped to `width`. */
export function showMessage(msg: string, args: readonly Json[], width: number, colored: boolean): string {
  let text = ''
  let done = 0
  for (const value of args) {
    const wrapped = showInText(value, false)
    const flat = wrapped.includes('\n') ? showInText(value, true) : wrapped
    const wrappedAt = msg.indexOf(wrapped, done)
    const flatAt = flat === wrapped ? -1 : msg.indexOf(flat, done)
    const oneLine = flatAt >= 0 && (wrappedAt < 0 || flatAt < wrappedAt)
    const at = oneLine ? flatAt : wrappedAt
    if (at < 0) continue
    text += cleanText(msg.slice(done, at), colored, '\n')
    const column = columnsOf(text.slice(text.lastIndexOf('\n') + 1))
    text += show(value, new Layout(oneLine ? Infinity : width, colored), 0, column)
    done = at + (oneLine ? flat : wrapped).length
  }
  return text + cleanText(msg.slice(done), colored, '\n')
}
