// The pretty and the plain format: a record as a line, with further lines where it needs them.
import type { DebugRecord } from '../record/record.js'
import { type Content, contentOf } from './content.js'
import { showDiff } from './duration.js'
import { escapeControls } from './escape.js'
import { drawFolded, drawWhole } from './fold/fold.js'
import { BOLD, createFramer, createStamper, DIFF_COLUMNS, type Frame, MARGIN, RESET, timeStyleOf } from './frame.js'
import { DEFAULT_WIDTH, inkOf, Layout } from './layout.js'
import { type Page, showMessage } from './message.js'
import type { RenderOptions } from './options.js'
import { MUTED } from './pen.js'
import { FLAT_ON_SCREEN, ScreenLayout } from './screen-layout.js'
import { show } from './value.js'
import { columnsOf, rowsOf } from './width.js'

/** Turns a record into its text, without a final newline. */
export type Renderer = (record: DebugRecord) => string

/** Is asked at each fold for a remark to end the record with. */
export type Hint = () => string | undefined

/** However long the namespace, a value gets this many columns. */
const MIN_WIDTH = 30
/** With a lower limit, a hint comes on top of the record's lines and not out of them. */
const MIN_LINES_WITH_HINT = 5
/** Stands in the margin of a record that comes from the history. */
const HISTORY_MARGIN = '↺ '
/** A bar after the namespace marks a further line, so a message that starts with one gets a backslash. */
const STARTS_WITH_BAR = /^(\x1b\[[\d;:]*m)*│/

/** Makes the renderer of the pretty or the plain format. `options.width` is read for each record, as windows resize. */
export function createRenderer(format: 'pretty' | 'plain', options: RenderOptions, hint?: Hint): Renderer {
  const pretty = format === 'pretty'
  const colored = options.useColors === true
  /** Whether values have colours of their own. */
  const painted = colored && !options.colorWholeLine
  const time = timeStyleOf(format, options)
  const showsDiff = time.endsWith('diff')
  const lines = pretty ? Math.floor(options.lines ?? 0) : 0
  const folds = lines > 0 && lines < Infinity
  const frameOf = createFramer(pretty, options)
  const stampOf = createStamper(time)
  const muted = (text: string): string => (colored ? inkOf(MUTED) + text + RESET : text)

  function drawBody(record: DebugRecord, { caption, pieces }: Content, { ink }: Frame, page: Page): string {
    let body = ''
    if (caption !== undefined) {
      const quoted = `« ${escapeControls(caption)} »`
      body = painted && ink ? `${ink}${quoted}${RESET} ` : `${quoted} `
      if (page.column !== undefined) page.column += columnsOf(body)
    }
    const { msg } = record
    if (msg === undefined) return body + showMessage(pieces, page)
    if (pretty && STARTS_WITH_BAR.test(msg)) body += '\\'
    const [first] = pieces
    const isSpan = painted && record.span && typeof first === 'string'
    body += showMessage(isSpan ? [paintSpan(first, record, ink), ...pieces.slice(1)] : pieces, page)
    return painted && msg.includes('\x1b') ? body + RESET : body
  }

  function draw(record: DebugRecord, content: Content, frame: Frame, columns: number | undefined): string {
    const { ink, newline } = frame
    const stamp = stampOf(record.time)
    const margin = !pretty ? '' : record.history ? muted(HISTORY_MARGIN) : MARGIN
    // The first line has the date, the namespace and the diff, where further ones have the gutter.
    const taken = (pretty ? MARGIN.length : 0) + stamp.length + frame.nameColumns + 1 + (showsDiff ? DIFF_COLUMNS : 0)
    const page: Page = {
      width: widthOf(frame, columns),
      column: columns ? taken - frame.gutterColumns : undefined,
      colored: painted,
      newline,
      Layout: pretty && columns ? ScreenLayout : Layout,
    }
    const body = drawBody(record, content, frame, page)

    let line = `${margin}${stamp}${frame.name} ${ink && !painted ? ink + body + RESET : body}`
    if (content.context !== undefined) {
      line += ` ${muted(show(content.context, FLAT_ON_SCREEN).replaceAll('\n', '\\n'))}`
    }
    if (record.caller !== undefined) line += ` ${muted(escapeControls(record.caller))}`
    if (showsDiff) line += ink ? ` ${ink}${showDiff(record.diff)}${RESET}` : ` ${showDiff(record.diff)}`
    return line
  }

  function fold(record: DebugRecord, frame: Frame, columns: number): string {
    const content = contentOf(record, true)
    const width = widthOf(frame, columns)
    const screen = { lines, columns, width, draw: (shown: Content) => draw(record, shown, frame, columns) }
    const whole = drawWhole(content, screen)
    if (whole !== undefined) return whole
    const remark = hint?.()
    if (remark === undefined) return drawFolded(content, screen)
    const last = frame.newline + muted(remark)
    if (lines >= MIN_LINES_WITH_HINT) screen.lines = Math.max(lines - rowsOf(last.replace('\n', ''), columns), 1)
    return drawFolded(content, screen) + last
  }

  return (record) => {
    const frame = frameOf(record.namespace)
    const columns = options.width
    if (folds) return fold(record, frame, columns || DEFAULT_WIDTH)
    return draw(record, contentOf(record, painted || Boolean(columns)), frame, columns)
  }
}

/** A span's name is coloured as a caption is. Its duration is bold, which tells it from the diff behind it. */
function paintSpan(text: string, { duration }: DebugRecord, ink: string): string {
  if (duration === undefined) return ink + text + RESET
  const at = text.lastIndexOf(' ') + 1
  return ink + text.slice(0, at) + RESET + BOLD + text.slice(at) + RESET
}

/** The columns for values. */
function widthOf(frame: Frame, columns: number | undefined): number {
  return columns ? Math.max(columns - frame.gutterColumns, MIN_WIDTH) : DEFAULT_WIDTH
}
