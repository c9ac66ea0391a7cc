import { execFileSync, spawn } from 'node:child_process'
import { once } from 'node:events'
import {
  closeSync,
  createReadStream,
  existsSync,
  mkdirSync,
  mkdtempSync,
  openSync,
  readFileSync,
  rmSync,
} from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { parseArgs } from 'node:util'
import { WORKLOADS } from './workloads.js'

export const { values: flags, positionals: wanted } = parseArgs({
  allowPositionals: true,
  options: {
    rounds: { type: 'string', default: '5' },
    scale: { type: 'string', default: '1' },
    only: { type: 'string', default: '' },
    rows: { type: 'string', default: '' },
    write: { type: 'boolean' },
  },
})

export const folder = mkdtempSync(join(tmpdir(), 'debugprint-bench-'))
export const output = join(folder, 'output')
process.on('exit', () => rmSync(folder, { recursive: true, force: true }))

const LAST_RELEASE = fileURLToPath(new URL('../test/released/d2c698e.tgz', import.meta.url))

/** The folder of the last release, which is unpacked when it is first asked for. */
export function lastRelease() {
  const target = join(folder, 'release')
  if (!existsSync(target)) {
    mkdirSync(target)
    execFileSync('tar', ['-xzf', LAST_RELEASE, '-C', target, '--strip-components=1'])
  }
  return target
}

/** For runs of a few milliseconds: 21 rounds where the others have 5. */
export const MANY_ROUNDS = flags.rounds * 5 - 4

export const program = (name) =>
  fileURLToPath(new URL(`programs/${name}${name.endsWith('.cjs') ? '' : '.js'}`, import.meta.url))
export const scaled = (count) => Math.ceil((count * flags.scale) / 500) * 500

/** Runs Node in a process of its own, and returns the figures that it reports. Its stderr goes to `output`. */
export async function run(args, { env, pty, stdin, stdout = 'ignore', onStart } = {}) {
  const result = join(folder, 'result.json')
  rmSync(output, { force: true })
  const fd = openSync(output, 'a')
  const input = stdin ? openSync(stdin, 'r') : 'ignore'
  const options = { env: { PATH: process.env.PATH, DEBUG: 'bench', BENCH_RESULT: result, ...env } }
  const line = [process.execPath, ...args].map((arg) => `'${arg}'`).join(' ')
  const child = pty
    ? spawn('script', ['-qefc', `stty cols 200; ${line}`, '/dev/null'], { ...options, stdio: ['pipe', fd, fd] })
    : spawn(process.execPath, args, { ...options, stdio: [input, stdout === 'file' ? fd : stdout, fd] })
  onStart?.(child)
  const [code] = await once(child, 'close')
  closeSync(fd)
  if (stdin) closeSync(input)
  if (code !== 0) throw new Error(`${line} failed: ${readFileSync(output, 'utf8').slice(-2000)}`)
  return JSON.parse(readFileSync(result, 'utf8'))
}

/** How often `mark` is in a stream. */
export async function countIn(stream, mark) {
  let count = 0
  let carry = Buffer.alloc(0)
  for await (const chunk of stream) {
    const bytes = Buffer.concat([carry, chunk])
    for (let at = bytes.indexOf(mark); at >= 0; at = bytes.indexOf(mark, at + mark.length)) count++
    carry = bytes.subarray(bytes.length - mark.length + 1)
  }
  return count
}

export function expectCount(who, found, count) {
  if (found !== count) throw new Error(`${who} delivered ${found} of ${count} records`)
}

export async function checkOutput(who, mark, count) {
  expectCount(who, await countIn(createReadStream(output, { highWaterMark: 1 << 20 }), mark), count)
}

/** Runs one workload with one contender, and counts what arrived. */
export async function log(mode, contender, workload, { count = scaled(WORKLOADS[workload].count), ...options } = {}) {
  const figures = await run(['--expose-gc', program('log'), mode, contender, workload, output, count], options)
  await checkOutput(contender, contender === 'floor' ? '\n' : WORKLOADS[workload].mark, count)
  return figures
}

/**
 * The figures of each contender's fastest run. They take turns. A busy host only ever adds time, and for seconds on end,
 * so a median of a few runs would compare one contender's bad moment with another's good one.
 */
export async function compare(contenders, measure, rounds = Number(flags.rounds)) {
  const chosen = contenders.filter((contender) => new RegExp(flags.only).test(contender))
  const samples = new Map(chosen.map((contender) => [contender, []]))
  for (let round = 0; round < rounds; round++) {
    for (const contender of chosen) samples.get(contender).push(await measure(contender))
  }
  const time = (figures) => figures.wall ?? Object.values(figures)[0]
  const fastest = (runs) => runs.toSorted((a, b) => time(a) - time(b))[0]
  return Object.fromEntries([...samples].map(([contender, runs]) => [contender, fastest(runs)]))
}

/** The lowest figure among pino's set-ups. */
export function bestPino(results, key) {
  return Math.min(
    ...Object.entries(results).flatMap(([name, figures]) => (name.startsWith('pino') ? figures[key] : [])),
  )
}
