// What a single call costs: switched off, as text, written through, and at its worst.
import { number, table, times } from '../format.js'
import { compare, log, MANY_ROUNDS, program, run, scaled } from '../measure.js'
import { PINO } from './ndjson.js'

export async function off() {
  const contenders = [
    'empty function',
    'debugprint',
    'debugprint/compat',
    'debugprint/lite',
    'debug',
    'obug',
    'neo-debug',
  ]
  const results = await compare(contenders, (name) =>
    run([program('off'), name, scaled(1e8)], { env: { DEBUG: 'other:*' } }),
  )
  const rows = Object.entries(results).map(([name, { wall }]) => [
    name,
    number(wall, 2),
    times(wall / results.debugprint?.wall),
  ])
  return { text: table([['', 'ns a call', 'against debugprint'], ...rows]) }
}

export async function startup() {
  const contenders = ['debugprint', 'debugprint/compat', 'debugprint/lite', 'debug', 'obug']
  const rows = []
  for (const how of ['require', 'import']) {
    const measure = (name) => run([program('startup.cjs'), name, how], { env: { DEBUG: '' } })
    // obug is an ES module only.
    const results = await compare(how === 'import' ? contenders : contenders.slice(0, -1), measure, MANY_ROUNDS)
    rows.push([`\`${how}\``, ...contenders.map((name) => number(results[name]?.wall, 1))])
  }
  return { text: table([['ms', ...contenders], ...rows]) }
}

async function againstDebug(title, ours, measure) {
  const results = await compare([ours, 'debug'], measure)
  return [
    title,
    number(results[ours]?.wall),
    number(results.debug?.wall),
    times(results.debug?.wall / results[ours]?.wall),
  ]
}

const HEAD = ['ns a record', 'debugprint', 'debug', 'speed']
const TEXT_WORKLOADS = {
  text: 'short text',
  object: 'flat object',
  appended: 'text and object',
  instance: 'instance with a date',
}

export async function text() {
  const rows = []
  for (const [format, env] of [['plain'], ['pretty', { DEBUG_COLORS: '1' }]]) {
    for (const [workload, title] of Object.entries(TEXT_WORKLOADS)) {
      const measure = (name) => log('flood', name, workload, { env, count: scaled(100_000) })
      rows.push(await againstDebug(`${format}${env ? ' in colour' : ''}, ${title}`, `debugprint ${format}`, measure))
    }
  }
  return { text: table([HEAD, ...rows]) }
}

export async function quiet() {
  const rows = []
  for (const [format, pty] of [['plain'], ['pretty', true]]) {
    for (const workload of ['text', 'object']) {
      const measure = (name) => log('quiet', name, workload, { pty, count: scaled(4000) })
      rows.push(
        await againstDebug(
          `to a ${pty ? 'pty' : 'file'}, ${TEXT_WORKLOADS[workload]}`,
          `debugprint ${format}`,
          measure,
        ),
      )
    }
  }
  return { text: table([HEAD, ...rows]) }
}

export async function latency() {
  const results = await compare(['debugprint', ...PINO], (name) => log('latency', name, 'object'))
  const rows = Object.entries(results).map(([name, { median, tail, worst }]) => [
    name,
    ...[median, tail, worst].map((ns) => number(ns / 1000, 1)),
  ])
  return { text: table([['µs a call', 'median', '99.9th percentile', 'worst'], ...rows]) }
}
