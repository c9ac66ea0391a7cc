import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { appendFileSync, readFileSync, renameSync, rmSync, statSync } from 'node:fs'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { number, table, times } from '../format.js'
import { checkOutput, compare, countIn, expectCount, folder, log, output, program, run, scaled } from '../measure.js'
import { request } from '../workloads.js'

const COMMANDS = {
  debugprint: fileURLToPath(new URL('../../dist/cli.js', import.meta.url)),
  'pino-pretty': fileURLToPath(new URL('../../node_modules/pino-pretty/bin.js', import.meta.url)),
}

async function read(name, file, count) {
  const figures = await run(['--import', program('at-exit'), COMMANDS[name]], { stdin: file, stdout: 'file' })
  await checkOutput(name, 'incoming', count)
  return figures
}

async function showing() {
  const [small, large] = [join(folder, 'small.log'), join(folder, 'large.log')]
  const count = scaled(470_000)
  await log('flood', 'debugprint', 'object', { count })
  renameSync(output, small)
  const bytes = readFileSync(small)
  for (let copy = 0; copy < 10; copy++) appendFileSync(large, bytes)

  const results = await compare(Object.keys(COMMANDS), (name) => read(name, small, count))
  const tenfold = await read('debugprint', large, count * 10)
  rmSync(large)
  const row = (name, copies, figures) => [
    name,
    number((bytes.length * copies) / 1e6),
    number(figures?.wall / 1000, 1),
    number(figures?.memory),
  ]
  return table([
    ['', 'file, MB', 'seconds', 'peak MB'],
    row('debugprint', 1, results.debugprint),
    row('debugprint', 10, tenfold),
    row('pino-pretty', 1, results['pino-pretty']),
    ['**speed against pino-pretty**', '', times(results['pino-pretty']?.wall / results.debugprint?.wall), ''],
  ])
}

const REQUESTS = 20_000
const RARE_EVERY = 5000
const NAMESPACES = ['shop:http', 'shop:db', 'shop:cart']

/** A service's log, in which a request has few records and one namespace is rare. Returns how many each search finds. */
function writeServiceLog(file, count) {
  const found = { where: 0, filter: 0 }
  let text = ''
  for (let n = 0; n < count; n++) {
    const namespace = n % RARE_EVERY === 7 ? 'shop:mail' : NAMESPACES[n % NAMESPACES.length]
    const context = { requestId: `r${(n + 777) % REQUESTS}` }
    const head = { level: 20, time: Date.UTC(2025, 11, 21) + n, pid: 4242, hostname: 'ci-7', namespace, diff: n % 4 }
    text += `${JSON.stringify({ ...head, context, value: request(n) })}\n`
    if (context.requestId === 'r777') found.where++
    if (namespace === 'shop:mail') found.filter++
    if (n % 1000 === 0 || n === count - 1) {
      appendFileSync(file, text)
      text = ''
    }
  }
  return found
}

const debugprint = (...flags) => [process.execPath, COMMANDS.debugprint, '--format', 'ndjson', ...flags]
const SEARCHES = {
  where: {
    title: '`--where context.requestId=r777`',
    debugprint: debugprint('--where', 'context.requestId=r777'),
    jq: ['jq', '-c', 'select(.context.requestId == "r777")'],
    grep: ['grep', '-F', '"requestId":"r777"'],
  },
  filter: {
    title: '`--filter shop:mail`',
    debugprint: debugprint('--filter', 'shop:mail'),
    jq: ['jq', '-c', 'select(.namespace == "shop:mail")'],
    grep: ['grep', '-F', '"namespace":"shop:mail"'],
  },
}
const SEARCHERS = ['debugprint', 'jq', 'grep']

/** The time of the whole command, from its start to its end. */
async function search(name, [command, ...args], file, expected) {
  const startedAt = performance.now()
  const child = spawn(command, [...args, file], {
    env: { PATH: process.env.PATH },
    stdio: ['ignore', 'pipe', 'inherit'],
  })
  const [count] = await Promise.all([countIn(child.stdout, '"level"'), once(child, 'close')])
  expectCount(name, count, expected)
  return { wall: performance.now() - startedAt }
}

async function searching() {
  const file = join(folder, 'service.log')
  const found = writeServiceLog(file, scaled(415_000))
  const rows = [
    [`seconds to search ${number(statSync(file).size / 1e6)} MB`, 'debugprint', 'jq', 'grep -F', 'speed against jq'],
  ]
  for (const [kind, commands] of Object.entries(SEARCHES)) {
    const results = await compare(SEARCHERS, (name) => search(name, commands[name], file, found[kind]))
    const seconds = SEARCHERS.map((name) => number(results[name]?.wall / 1000, 2))
    rows.push([commands.title, ...seconds, times(results.jq?.wall / results.debugprint?.wall)])
  }
  rmSync(file)
  return table(rows)
}

const FILE_COUNTS = [30, 3000]

/** The same records, dealt out in turn to few files and to many. */
async function merging() {
  const count = scaled(300_000)
  const rows = [[`merging ${number(count)} records`, 'seconds']]
  for (const fileCount of FILE_COUNTS) {
    const files = Array.from({ length: fileCount }, (_, pid) => join(folder, `worker-${pid}.log`))
    files.forEach((file, pid) => {
      let text = ''
      for (let n = pid; n < count; n += fileCount) {
        const head = { level: 20, time: Date.UTC(2025, 11, 21) + n, pid, hostname: 'ci-7', namespace: 'shop', diff: 0 }
        text += `${JSON.stringify({ ...head, msg: `line ${n}` })}\n`
      }
      appendFileSync(file, text)
    })
    const results = await compare(['debugprint'], (name) =>
      search(name, debugprint(...files.slice(1)), files[0], count),
    )
    rows.push([`from ${number(fileCount)} files`, number(results.debugprint?.wall / 1000, 1)])
    for (const file of files) rmSync(file)
  }
  return table(rows)
}

export default async function command() {
  return { text: `${await showing()}\n\n${await searching()}\n\n${await merging()}` }
}
