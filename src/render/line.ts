// The pretty and the plain format: a record as a line, with further lines where it needs them.
import type { DebugRecord } from '../record/record.js'
import { type Content, contentOf } from './content.js'
import { contextRows, showContext } from './context.js'
import { showDiff } from './duration.js'
import { escapeControls } from './escape.js'
import { drawFolded, drawWhole, type Screen } from './fold/fold.js'
import {
  BOLD,
  createFramer,
  createStamper,
  DIFF_COLUMNS,
  type Frame,
  type Lead,
  MARGIN,
  RESET,
  timeStyleOf,
  withLead,
} from './frame.js'
import { DEFAULT_WIDTH, inkOf, Layout } from './layout.js'
import { type Page, showMessage } from './message.js'
import type { RenderOptions } from './options.js'
import { MUTED } from './pen.js'
import { ScreenLayout } from './screen-layout.js'
import { columnsOf, rowsOf } from './width.js'

/** Turns a record into its text, without a final newline. */
export type Renderer = (record: DebugRecord) => string

/** The parts of a terminal's display that depend on earlier records. Without them, a renderer is pure. */
export interface Memory {
  /** Is asked at each fold for a remark to end the record with. */
  hint?(): string | undefined
  /** Takes out of `content` what the reader has seen already, and returns what stands before the namespace. */
  place?(record: DebugRecord, content: Content): Lead | undefined
}

/** However long the namespace, a value gets this many columns. */
const MIN_WIDTH = 30
/** With a lower limit, a hint comes on top of the record's lines and not out of them. */
const MIN_LINES_WITH_HINT = 5
/** Stands in the margin of a record that comes from the history. */
const HISTORY_MARGIN = '↺ '
/** A bar after the namespace marks a further line, so a message that starts with one gets a backslash. */
const STARTS_WITH_BAR = /^(\x1b\[[\d;:]*m)*│/

/** Makes the renderer of the pretty or the plain format. `options.width` is read for each record, as windows resize. */
export function createRenderer(format: 'pretty' | 'plain', options: RenderOptions, memory?: Memory): Renderer {
  const pretty = format === 'pretty'
  const colored = options.useColors === true
  const oneLine = options.oneLine === true
  /** Whether values have colours of their own. */
  const painted = colored && !options.colorWholeLine
  const time = timeStyleOf(format, options)
  const showsDiff = time.endsWith('diff')
  const lines = pretty ? Math.floor(options.lines ?? 0) : 0
  const folds = lines > 0 && lines < Infinity
  /** What a first line has beside its date and its namespace. */
  const fixedColumns = (pretty ? MARGIN.length : 0) + 1 + (showsDiff ? DIFF_COLUMNS : 0)
  const frameOf = createFramer(pretty, options)
  const stampOf = createStamper(time)
  const muted = (text: string): string => (colored ? inkOf(MUTED) + text + RESET : text)

  // Every record of the text formats passes through this function, so the rare parts are behind one test each.
  function draw(record: DebugRecord, content: Content, frame: Frame, columns: number | undefined): string {
    const { ink } = frame
    const stamp = stampOf(record.time)
    const page: Page = {
      width: oneLine ? Infinity : columns ? widthOf(frame, columns) : DEFAULT_WIDTH,
      // The first line has the date, the namespace and the diff, where further ones have the gutter.
      column: columns ? fixedColumns + stamp.length + frame.nameColumns - frame.gutterColumns : undefined,
      colored: painted,
      newline: frame.newline,
      Layout: pretty && columns ? ScreenLayout : Layout,
    }

    let body = ''
    if (content.caption !== undefined) {
      const caption = escapeControls(content.caption)
      body = painted && ink ? `${ink}« ${caption} »${RESET} ` : `« ${caption} » `
      if (page.column !== undefined) page.column += columnsOf(caption) + '«  » '.length
    }
    let { pieces } = content
    const { msg } = record
    if (pretty && msg !== undefined && STARTS_WITH_BAR.test(msg)) body += '\\'
    if (painted && record.span && typeof pieces[0] === 'string') {
      pieces = [paintSpan(pieces[0], record, ink), ...pieces.slice(1)]
    }
    body += showMessage(pieces, page)
    if (painted && msg?.includes('\x1b')) body += RESET
    else if (ink && !painted) body = ink + body + RESET

    let line = `${stamp}${frame.name} ${body}`
    if (pretty) line = (record.history ? muted(HISTORY_MARGIN) : MARGIN) + line
    let end = record.caller === undefined ? '' : ` ${muted(escapeControls(record.caller))}`
    if (showsDiff) end += ink ? ` ${ink}${showDiff(record.diff)}${RESET}` : ` ${showDiff(record.diff)}`
    if (content.context === undefined) return line + end

    const whole = `${line} ${muted(showContext(content.context))}${end}`
    if (!frame.hasLead || oneLine || !columns || columnsOf(whole.slice(whole.lastIndexOf('\n') + 1)) <= columns)
      return whole
    // Left to the terminal, a long context would wrap into the column of the tags.
    return [line + end, ...contextRows(content.context, page.width).map(muted)].join(frame.newline)
  }

  function drawOnScreen(record: DebugRecord, content: Content, frame: Frame, columns: number): string {
    const width = widthOf(frame, columns)
    const screen: Screen = { lines, columns, width, draw: (shown) => draw(record, shown, frame, columns) }
    const whole = drawWhole(content, screen)
    if (whole !== undefined) return whole
    const remark = memory?.hint?.()
    if (remark === undefined) return drawFolded(content, screen)
    const last = (oneLine ? ' ' : frame.newline) + muted(remark)
    if (lines >= MIN_LINES_WITH_HINT) screen.lines = Math.max(lines - rowsOf(last.replace('\n', ''), columns), 1)
    return drawFolded(content, screen) + last
  }

  return (record) => {
    const columns = folds ? options.width || DEFAULT_WIDTH : options.width
    const content = contentOf(record, painted || oneLine || Boolean(columns))
    const lead = memory?.place?.(record, content)
    const frame = lead ? withLead(frameOf(record.namespace), lead, options) : frameOf(record.namespace)
    return folds && columns ? drawOnScreen(record, content, frame, columns) : draw(record, content, frame, columns)
  }
}

/** A span's name is coloured as a caption is. Its duration is bold, which tells it from the diff behind it. */
function paintSpan(text: string, { duration }: DebugRecord, ink: string): string {
  if (duration === undefined) return ink + text + RESET
  const at = text.lastIndexOf(' ') + 1
  return ink + text.slice(0, at) + RESET + BOLD + text.slice(at) + RESET
}

/** The columns for values. */
function widthOf(frame: Frame, columns: number): number {
  return Math.max(columns - frame.gutterColumns, MIN_WIDTH)
}
