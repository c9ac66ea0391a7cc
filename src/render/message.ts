import { escapeControls } from './escape.js'
import type { Layout } from './layout.js'
import type { Piece } from './pieces.js'
import { show } from './value.js'
import { COLOR_CODES, columnsOf } from './width.js'

export { showInText } from './pieces.js'

/** Where and how a `msg` is shown. */
export interface Page {
  /** The columns for values. */
  width: number
  /** Where on its line the message starts; nothing, if values are not wrapped to a terminal. */
  column: number | undefined
  colored: boolean
  /** What begins a further line. */
  newline: string
  Layout: typeof Layout
}

/** Escapes control characters but for those in `keep`. Colour codes pass or are dropped. */
export function cleanText(text: string, colored: boolean, keep: string): string {
  if (!text.includes('\x1b')) return escapeControls(text, keep)
  // With a capturing group, the codes are the odd pieces.
  const pieces = text.split(new RegExp(`(${COLOR_CODES.source})`))
  return pieces.map((piece, at) => (at % 2 ? (colored ? piece : '') : escapeControls(piece, keep))).join('')
}

function showText(text: string, { colored, newline }: Page): string {
  // Most text is printable ASCII in lines, and needs no closer look.
  const clean = /[^\n -~]/.test(text) ? cleanText(text, colored, '\n') : text
  // Not `replaceAll`, which would read a `$&` in the namespace as a pattern.
  return clean.includes('\n') ? clean.split('\n').join(newline) : clean
}

/** A message, with the objects in it coloured and wrapped. */
export function showMessage(pieces: readonly Piece[], page: Page): string {
  let message = ''
  let { column } = page
  for (let at = 0; at < pieces.length; at++) {
    const piece = pieces[at]
    const text =
      typeof piece === 'string'
        ? showText(piece, page)
        : show(
            piece.value,
            new page.Layout(piece.oneLine ? Infinity : page.width, page.colored, page.newline),
            0,
            column,
          )
    message += text
    if (column === undefined || at === pieces.length - 1) continue
    const lastBreak = text.lastIndexOf(page.newline)
    column = lastBreak < 0 ? column + columnsOf(text) : columnsOf(text.slice(lastBreak + page.newline.length))
  }
  return message
}
