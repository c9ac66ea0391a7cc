import type { OpenSpans, SpanInProgress } from '../../node/attach/protocol.js'
import { humanize } from '../../render/duration.js'
import { escapeControls } from '../../render/escape.js'
import { FLAT, show } from '../../render/value.js'

const INDENT = '  '
const NONE_OPEN = 'No span is open. A span only counts while its logger is on, as by DEBUG or DEBUG_HISTORY.\n'

/** The spans that are open, each under the one that it runs within. Empty if the main thread could not tell. */
export function formatSpans({ spans }: { spans?: OpenSpans }): string {
  if (!spans) return ''
  const { oldest, count } = spans
  if (count === 0) return NONE_OPEN
  const tree = (span: SpanInProgress, indent: string): string => {
    const context = span.context ? ` ${show(span.context, FLAT)}` : ''
    const line = `${indent}${escapeControls(`${span.namespace} ▸ ${span.name}`)}, for ${humanize(span.age)}${context}\n`
    const children = oldest.filter(({ parent }) => parent === span.id)
    return line + children.map((child) => tree(child, indent + INDENT)).join('')
  }
  const tops = oldest.filter(({ parent }) => !oldest.some(({ id }) => id === parent))
  const order = count > oldest.length ? `; these are the oldest ${oldest.length}` : ', oldest first'
  const title = count === 1 ? '1 span is open' : `${count} spans are open${order}`
  return `${title}:\n${tops.map((span) => tree(span, INDENT.repeat(2))).join('')}`
}
