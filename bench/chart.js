import { number } from './format.js'
import { bestPino } from './measure.js'

const [WIDTH, HEIGHT] = [720, 380]
const PLOT = { left: 60, right: 570, top: 44, bottom: 330 }
const LABEL_HEIGHT = 15
const MICROSECOND_TICKS = [0.2, 0.5, 1, 2, 5, 10, 20, 50, 100, 200, 500]

/** Ours are solid, and each has the colour of the peer that writes the same kind of line. */
const SERIES = [
  { name: 'debugprint, plain', color: '#d55e00', ms: (figures) => figures['debugprint plain'].wall },
  { name: 'debug', color: '#d55e00', dashed: true, ms: (figures) => figures.debug.wall },
  { name: 'debugprint, NDJSON', color: '#0072b2', ms: (figures) => figures['debugprint ndjson'].wall },
  { name: 'fastest pino', color: '#0072b2', dashed: true, ms: (figures) => bestPino(figures, 'wall') },
]

/** Places numbers between two pixel positions, by their logarithm. */
function logScale(values, from, to) {
  const [least, most] = [Math.min(...values), Math.max(...values)]
  return (value) => Math.round(from + ((to - from) * Math.log(value / least)) / Math.log(most / least))
}

/** The cost of a record against the length of the run, as an SVG. `results` are those of the section `lengths`. */
export function chart(results, title) {
  const counts = Object.keys(results).map(Number)
  const lines = SERIES.map((series) => ({
    ...series,
    costs: counts.map((count) => (series.ms(results[count]) * 1000) / count),
  }))
  const costs = lines.flatMap((line) => line.costs)
  const ticks = MICROSECOND_TICKS.filter(
    (_, at) =>
      (MICROSECOND_TICKS[at + 1] ?? Infinity) > Math.min(...costs) &&
      (MICROSECOND_TICKS[at - 1] ?? 0) < Math.max(...costs),
  )
  const x = logScale(counts, PLOT.left, PLOT.right)
  const y = logScale([...ticks, ...costs], PLOT.bottom, PLOT.top)

  const parts = [
    ...ticks.map(
      (tick) =>
        `<path d="M${PLOT.left} ${y(tick)}H${PLOT.right}" stroke="#e1e4e8"/><text x="${PLOT.left - 8}" y="${y(tick) + 4}" text-anchor="end">${tick} µs</text>`,
    ),
    ...counts.map(
      (count) => `<text x="${x(count)}" y="${PLOT.bottom + 20}" text-anchor="middle">${number(count)}</text>`,
    ),
    `<text x="${(PLOT.left + PLOT.right) / 2}" y="${PLOT.bottom + 40}" text-anchor="middle">records in the run</text>`,
  ]
  let labelY = 0
  for (const { name, color, dashed, costs } of lines.sort((a, b) => b.costs.at(-1) - a.costs.at(-1))) {
    labelY = Math.max(labelY + LABEL_HEIGHT, y(costs.at(-1)) + 4)
    const points = costs.map((cost, at) => `${x(counts[at])},${y(cost)}`).join(' ')
    parts.push(
      `<polyline points="${points}" fill="none" stroke="${color}" stroke-width="2"${dashed ? ' stroke-dasharray="5 4"' : ''}/>`,
      `<text x="${PLOT.right + 8}" y="${labelY}" fill="${color}">${name}</text>`,
    )
  }
  return `<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${HEIGHT}" font-family="sans-serif" font-size="13" fill="#1f2328">
<rect width="100%" height="100%" fill="#fff"/>
<text x="12" y="24" font-size="15">${title}</text>
${parts.join('\n')}
</svg>
`
}
