import { isRecord } from '../../record/is-record.js'
import { createRenderer } from '../../render/line.js'
import { INNER_NEWLINE } from '../../sink/outlets/consumer.js'

const render = createRenderer('plain', {})

function parse(line: string): unknown {
  try {
    return JSON.parse(line)
  } catch {
    return undefined
  }
}

/**
 * A line in the plain format. `rolling:` sends finished text, so that the program's display options apply.
 * A record that comes as JSON is rendered here, and other JSON, such as pino's own, stays as it is.
 */
export function plainTextOf(line: string): string {
  const json = line[0] === '{' ? parse(line) : undefined
  return isRecord(json) ? render(json) : line.replaceAll(INNER_NEWLINE, '\n')
}
