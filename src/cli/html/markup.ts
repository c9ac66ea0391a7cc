// The HTML around a log. Logged text enters it only as JSON without a `<`, which nothing can end early.
import { createHash } from 'node:crypto'
import { escapeControls } from '../../render/escape.js'
import { terminalSafeJson } from '../../render/json.js'
import type { Item } from '../item.js'
import { PAYLOAD_TYPE, type PayloadLine } from './payload.js'

// Within a JSON string these quotes would be escaped, so only a real tag matches.
const ERROR_TAG = /[{,]\s*"\$js":\s*"Error"/
// An error that is only text, as compat's records hold one.
const STACK_FRAME = /\n\s+at .{1,500}:\d+:\d+/
// The first line of Node's report of an uncaught error.
const ERROR_TITLE = /^(Uncaught )?\w{0,60}Error( \[\w+])?: /

function hasFailed({ text, record }: Item): boolean {
  if (!record) return ERROR_TITLE.test(text)
  return record.error !== undefined || ERROR_TAG.test(text) || STACK_FRAME.test(record.msg ?? '')
}

/** An item as the JSON of a `PayloadLine`. A record's JSON is used as it was read, however deep it is. */
export function payloadLine(item: Item): string {
  const { text, record, time } = item
  const remarks: PayloadLine = { failed: hasFailed(item) || undefined }
  if (!record) return JSON.stringify({ text, time, ...remarks })
  const members = JSON.stringify(remarks).slice(1, -1)
  return `{${members}${members && ','}"record":${text}}`
}

export function payloadElement(lines: string[]): string {
  const json = terminalSafeJson(lines.join(',\n')).replaceAll('<', '\\u003c')
  return `<script type="${PAYLOAD_TYPE}">[\n${json}\n]</script>\n`
}

function hashOf(source: string): string {
  return `'sha256-${createHash('sha256').update(source).digest('base64')}'`
}

/** All that comes before the log. The policy allows this script and this style, and no request of any kind. */
export function pageStart(title: string, script: string, style: string): string {
  const policy = [
    "default-src 'none'",
    `script-src ${hashOf(script)}`,
    `style-src ${hashOf(style)}`,
    // For the empty icon, without which a browser asks the server for one.
    'img-src data:',
    "base-uri 'none'",
    "form-action 'none'",
    "require-trusted-types-for 'script'",
  ]
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy.join('; ')}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${escapeControls(title).replaceAll('&', '&amp;').replaceAll('<', '&lt;')}</title>
<link rel="icon" href="data:,">
<style>${style}</style>
</head>
<body>
<p class="notice">Loading the log. If this stays, the file is incomplete or its script was blocked: download it again, and open it from the disk.</p>
`
}

export function pageEnd(script: string): string {
  return `<script>${script}</script>\n</body>\n</html>\n`
}
