import { number } from './format.js'
import { bestPino } from './measure.js'
import { TITLES } from './sections/ndjson.js'

const LEFT = 130
const BAR_WIDTH = 480
const ROW = 19

/** Records a second for each workload, as an SVG. Each group has its own scale. */
export function chart(results, title) {
  const parts = []
  let y = 30
  for (const [workload, figures] of Object.entries(results)) {
    const walls = {
      debugprint: figures.debugprint.wall,
      'fastest pino': bestPino(figures, 'wall'),
      LogTape: figures.LogTape.wall,
      debug: figures.debug.wall,
    }
    const fastest = Math.min(...Object.values(walls))
    y += ROW + 6
    parts.push(`<text x="12" y="${y}" font-weight="bold">${TITLES[workload]}</text>`)
    for (const [name, wall] of Object.entries(walls)) {
      const width = Math.round((BAR_WIDTH * fastest) / wall)
      y += ROW
      parts.push(
        `<text x="${LEFT - 8}" y="${y}" text-anchor="end">${name}</text>`,
        `<rect x="${LEFT}" y="${y - 12}" width="${width}" height="15" fill="${name === 'debugprint' ? '#0072b2' : '#aab2ba'}"/>`,
        `<text x="${LEFT + width + 6}" y="${y}">${number(Number((1e9 / wall).toPrecision(3)))}</text>`,
      )
    }
  }
  return `<svg xmlns="http://www.w3.org/2000/svg" width="700" height="${y + 16}" font-family="sans-serif" font-size="13" fill="#1f2328">
<rect width="100%" height="100%" fill="#fff"/>
<text x="12" y="26" font-size="15">${title}</text>
${parts.join('\n')}
</svg>
`
}
