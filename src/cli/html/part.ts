// Packs items into the parts that payload.ts describes.
import { gzipSync } from 'node:zlib'
import type { Item } from '../item.js'
import type { Heading } from './payload.js'

// Within a JSON string these quotes would be escaped, so only a real tag matches.
const ERROR_TAG = /[{,]\s*"\$js":\s*"Error"/
// An error that is only text, as compat's records hold one.
const STACK_FRAME = /\n +at .{1,500}:\d+:\d+/
// The first line of Node's report of an uncaught error.
const ERROR_TITLE = /^(Uncaught )?\w{0,60}Error( \[\w+])?: /
// Logs repeat themselves so much that a higher level takes longer and saves little.
const GZIP_LEVEL = 3

export function headingOf({ text, record, time, label }: Item): Heading {
  const size = Buffer.byteLength(text)
  if (!record) return { size, time: Number.isFinite(time) ? time : null, failed: ERROR_TITLE.test(text) || undefined }
  const { namespace, hostname, pid, threadId, msg = '', error, dropped, span, duration } = record
  const service = label ? `${label.trimEnd().replace(/[|:]$/, '').trimEnd()} ` : ''
  return {
    size,
    time,
    namespace,
    source: `${service}${hostname}:${pid}${threadId ? `.${threadId}` : ''}`,
    failed: error !== undefined || ERROR_TAG.test(text) || STACK_FRAME.test(msg) || undefined,
    loss: dropped !== undefined || undefined,
    span: span && { id: span.id, name: span.name },
    duration,
  }
}

export function packPart(items: Item[]): string {
  // Each line is encoded alone: halves of a surrogate pair in two lines must not meet, or the sizes would be wrong.
  const pieces = [`${JSON.stringify(items.map(headingOf))}\n`, ...items.map((item) => item.text)]
  return gzipSync(Buffer.concat(pieces.map((piece) => Buffer.from(piece))), { level: GZIP_LEVEL }).toString('base64')
}
