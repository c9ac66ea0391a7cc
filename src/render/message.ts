import type { DebugRecord, Json } from '../record/record.js'
import { escapeControls } from './escape.js'
import { COLOR_CODES, DEFAULT_WIDTH, Layout } from './layout.js'
import { FLAT, show } from './value.js'

/**
 * On a live record that only renderers will see: its one object belongs at the end of `msg`, and has not been
 * written there. That saves laying it out twice.
 */
export const UNWRITTEN: unique symbol = Symbol()

/** Where and how a `msg` is shown. */
export interface Page {
  /** The columns for values. */
  width: number
  /** Where on its line the message starts; nothing, if values are not wrapped to a terminal. */
  column: number | undefined
  colored: boolean
  /** What begins a further line. */
  newline: string
}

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

function showText(text: string, { colored, newline }: Page): string {
  if (!/[^ -~]/.test(text)) return text
  return cleanText(text, colored, '\n').split('\n').join(newline)
}

/** The object that stands at `at` in `msg`. */
function showObject(value: Json, msg: string, at: number, page: Page, width = page.width): string {
  const start = at && msg.lastIndexOf('\n', at - 1) + 1
  const column = page.column === undefined ? 0 : at - start + (start ? 0 : page.column)
  return show(value, new Layout(width, page.colored, page.newline), 0, column)
}

/** A record's `msg`, with the objects in it coloured and wrapped. */
export function showMessage(record: DebugRecord & { [UNWRITTEN]?: boolean }, page: Page): string {
  const { msg = '', args } = record
  if (args && record[UNWRITTEN]) return showText(msg, page) + showObject(args[0], msg, msg.length, page)
  if (!args || (!page.colored && page.column === undefined)) return showText(msg, page)
  let text = ''
  let done = 0
  for (const value of args) {
    const wrapped = showInText(value, false)
    const last = args.length === 1 && msg.endsWith(wrapped)
    const wrappedAt = last ? msg.length - wrapped.length : msg.indexOf(wrapped, done)
    const flat = last ? wrapped : showInText(value, true)
    const flatAt = flat === wrapped ? -1 : msg.indexOf(flat, done)
    const oneLine = flatAt >= 0 && (wrappedAt < 0 || flatAt < wrappedAt)
    const at = oneLine ? flatAt : wrappedAt
    // What `%j` showed is not found, nor is what a limit has cut from `msg`.
    if (at < 0) continue
    text += showText(msg.slice(done, at), page) + showObject(value, msg, at, page, oneLine ? Infinity : page.width)
    done = at + (oneLine ? flat : wrapped).length
  }
  return text + showText(msg.slice(done), page)
}
