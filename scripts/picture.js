// Runs examples/requests.ts on a terminal, and draws what it shows as docs/pretty.svg. It follows the reader's colour scheme.
import { execFileSync } from 'node:child_process'
import { writeFileSync } from 'node:fs'

const COLUMNS = 84
const [CELL, ROW, PAD] = [8.43, 19, 14]
const COMMAND = "DEBUG='shop:*' tsx examples/requests.ts"

function rgb(number) {
  if (number > 231) return `rgb(${[0, 0, 0].fill(number * 10 - 2312)})`
  return `rgb(${[36, 6, 1].map((step) => [0, 95, 135, 175, 215, 255][Math.floor((number - 16) / step) % 6])})`
}

/** The style after one colour code. */
function styleAfter(style, code) {
  if (code === '0') return {}
  if (code === '1') return { ...style, bold: true }
  const color = code.includes(';') ? rgb(Number(code.split(';')[2])) : undefined
  return code.startsWith('48;') ? { ...style, background: color } : { ...style, color }
}

/** One line of terminal output as SVG. Each run of text has its own position, so that any font keeps the columns. */
function draw(line, row) {
  const top = PAD + row * ROW
  let [boxes, runs, column, style] = ['', '', 0, {}]
  line.split(/\x1b\[([\d;]*)m/).forEach((piece, at) => {
    if (at % 2) style = styleAfter(style, piece)
    if (at % 2 || !piece) return
    const [x, width] = [PAD + column * CELL, piece.length * CELL].map((length) => length.toFixed(1))
    const look = `${style.color ? ` fill="${style.color}"` : ''}${style.bold ? ' font-weight="bold"' : ''}`
    if (style.background)
      boxes += `<rect x="${x}" y="${top}" width="${width}" height="${ROW - 1}" fill="${style.background}"/>`
    runs += `<tspan x="${x}"${look}>${piece.replaceAll('&', '&amp;').replaceAll('<', '&lt;')}</tspan>`
    column += piece.length
  })
  return `${boxes}<text y="${top + 14}" xml:space="preserve">${runs}</text>`
}

const shown = execFileSync('script', ['-qec', `stty cols ${COLUMNS} -onlcr; ${COMMAND}`, '/dev/null'], {
  encoding: 'utf8',
  env: { PATH: `node_modules/.bin:${process.env.PATH}` },
})
// The stack names no folder of the machine that made the picture.
const lines = [`$ ${COMMAND}`, ...shown.replaceAll(`${process.cwd()}/`, '').trimEnd().split('\n')]
const [width, height] = [Math.round(COLUMNS * CELL + PAD * 2), lines.length * ROW + PAD * 2]

writeFileSync(
  'docs/pretty.svg',
  `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" font-family="DejaVu Sans Mono, Menlo, Consolas, monospace" font-size="14">
<style>#screen { fill: #fff; stroke: #d0d7de } text { fill: #1f2328; white-space: pre } @media (prefers-color-scheme: dark) { #screen { fill: #000 } text { fill: #e6edf3 } }</style>
<rect id="screen" width="100%" height="100%" rx="6"/>
${lines.map(draw).join('\n')}
</svg>
`,
)
