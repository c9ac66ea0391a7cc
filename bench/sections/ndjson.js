import { number, table, times } from '../format.js'
import { bestPino, compare, log } from '../measure.js'
import { PINO_BUFFERS } from '../method.cjs'

export const PINO = [...Object.keys(PINO_BUFFERS), 'pino async', 'pino worker']
const TITLES = {
  text: 'short text',
  printf: 'printf text',
  object: 'flat object',
  array: '50 objects',
  mixed: 'mixed shapes',
}
const CONTENDERS = ['debugprint', ...PINO, 'LogTape', 'debug', 'obug', 'neo-debug', 'floor']

export default async function ndjson() {
  const results = {}
  for (const workload of Object.keys(TITLES)) {
    const contenders = CONTENDERS.filter((name) => name !== 'floor' || workload === 'object')
    results[workload] = await compare(contenders, (contender) => log('flood', contender, workload))
  }
  const all = Object.values(results)
  const cell = (figures) =>
    figures ? `${number(figures.wall)} / ${number(figures.cpu)} / ${number(figures.memory)}` : ''
  const ratio = (title, theirs, key) => [
    `**${title}**`,
    ...all.map((one) => times(theirs(one) / one.debugprint?.[key])),
  ]
  const text = table([
    ['wall ns / CPU ns / peak MB', ...Object.values(TITLES)],
    ...Object.keys(results.object).map((name) => [name, ...all.map((one) => cell(one[name]))]),
    ratio('speed against the fastest pino', (one) => bestPino(one, 'wall'), 'wall'),
    ratio('CPU of the thriftiest pino against ours', (one) => bestPino(one, 'cpu'), 'cpu'),
    ratio('speed against debug', (one) => one.debug?.wall, 'wall'),
  ])
  return { text }
}
