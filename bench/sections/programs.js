// Whole programs on the values and with the settings that services have, against pino, debug and the last release.
import { createReadStream, rmSync } from 'node:fs'
import { number, table, times } from '../format.js'
import {
  bestPino,
  checkOutput,
  compare,
  countIn,
  flags,
  lastRelease,
  MANY_ROUNDS,
  output,
  program,
  run,
  scaled,
} from '../measure.js'
import { SECRETS } from '../method.cjs'
import { WORKLOADS } from '../workloads.js'

const TO_FILE = { DEBUG_TRANSPORT: `ndjson:${output}` }
const HISTORY_ONLY = 'history alone, redaction'

/** debugprint's variables for each setting. programs/whole.cjs gives pino the nearest that it has. */
const VARIABLES = {
  none: TO_FILE,
  redaction: { ...TO_FILE, DEBUG_REDACT: SECRETS },
  context: TO_FILE,
  history: { ...TO_FILE, DEBUG_HISTORY: '*' },
  'two transports': { DEBUG_TRANSPORT: `ndjson:${output},ndjson:${output}.2` },
  plain: {},
  [HISTORY_ONLY]: { ...TO_FILE, DEBUG: '', DEBUG_HISTORY: '*', DEBUG_REDACT: SECRETS },
}

export const SETTINGS = ['none', 'redaction', 'context', 'history', 'two transports']
export const KINDS = {
  printf: 'text',
  object: 'flat object',
  nested: 'nested object',
  instance: 'instance with a date',
  error: 'error with a stack',
  inline: 'text with `%o`',
  array: 'array of 50',
}
const PINO = ['pino sync', 'pino sync, 4 KiB']
/** Runs up to this length take milliseconds, and need more rounds for a steady figure. */
const SHORT_RUN = 3000
/** An array has this many rows, so a run has as many times fewer. */
const ROWS = 50

/** Runs one program, and counts what arrived. */
export async function runProgram(contender, workload, setting, count) {
  const name = contender === 'release' ? lastRelease() : contender
  rmSync(`${output}.2`, { force: true })
  const figures = await run([program('whole.cjs'), name, workload, setting, output, count], { env: VARIABLES[setting] })
  const { mark } = WORKLOADS[workload]
  if (setting !== HISTORY_ONLY || contender.startsWith('pino')) await checkOutput(contender, mark, count)
  else if (!(await countIn(createReadStream(output), `${count - 1}${mark}`)))
    throw new Error(`${contender} lost the last request`)
  return figures
}

/** The table of kinds and settings. `cell` makes a cell's text from the figures of the `contenders`. */
export async function kindsTable(title, contenders, records, cell, rounds) {
  const rows = []
  for (const [kind, name] of Object.entries(KINDS)) {
    const count = scaled(kind === 'array' ? records / ROWS : records)
    const cells = []
    for (const setting of SETTINGS)
      cells.push(cell(await compare(contenders, (who) => runProgram(who, kind, setting, count), rounds), count))
    rows.push([name, ...cells])
  }
  return table([[title, ...SETTINGS], ...rows])
}

export async function kinds() {
  const cell = (results, count) => {
    const wall = results.debugprint?.wall
    return [
      number((wall * 1000) / count, 1),
      times(bestPino(results, 'wall') / wall),
      times(results.release?.wall / wall),
    ].join(' / ')
  }
  return {
    text: await kindsTable(
      'µs a record / against pino / against the last release',
      ['debugprint', 'release', ...PINO],
      100_000,
      cell,
    ),
  }
}

const WORK = [
  ['requests into the history, redacted', 'request', HISTORY_ONLY, 40_000],
  ['flat objects, redacted', 'object', 'redaction', 200_000],
  ['nested objects, redacted', 'nested', 'redaction', 200_000],
  ['flat objects, to a file and the history', 'object', 'history', 200_000],
  ['nested objects, to a file and the history', 'nested', 'history', 200_000],
  ['instances with a date', 'instance', 'none', 200_000],
  ['errors with a stack', 'error', 'none', 200_000],
  ["of `'got %o'`", 'inline', 'none', 100_000],
  ['flat objects', 'object', 'none', 200_000],
  ['texts', 'text', 'none', 200_000],
  ['texts with `%d` and `%s`', 'printf', 'none', 200_000],
  ['arrays of 50', 'array', 'none', 5000],
  ['flat objects', 'object', 'none', 3000],
  ['instances, redacted', 'instance', 'redaction', 3000],
  ['flat objects as plain text', 'object', 'plain', 100_000],
  ['instances as plain text', 'instance', 'plain', 100_000],
  ['errors as plain text', 'error', 'plain', 100_000],
  ['instances as plain text', 'instance', 'plain', 1000],
]

export async function work() {
  const rows = []
  for (const [what, workload, setting, length] of WORK) {
    const title = `${number(length)} ${what}`
    if (!new RegExp(flags.rows).test(title)) continue
    const peers = setting === 'plain' ? ['debug'] : PINO
    const measure = (who) => runProgram(who, workload, setting, scaled(length))
    const results = await compare(
      ['debugprint', 'release', ...peers],
      measure,
      length <= SHORT_RUN ? MANY_ROUNDS : undefined,
    )
    const { debugprint: ours, release } = results
    const peer = results.debug?.wall ?? bestPino(results, 'wall')
    rows.push([
      title,
      ...[ours?.wall, peer].map((ms) => number(ms)),
      `${times(peer / ours?.wall)} ${setting === 'plain' ? 'debug' : 'pino'}`,
      times(release?.wall / ours?.wall),
      `${number(ours?.memory)} / ${number(release?.memory)}`,
    ])
  }
  const head = ['', 'ms', 'peer, ms', 'speed', 'against the last release', 'peak MB, now / then']
  return { text: table([head, ...rows]) }
}
