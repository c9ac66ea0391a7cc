import { appendFileSync, readFileSync, renameSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { number, table, times } from '../format.js'
import { checkOutput, compare, folder, log, output, program, run, scaled } from '../measure.js'

const COMMANDS = {
  debugprint: fileURLToPath(new URL('../../dist/cli.js', import.meta.url)),
  'pino-pretty': fileURLToPath(new URL('../../node_modules/pino-pretty/bin.js', import.meta.url)),
}

async function read(name, file, count) {
  const figures = await run(['--import', program('at-exit'), COMMANDS[name]], { stdin: file, stdout: 'file' })
  await checkOutput(name, 'incoming', count)
  return figures
}

export default async function command() {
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
  const text = table([
    ['', 'file, MB', 'seconds', 'peak MB'],
    row('debugprint', 1, results.debugprint),
    row('debugprint', 10, tenfold),
    row('pino-pretty', 1, results['pino-pretty']),
    ['**speed against pino-pretty**', '', times(results['pino-pretty']?.wall / results.debugprint?.wall), ''],
  ])
  return { text }
}
