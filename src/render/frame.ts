// What stands around a record's content: the date, the namespace and the start of further lines.
import { COLOR_NAMES, type Color, PALETTE, pickColor } from './colors.js'
import { dateIn } from './date.js'
import { escapeControls } from './escape.js'
import { flat } from './flat.js'
import type { RenderOptions, TimeStyle } from './options.js'
import { columnsOf } from './width.js'

export const RESET = '\x1b[0m'
/** What leads a pretty line. */
export const MARGIN = '  '
/** The room that a first line keeps for the diff at its end. */
export const DIFF_COLUMNS = ' +99ms'.length
export const BOLD = '\x1b[1m'
// A terminal's first eight colours are these codes plus their number. The next code introduces one of all 256.
const FOREGROUND = 30
const BACKGROUND = 40
const BASIC_COLORS = 8

/** A program can make a namespace for each request. */
const MAX_FRAMES = 1000

/** The parts of a line that only depend on the namespace. */
export interface Frame {
  /** Switches the namespace's colours on; empty without colour. */
  ink: string
  name: string
  /** Begins each further line. No first line starts like it, so data cannot pass for another record. */
  newline: string
  gutterColumns: number
  nameColumns: number
  /** Whether a terminal's tag or indentation comes before the namespace. */
  hasLead: boolean
}

/** What a terminal puts before the namespace: a tag and indentation. */
export interface Lead {
  text: string
  columns: number
}

function colorCode(color: Color | undefined, base: number): string {
  const number = typeof color === 'number' ? color : COLOR_NAMES.indexOf(color as string)
  if (number < 0) return ''
  return number < BASIC_COLORS ? `\x1b[${base + number}m` : `\x1b[${base + BASIC_COLORS};5;${number}m`
}

function barIn(ink: string): string {
  return ink ? `${ink}│${RESET}` : '│'
}

function newlineOf(gutter: string, ink: string, options: RenderOptions): string {
  if (options.oneLine) return '\\n'
  return ink && options.colorWholeLine ? `${RESET}\n${gutter}${ink}` : `\n${gutter}`
}

function frameOf(namespace: string, pretty: boolean, options: RenderOptions): Frame {
  const color = options.useColors && (options.color ?? pickColor(namespace, options.colors ?? PALETTE))
  const ink = options.useColors ? colorCode(color as Color, FOREGROUND) + colorCode(options.background, BACKGROUND) : ''
  const bare = escapeControls(namespace)
  const name = options.useColors ? flat(ink, BOLD, bare, RESET) : bare
  const gutter = pretty ? `${MARGIN}${name} ${barIn(ink)} ` : '    '
  const nameColumns = columnsOf(bare)
  const gutterColumns = pretty ? MARGIN.length + nameColumns + ' │ '.length : gutter.length
  const newline = flat('', newlineOf(gutter, ink, options))
  return { ink, name, newline, gutterColumns, nameColumns, hasLead: false }
}

/** The frame of a pretty record with a lead before its namespace. Further lines have the lead in the namespace's place. */
export function withLead({ ink, name, nameColumns }: Frame, { text, columns }: Lead, options: RenderOptions): Frame {
  return {
    ink,
    name: text + name,
    newline: newlineOf(`${MARGIN}${text}${barIn(ink)} `, ink, options),
    gutterColumns: MARGIN.length + columns + '│ '.length,
    nameColumns: nameColumns + columns,
    hasLead: true,
  }
}

/** Makes the function that gives a namespace's frame, and remembers it. */
export function createFramer(pretty: boolean, options: RenderOptions): (namespace: string) => Frame {
  const frames = new Map<string, Frame>()
  return (namespace) => {
    let frame = frames.get(namespace)
    if (!frame) {
      if (frames.size > MAX_FRAMES) frames.clear()
      frame = frameOf(namespace, pretty, options)
      frames.set(namespace, frame)
    }
    return frame
  }
}

export function timeStyleOf(format: 'pretty' | 'plain', options: RenderOptions): TimeStyle {
  return options.time ?? (format === 'pretty' ? 'diff' : 'iso')
}

/** Makes the function that gives the date in front of a line, with a space behind it. */
export function createStamper(style: TimeStyle): (time: number) => string {
  if (style === 'diff' || style === 'none') return () => ''
  // Formatting a date costs more than all the rest of a short line, and a burst shares its millisecond.
  let lastTime = Number.NaN
  let stamp = ''
  return (time) => {
    if (time !== lastTime) {
      const date = dateIn(style, time)
      stamp = date && flat(date, ' ')
      lastTime = time
    }
    return stamp
  }
}
