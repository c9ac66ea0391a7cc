import { timeStyle } from '../core/settings.js'
import type { Format } from '../node/transport-spec.js'
import { readEnvironment } from '../node/variables.js'
import { wantsColor } from '../platform/environment.js'
import type { DebugRecord } from '../record/record.js'
import { escapeControls } from '../render/escape.js'
import { terminalSafeJson } from '../render/json.js'
import { createRenderer } from '../render/line.js'
import { cleanText } from '../render/message.js'
import { MUTED } from '../render/value.js'
import type { Item } from './item.js'

/** Turns items into the command's output. */
export class View {
  /** Lines that NDJSON output had no place for. */
  leftOut = 0
  private readonly render: ((record: DebugRecord) => string) | undefined

  /** `labelled` puts the sending process before each line. */
  constructor(given: Format | undefined, labelled: boolean) {
    const { stdout } = process
    const format = given ?? (stdout.isTTY ? 'pretty' : 'plain')
    if (format === 'ndjson') return
    const settings = readEnvironment().options
    const useColors = wantsColor(settings.useColors, stdout.isTTY === true)
    let label = ''
    const render = createRenderer(format, {
      useColors,
      time: timeStyle(format === 'pretty' ? 'tty' : 'plain', settings),
      get width() {
        return format === 'pretty' && stdout.columns ? stdout.columns - label.length : undefined
      },
    })
    const withLabel = (record: DebugRecord): string => {
      label = `[${escapeControls(record.hostname)}:${record.pid}${record.threadId ? `.${record.threadId}` : ''}] `
      const lead = useColors ? `\x1b[38;5;${MUTED}m${label}\x1b[0m` : label
      return lead + render(record).split('\n').join(`\n${lead}`)
    }
    this.render = labelled ? withLabel : render
  }

  show(items: Item[]): string {
    let output = ''
    for (const { text, record } of items) {
      if (this.render) output += `${record ? this.render(record) : cleanText(text, false, '\t')}\n`
      // JSON allows a raw tab or carriage return between its tokens.
      else if (record)
        output += `${terminalSafeJson(text)
          .replace(/[\t\r]/g, ' ')
          .trimEnd()}\n`
      else this.leftOut++
    }
    return output
  }
}
