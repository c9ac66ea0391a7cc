import type { DebugRecord } from '../record/record.js'
import { COLOR_NAMES, type Color, PALETTE, pickColor } from './colors.js'
import { humanize } from './duration.js'
import { escapeControls } from './escape.js'
import { flat } from './flat.js'
import { columnsOf, DEFAULT_WIDTH, Layout } from './layout.js'
import { showMessage, showText } from './message.js'
import type { RenderOptions } from './options.js'
import { piecesOf } from './pieces.js'
import { FLAT, MUTED, show } from './value.js'

/** Turns a record into its text, without a final newline. */
export type Renderer = (record: DebugRecord) => string

const RESET = '\x1b[0m'
// However long the namespace, a value gets this many columns.
const MIN_WIDTH = 30
const DIFF_COLUMNS = ' +99ms'.length

/** The parts of a line that only depend on the namespace. */
interface Frame {
  /** Switches the namespace's colours on; empty without colour. */
  ink: string
  name: string
  /** Begins each further line. No first line starts like it, so data cannot pass for another record. */
  newline: string
  gutterColumns: number
  nameColumns: number
}

function colorCode(color: Color | undefined, base: 30 | 40): string {
  const number = typeof color === 'number' ? color : COLOR_NAMES.indexOf(color as string)
  if (number < 0) return ''
  return number < 8 ? `\x1b[${base + number}m` : `\x1b[${base + 8};5;${number}m`
}

function frameOf(namespace: string, pretty: boolean, options: RenderOptions): Frame {
  const color = options.color ?? pickColor(namespace, options.colors ?? PALETTE)
  const ink = options.useColors ? colorCode(color, 30) + colorCode(options.background, 40) : ''
  const bare = escapeControls(namespace)
  const name = options.useColors ? flat(ink, '\x1b[1m', bare, RESET) : bare
  const gutter = pretty ? `  ${name} ${ink ? `${ink}│${RESET}` : '│'} ` : '    '
  const newline = ink && options.colorWholeLine ? flat(RESET, '\n', gutter, ink) : flat('\n', gutter)
  return { ink, name, newline, gutterColumns: columnsOf(gutter), nameColumns: columnsOf(bare) }
}

/** Makes the renderer of the pretty or the plain format. `options.width` is read for each record, as windows resize. */
export function createRenderer(format: 'pretty' | 'plain', options: RenderOptions): Renderer {
  const pretty = format === 'pretty'
  const colored = options.useColors === true
  const painted = colored && !options.colorWholeLine
  const time = options.time ?? (pretty ? 'diff' : 'iso')
  const margin = pretty ? '  ' : ''
  const frames = new Map<string, Frame>()
  const remark = (text: string): string => (colored ? `\x1b[38;5;${MUTED}m${text}${RESET}` : text)
  let stampedAt = Number.NaN
  let stamp = margin

  return (record) => {
    let frame = frames.get(record.namespace)
    if (!frame) {
      if (frames.size > 1000) frames.clear()
      frame = frameOf(record.namespace, pretty, options)
      frames.set(record.namespace, frame)
    }
    // Formatting a date costs more than all the rest of a short line, and a burst shares its millisecond.
    if (record.time !== stampedAt && (time === 'iso' || time === 'utc')) {
      stampedAt = record.time
      stamp = flat(margin, time === 'iso' ? new Date(stampedAt).toISOString() : new Date(stampedAt).toUTCString(), ' ')
    }
    const { ink, newline } = frame
    const columns = options.width
    const width = columns ? Math.max(columns - frame.gutterColumns, MIN_WIDTH) : DEFAULT_WIDTH

    let body = ''
    if (record.caption !== undefined) {
      const caption = `« ${escapeControls(record.caption)} »`
      body = painted && ink ? `${ink}${caption}${RESET} ` : `${caption} `
    }
    // The first line has the date or the diff, where further ones have the gutter.
    const extra = stamp.length + frame.nameColumns + 1 - frame.gutterColumns + (time === 'diff' ? DIFF_COLUMNS : 0)
    const column = columns ? extra + columnsOf(body) : undefined
    const { msg } = record
    if (msg === undefined) body += show(record.value, new Layout(width, painted, newline), 0, column)
    else {
      // The bar is what marks a further line.
      if (pretty && /^(\x1b\[[\d;:]*m)*\u2502/.test(msg)) body += '\\'
      const page = { width, column, colored: painted, newline }
      body += record.args && (painted || columns) ? showMessage(piecesOf(record), page) : showText(msg, page)
      if (painted && msg.includes('\x1b')) body += RESET
    }
    const wholeInk = painted ? '' : ink

    let line = `${stamp}${frame.name} ${wholeInk ? wholeInk + body + RESET : body}`
    if (record.context !== undefined) line += ` ${remark(show(record.context, FLAT).replaceAll('\n', '\\n'))}`
    if (record.caller !== undefined) line += ` ${remark(escapeControls(record.caller))}`
    if (time === 'diff') line += ink ? ` ${ink}+${humanize(record.diff)}${RESET}` : ` +${humanize(record.diff)}`
    return line
  }
}
