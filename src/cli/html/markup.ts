// The HTML around a log.
import { builtin } from '../../platform/builtin.js'
import { escapeControls } from '../../render/escape.js'
import { PART_TYPE } from './payload.js'

function hashOf(source: string): string {
  return `'sha256-${builtin('crypto').createHash('sha256').update(source).digest('base64')}'`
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

export function partElement(base64: string): string {
  return `<script type="${PART_TYPE}">${base64}</script>\n`
}

export function pageEnd(script: string): string {
  return `<script>${script}</script>\n</body>\n</html>\n`
}
