// Packs items into the parts that payload.ts describes.
import { gzipSync } from 'node:zlib'
import type { DebugRecord } from '../../record/record.js'
import { isError } from '../is-error.js'
import type { Item } from '../item.js'
import type { Heading } from './payload.js'

// Logs repeat themselves so much that a higher level takes longer and saves little.
const GZIP_LEVEL = 3

/** What the page gets of an item. The line of another logger is read here, so the page needs no parser for it. */
export function packedText({ text, record, foreign }: Item): string {
  return foreign ? JSON.stringify(record) : text
}

/** The service, process and thread, as far as the line tells them. */
function sourceOf({ hostname, pid, threadId }: DebugRecord, label = ''): string | undefined {
  const service = label.trimEnd().replace(/[|:]$/, '').trimEnd()
  const process = hostname || pid ? `${hostname}:${pid}${threadId ? `.${threadId}` : ''}` : ''
  return `${service} ${process}`.trim() || undefined
}

export function headingOf(item: Item, text = packedText(item)): Heading {
  const { record, time, label, foreign } = item
  const size = Buffer.byteLength(text)
  const failed = isError(item) || undefined
  if (!record) return { size, time: Number.isFinite(time) ? time : null, failed }
  const { namespace, dropped, span, duration, history } = record
  return {
    size,
    time,
    namespace,
    source: sourceOf(record, label),
    foreign,
    failed,
    loss: dropped !== undefined || undefined,
    history: history === true || undefined,
    span: span && { id: span.id, parent: span.parent, name: span.name },
    duration,
  }
}

export function packPart(items: Item[]): string {
  const texts = items.map(packedText)
  const headings = items.map((item, at) => headingOf(item, texts[at]))
  // Each line is encoded alone: halves of a surrogate pair in two lines must not meet, or the sizes would be wrong.
  const pieces = [`${JSON.stringify(headings)}\n`, ...texts].map((piece) => Buffer.from(piece))
  return gzipSync(Buffer.concat(pieces), { level: GZIP_LEVEL }).toString('base64')
}
