import { timeStyle } from '../core/settings.js'
import { readEnvironment } from '../node/variables.js'
import { wantsColor } from '../platform/environment.js'
import type { DebugRecord } from '../record/record.js'
import { escapeControls } from '../render/escape.js'
import { terminalSafeJson } from '../render/json.js'
import { inColor } from '../render/layout.js'
import { createRenderer } from '../render/line.js'
import { cleanText } from '../render/message.js'
import { MUTED } from '../render/pen.js'
import { createTerminalRenderer } from '../render/terminal.js'
import { columnsOf } from '../render/width.js'
import { drawnOf } from './drawn.js'
import type { Flags } from './flags.js'
import { createHighlighter } from './highlight.js'
import type { Item } from './item.js'
import { complain, emit } from './terminal.js'

const GROUP_SEPARATOR = '--'

/** Turns an item into its lines, or into nothing if the format has no place for it. */
type Formatter = (item: Item) => string | undefined

function asNdjson({ text, record, foreign }: Item): string | undefined {
  if (!record || foreign) return undefined
  // JSON allows a raw tab between its tokens.
  return terminalSafeJson(text).replaceAll('\t', ' ')
}

function senderOf({ hostname, pid, threadId }: DebugRecord): string {
  return `[${hostname}:${pid}${threadId ? `.${threadId}` : ''}] `
}

function createTextFormatter(flags: Flags, namesSenders: boolean): Formatter {
  const { stdout } = process
  // A tree has lines of its own in front, and its times in place of the diffs.
  const isPretty = !flags.tree && (flags.format ? flags.format === 'pretty' : stdout.isTTY)
  const settings = readEnvironment().options
  const useColors = wantsColor(settings.useColors, stdout.isTTY === true)
  const muted = (text: string): string => (useColors && text ? inColor(MUTED, text) : text)
  const highlight = useColors ? createHighlighter(flags) : undefined
  let labelColumns = 0
  const options = {
    useColors,
    oneLine: settings.oneLine,
    time: timeStyle(isPretty ? 'tty' : 'plain', settings),
    get width() {
      return isPretty && stdout.columns ? Math.max(1, stdout.columns - labelColumns) : undefined
    },
  }
  const render =
    isPretty && stdout.isTTY
      ? createTerminalRenderer(options, { lines: settings.lines, showContext: settings.showContext })
      : createRenderer(isPretty ? 'pretty' : 'plain', options)
  const hasTags = isPretty && stdout.isTTY && settings.showContext !== 'full'
  const renderInTree = createRenderer('plain', { useColors, oneLine: settings.oneLine, time: 'none' })

  /** The record to draw. Nothing for a line that is shown as it is. */
  function recordToDraw({ record, foreign, branch }: Item): DebugRecord | undefined {
    if (!record || !foreign) return record
    return foreign === 'json' && (isPretty || flags.tree) ? drawnOf(record, hasTags) : branch && record
  }

  return (item) => {
    const { branch } = item
    const record = recordToDraw(item)
    const label = record ? escapeControls((namesSenders ? senderOf(record) : '') + (item.label ?? '')) : ''
    labelColumns = label ? columnsOf(label) : 0
    let text = record
      ? (branch ? renderInTree : render)(record)
      : cleanText(item.text, false, item.foreign ? '\t\n' : '\t')
    if (highlight && !item.isContext) text = highlight(text, item)
    if (label || branch) {
      const [first, further] = [branch?.first, branch?.further].map((lines = '') => muted(label + lines))
      text = first + text.split('\n').join(`\n${further}`)
    }
    return item.startsGroup ? `${muted(GROUP_SEPARATOR)}\n${text}` : text
  }
}

/** Writes items to stdout, as text or as NDJSON. */
export class View {
  private readonly format: Formatter
  private leftOut = 0

  /** `namesSenders` puts the sending process before each line. */
  constructor(flags: Flags, namesSenders = false) {
    this.format = flags.format === 'ndjson' ? asNdjson : createTextFormatter(flags, namesSenders)
  }

  /** Resolves when stdout is ready for more. */
  show(items: Item[]): Promise<unknown> {
    let output = ''
    for (const item of items) {
      const text = this.format(item)
      if (text !== undefined) output += `${text}\n`
      else this.leftOut += item.text.split('\n').length
    }
    return emit(output)
  }

  /** Says how many lines NDJSON had no place for, since this was last called. */
  reportLeftOut(): void {
    const count = this.leftOut
    const lines =
      count === 1 ? "line that is not one of debugprint's records" : "lines that are not debugprint's records"
    if (count) complain(`left out ${count} ${lines}`)
    this.leftOut = 0
  }
}
