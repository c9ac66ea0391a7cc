import type { Json } from '../../src/core/record.js'
import { escapeControls } from './escape.js'
import { COLOR_CODES, DEFAULT_WIDTH, Layout } from './layout.js'
import { FLAT, show } from './value.js'

/** The last short result of `showInText`. A live record is rendered right after its `msg` was made from the same object. */
let latest: { value: Json; text: string } | undefined

/** An object as a record's `msg` holds it. `showMessage` finds objects in old files by this text, so keep it stable. */
export function showInText(value: Json, oneLine: boolean): string {
  if (oneLine) return show(value, FLAT)
  const text = latest?.value === value ? latest.text : show(value, new Layout(DEFAULT_WIDTH, false))
  latest = text.length < 4096 ? { value, text } : undefined
  return text
}

/** Escapes control characters but for those in `keep`. Colour codes pass or are dropped. */
export function cleanText(text: string, colored: boolean, keep: string): string {
  if (!text.includes('\x1b')) return escapeControls(text, keep)
  // With a capturing group, the codes are the odd pieces.
  const pieces = text.split(new RegExp(`(${COLOR_CODES.source})`))
  return pieces.map((piece, at) => (at % 2 ? (colored ? piece : '') : escapeControls(piece, keep))).join('')
}

/** A record's `msg` as it is shown, each further line begun with `newline`. */
export function showPlainly(msg: string, colored: boolean, newline: string): string {
  const clean = /[^\n -~]/.test(msg) ? cleanText(msg, colored, '\n') : msg
  let text = ''
  let done = 0
  for (let at = clean.indexOf('\n'); at >= 0; at = clean.indexOf('\n', done)) {
    text += clean.slice(done, at) + newline
    done = at + 1
  }
  return text + clean.slice(done)
}

/** The same, with the objects in it coloured and wrapped to `width`. */
export function showMessage(
  msg: string,
  args: readonly Json[],
  width: number,
  colored: boolean,
  newline: string,
): string {
  let text = ''
  let done = 0
  for (const value of args) {
    const wrapped = showInText(value, false)
    const wrappedAt =
      msg.endsWith(wrapped) && args.length === 1 ? msg.length - wrapped.length : msg.indexOf(wrapped, done)
    const flat = wrappedAt < 0 || args.length > 1 ? showInText(value, true) : wrapped
    const flatAt = flat === wrapped ? -1 : msg.indexOf(flat, done)
    const oneLine = flatAt >= 0 && (wrappedAt < 0 || flatAt < wrappedAt)
    const at = oneLine ? flatAt : wrappedAt
    // What `%j` showed is not found, nor is what a limit has cut from `msg`.
    if (at < 0) continue
    const column = at - (at && msg.lastIndexOf('\n', at - 1) + 1)
    text += showPlainly(msg.slice(done, at), colored, newline)
    text += show(value, new Layout(oneLine ? Infinity : width, colored, newline), 0, column)
    done = at + (oneLine ? flat : wrapped).length
  }
  return text + showPlainly(msg.slice(done), colored, newline)
}
