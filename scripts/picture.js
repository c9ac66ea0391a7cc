// Runs examples/values.ts on a terminal, and draws what it shows as docs/pretty.svg. It follows the reader's colour scheme.
import { execFileSync } from 'node:child_process'
import { writeFileSync } from 'node:fs'

const COLUMNS = 84
const [CELL, ROW, PAD] = [8.4, 19, 14]
const COMMAND = "DEBUG='shop:*' tsx examples/values.ts"

function rgb(number) {
  if (number > 231) return `rgb(${[0, 0, 0].fill(number * 10 - 2312)})`
  return `rgb(${[36, 6, 1].map((step) => [0, 95, 135, 175, 215, 255][Math.floor((number - 16) / step) % 6])})`
}

/** One line of terminal output as the spans of an SVG text. */
function spans(line) {
  let color
  let bold = false
  return line
    .split(/\x1b\[([\d;]*)m/)
    .map((piece, at) => {
      if (at % 2 === 0) {
        const text = piece.replaceAll('&', '&amp;').replaceAll('<', '&lt;')
        return text && `<tspan${color ? ` fill="${color}"` : ''}${bold ? ' font-weight="bold"' : ''}>${text}</tspan>`
      }
      if (piece === '1' || piece === '0') bold = piece === '1'
      if (piece !== '1') color = piece.startsWith('38;5;') && rgb(Number(piece.slice(5)))
      return ''
    })
    .join('')
}

const shown = execFileSync('script', ['-qec', `stty cols ${COLUMNS} -onlcr; ${COMMAND}`, '/dev/null'], {
  encoding: 'utf8',
  env: { PATH: `node_modules/.bin:${process.env.PATH}` },
})
const lines = [`$ ${COMMAND}`, ...shown.trimEnd().split('\n')]
const [width, height] = [Math.round(COLUMNS * CELL + PAD * 2), lines.length * ROW + PAD * 2]

writeFileSync(
  'docs/pretty.svg',
  `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" font-family="DejaVu Sans Mono, Menlo, Consolas, monospace" font-size="14">
<style>rect { fill: #fff; stroke: #d0d7de } text { fill: #1f2328; white-space: pre } @media (prefers-color-scheme: dark) { rect { fill: #000 } text { fill: #e6edf3 } }</style>
<rect width="100%" height="100%" rx="6"/>
${lines.map((line, at) => `<text x="${PAD}" y="${PAD + 14 + at * ROW}" xml:space="preserve">${spans(line)}</text>`).join('\n')}
</svg>
`,
)
