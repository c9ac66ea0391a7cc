// Sockets, modules, a rolling log, a slow reader and large documents.
import { once } from 'node:events'
import { createReadStream, mkdirSync, readdirSync, rmSync } from 'node:fs'
import { createServer } from 'node:net'
import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { number, table, times } from '../format.js'
import { checkOutput, compare, countIn, expectCount, folder, log, program, run, scaled } from '../measure.js'

async function overTcp(contender) {
  const count = scaled(500_000)
  const server = createServer().listen(0, '127.0.0.1')
  await once(server, 'listening')
  const received = once(server, 'connection').then(([socket]) => countIn(socket, '\n'))
  const figures = await run([program('log'), 'flood', contender, 'object', server.address().port, count], {
    env: { DEBUG_OVERFLOW: 'wait' },
  })
  expectCount(contender, await received, count)
  server.close()
  return figures
}

async function intoRollingLog(contender) {
  const count = scaled(500_000)
  const logs = join(folder, 'rolled')
  mkdirSync(logs)
  const figures = await run([program('rolling'), contender, logs, count])
  let found = 0
  for (const name of readdirSync(logs)) found += await countIn(createReadStream(join(logs, name)), '\n')
  expectCount(contender, found, count)
  rmSync(logs, { recursive: true })
  return figures
}

const ROLLERS = [
  'debugprint rolling',
  'pino-roll, worker',
  'pino-roll, worker, sync',
  'pino-roll, no worker, sync, 4 KiB',
]

export async function relays() {
  const results = {
    ...(await compare(['debugprint tcp', 'pino tcp', 'pino tcp, worker'], overTcp)),
    ...(await compare(['debugprint module', 'pino module'], (name) => log('flood', name, 'object'))),
    ...(await compare(ROLLERS, intoRollingLog)),
  }
  const rows = Object.entries(results).map(([name, { wall, cpu, memory }]) => [
    name,
    number(1e9 / wall),
    number(cpu),
    number(memory),
  ])
  return { text: table([['', 'records a second', 'CPU ns a record', 'peak MB'], ...rows]) }
}

/** About 50 MB a second: several times slower than the writer. */
async function* slowly(stream) {
  let unpaid = 0
  for await (const chunk of stream) {
    yield chunk
    unpaid += chunk.length
    if (unpaid < 1e6) continue
    unpaid = 0
    await sleep(15)
  }
}

export async function memory() {
  const measure = async (count) => {
    let received
    const onStart = (child) => {
      received = countIn(slowly(child.stdout), '\n')
    }
    const figures = await run([program('log'), 'flood', 'debugprint', 'object', 'stdout', count], {
      stdout: 'pipe',
      onStart,
    })
    expectCount('debugprint', await received, count)
    return [`${number(count)} records`, number(figures.memory)]
  }
  const idle = await run(['--import', program('at-exit'), '--eval', ''])
  return {
    text: table([
      ['', 'peak MB'],
      ['an idle Node process', number(idle.memory)],
      await measure(scaled(1e6)),
      await measure(scaled(1e7)),
    ]),
  }
}

export async function documents() {
  const rows = []
  for (const format of ['ndjson', 'plain']) {
    const results = await compare(['1500', '15000'], async (size) => {
      const figures = await run([program('document'), size, 20], { env: { DEBUG_TRANSPORT: `${format}:stderr` } })
      await checkOutput(format, 'document', 20)
      return figures
    })
    const [small, large] = Object.values(results)
    const cell = (figures) => `${number(figures?.wall, 1)} / ${number(figures?.memory)}`
    rows.push([format, cell(small), cell(large), times(large?.wall / small?.wall)])
  }
  return { text: table([['ms / peak MB', '1,500 rows', '15,000 rows', 'time grows'], ...rows]) }
}
