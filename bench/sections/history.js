// What the history and attach cost.
import { readFileSync } from 'node:fs'
import { number, table, times } from '../format.js'
import { compare, expectCount, folder, log, output, program, run, scaled } from '../measure.js'
import { WORKLOADS } from '../workloads.js'

const IDLE_MS = 3000
/** More than fit. */
const RECORDS_PER_MEBIBYTE = 8000
const TITLES = { text: 'short text', object: 'flat object', array: 'array of 50 objects' }

async function intoHistory(workload, count) {
  const env = { DEBUG: '', DEBUG_HISTORY: 'bench' }
  const figures = await run(['--expose-gc', program('history'), 'flood', workload, count], { env })
  const [, kept, overwritten] = /history: (\d+) \D+(\d+)/.exec(readFileSync(output, 'utf8'))
  expectCount('the history', Number(kept) + Number(overwritten), count)
  return figures
}

async function calls() {
  const rows = []
  for (const [workload, title] of Object.entries(TITLES)) {
    const count = scaled(WORKLOADS[workload].count)
    const { history, ndjson } = await compare(['history', 'ndjson'], (name) =>
      name === 'history' ? intoHistory(workload, count) : log('flood', 'debugprint', workload, { count }),
    )
    rows.push([title, number(history?.wall), number(ndjson?.wall), times(history?.wall / ndjson?.wall)])
  }
  return table([['ns a call', 'into the history', 'NDJSON, in a flood', 'ratio'], ...rows])
}

async function memory() {
  const rows = []
  for (const count of [scaled(1e6), scaled(1e7)]) {
    rows.push([`${number(count)} calls`, number((await intoHistory('object', count)).memory)])
  }
  return table([['into the history', 'peak MB'], ...rows])
}

/** Runs a mode of the program on a history that is more than full of requests. */
function inFullHistory(mebibytes, mode, ...args) {
  const env = { DEBUG: '', DEBUG_HISTORY: 'bench', DEBUG_HISTORY_SIZE: `${mebibytes}m` }
  return run([program('history'), mode, mebibytes * RECORDS_PER_MEBIBYTE, ...args], { env })
}

async function dumps() {
  const rows = []
  for (const size of [4, 64]) {
    const { service, requestId, everything } = await compare(['service', 'requestId', 'everything'], (name) =>
      name === 'everything' ? inFullHistory(size, name) : inFullHistory(size, 'requests', name),
    )
    rows.push([
      `${size} MiB`,
      number(service?.median, 2),
      number(requestId?.median, 2),
      number(service?.first, 1),
      number(everything?.wall),
      number(everything?.memory - everything?.before),
    ])
  }
  const orders = ['`dump({ service, requestId })`, ms', '`dump({ requestId, service })`, ms']
  return table([['a full history', ...orders, "the process's first, ms", '`dump()`, ms', 'MB more for it'], ...rows])
}

async function attach() {
  const settings = { 'no variable': {}, '`DEBUG_ATTACH=1`, no viewer': { DEBUG_ATTACH: '1' } }
  const results = await compare(Object.keys(settings), async (name) => {
    const env = { DEBUG: '', TMPDIR: folder, ...settings[name] }
    const startup = await run([program('startup.cjs'), 'debugprint', 'require'], { env })
    const off = await run([program('off'), 'debugprint', scaled(1e8)], { env })
    const idle = await run([program('history'), 'idle', IDLE_MS], { env })
    return { startup: startup.wall, off: off.wall, cpu: idle.cpu, memory: idle.memory }
  })
  const rows = Object.entries(results).map(([name, { startup, off, cpu, memory }]) => [
    name,
    number(startup, 1),
    number(off, 2),
    number(cpu, 1),
    number(memory),
  ])
  return table([['', 'ms to load', 'ns a switched-off call', `CPU ms in ${IDLE_MS / 1000} idle s`, 'peak MB'], ...rows])
}

export default async function history() {
  return { text: [await calls(), await memory(), await dumps(), await attach()].join('\n\n') }
}
