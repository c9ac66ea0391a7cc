// The rolling transport in real programs. Its rules for files are in test/unit/contract/rolling.
import { statSync } from 'node:fs'
import { join } from 'node:path'
import { checkTransport, renderPlain } from 'debugprint/transport'
import rolling from 'debugprint/transports/rolling'
import { build } from 'esbuild'
import { describe, expect, test } from 'vitest'
import {
  app,
  cli,
  fixture,
  folder,
  lines,
  messages,
  node,
  numbered,
  PRELUDE,
  records,
  runtime,
  shell,
  start,
  undated,
  until,
} from '../support/child.js'
import { rolledNames, rolledTexts } from '../support/rolled.js'

const FLOOD = 20_000
const ENDING = fixture('ending.mjs')
const to = (query, more) => ({ env: { DEBUG_TRANSPORT: `rolling:logs/debug.log?${query}`, ...more } })
const KEEP_ALL = 'size=100k&keep=1000'
/** Each file is parsed by itself, so a line that is split between two fails. */
const logged = (cwd) => rolledTexts(cwd).flatMap(messages)

describe('across rolls, nothing is lost, doubled or torn', () => {
  test.each(['normally', 'exit', 'throw', 'flush-and-kill'])('when the program ends by %s', async (ending) => {
    const run = await node([ENDING, FLOOD, ending], to(KEEP_ALL))
    expect(logged(run.cwd)).toEqual(numbered(FLOOD))
    expect(rolledNames(run.cwd).length).toBeGreaterThan(10)
    expect(run.stderr).not.toContain('debugprint:')
  })

  test('while the main thread spins', async () => {
    const run = start(runtime, [ENDING, FLOOD, 'spin'], to(KEEP_ALL))
    const hasLast = () => {
      try {
        return run.read('logs/debug.log').endsWith(`line ${FLOOD - 1}"}\n`)
      } catch {
        // The file is not made yet, or is being rolled.
        return false
      }
    }
    await until(hasLast)
    expect(logged(run.cwd)).toEqual(numbered(FLOOD))
  })

  test('at a kill, with DEBUG_SYNC', async () => {
    const run = await node([ENDING, 200, 'kill'], to('size=4k&keep=1000', { DEBUG_SYNC: '1' }))
    expect(logged(run.cwd)).toEqual(numbered(200))
  })

  test('when four processes share the name', async () => {
    const cwd = folder()
    const runs = await Promise.all([1, 2, 3, 4].map(() => node([ENDING, FLOOD], { cwd, ...to(KEEP_ALL) })))
    const all = rolledTexts(cwd).flatMap(records)
    for (const { child, stderr } of runs) {
      expect([stderr, all.filter(({ pid }) => pid === child.pid).map(({ msg }) => msg)]).toEqual(['', numbered(FLOOD)])
    }
  })

  test('as a target of pino', async () => {
    const run = await app(
      `import pino from 'pino'
       const log = pino(pino.transport({ target: 'debugprint/transports/rolling', options: { file: 'logs/debug.log', size: '100k', keep: 1000 } }))
       for (let n = 0; n < ${FLOOD}; n++) log.info('line %d', n)`,
    )
    expect([run.stderr, logged(run.cwd)]).toEqual(['', numbered(FLOOD)])
  })
})

test('the newest records stay, in private files of at most the size', async () => {
  const run = await node([ENDING, FLOOD], to('size=64k'))
  expect(rolledNames(run.cwd)).toEqual(['debug.3.log', 'debug.2.log', 'debug.1.log', 'debug.log'])
  const kept = logged(run.cwd)
  expect(kept).toEqual(numbered(FLOOD).slice(-kept.length))
  for (const name of rolledNames(run.cwd)) {
    const { size, mode } = statSync(join(run.cwd, 'logs', name))
    expect([size <= 65_536, mode & 0o777]).toEqual([true, 0o600])
  }
})

test('the records before the heap ran out are there, and the next run appends', async () => {
  const code = `for (let n = 0; n < 5000; n++) d('line %d', n)
    await flush(); for (const hoard = []; ; ) hoard.push(Array(1e5).fill(0.5))`
  const cwd = folder({ 'app.mjs': PRELUDE + code })
  const run = await shell('ulimit -c 0; $NODE --max-old-space-size=32 app.mjs; $NODE $FIXTURES/ending.mjs 2', {
    cwd,
    ...to(KEEP_ALL),
  })
  expect(run.stderr).toContain('out of memory')
  expect(logged(cwd)).toEqual([...numbered(5000), ...numbered(2)])
})

test('{pid} gives a process its own file, and mode is octal', async () => {
  const run = await node([ENDING, 1], { env: { DEBUG_TRANSPORT: 'rolling:logs/{pid}.log?mode=640&fsync=true' } })
  const name = `logs/${run.child.pid}.log`
  expect([messages(run.read(name)), statSync(join(run.cwd, name)).mode & 0o777]).toEqual([['line 0'], 0o640])
})

test("plain follows the program's display options, and keeps a record's lines in one file", async () => {
  const run = await app(`d('a\\nb'); d('c\\nd')`, to('format=plain&size=16', { DEBUG_TIME: 'none' }))
  expect(rolledTexts(run.cwd)).toEqual([
    expect.stringMatching(/^app a\n +b\n$/),
    expect.stringMatching(/^app c\n +d\n$/),
  ])
})

test.each([
  ['ndjson', JSON.stringify],
  ['plain', renderPlain],
])('it passes checkTransport as %s', async (format, render) => {
  const cwd = folder()
  const sent = await checkTransport(rolling, { file: join(cwd, 'logs/debug.log'), size: '50k', keep: 100, format })
  expect(rolledTexts(cwd).join('')).toBe(sent.map((record) => `${render(record)}\n`).join(''))
})

test('on a full disk memory stays flat, there is one notice, and writing resumes', async () => {
  const code = `import fs from 'node:fs'
    const peak = async (rounds) => { while (rounds--) { for (let n = 0; n < 2000; n++) d('x'.repeat(1000)); await flush() } return process.memoryUsage.rss() / 1e6 }
    const warm = await peak(25); console.log(await peak(50) - warm)
    fs.truncateSync('logs/debug.log', 10); d('again')`
  const cwd = folder({ 'app.mjs': PRELUDE + code })
  const run = await shell(`trap '' XFSZ; ulimit -f 100; $NODE app.mjs`, { cwd, ...to('size=1g') })
  expect(lines(run.stderr)).toEqual([expect.stringMatching(/cannot write to .*debug\.log.*EFBIG/)])
  expect(Number(run.stdout)).toBeLessThan(40)
  expect(JSON.parse(lines(run.read('logs/debug.log'))[1]).msg).toBe('again')
})

test.each([
  ['rolling:logs/debug.log?size=big', /the option size must be .*, not "big"/],
  ['rolling:logs/debug.log?keep=-1', /the option keep must be/],
  ['rolling:logs/debug.log?count=3', /there is no option count/],
  ['rolling:/dev/null', /is not a regular file/],
  ['rolling:app.mjs/debug.log', /cannot start.*(ENOTDIR|EEXIST)/],
  ['rolling:stderr', /rolling:stderr names no file/],
  ['rolling:', /names no file/],
])('%s gets a notice, and stderr the records', async (transport, notice) => {
  const run = await app(`d('a')`, { env: { DEBUG_TRANSPORT: transport } })
  expect([lines(undated(run.stderr)), run.code]).toEqual([[expect.stringMatching(notice), 'app a'], 0])
})

test('a bundle uses the installed package, and says so if there is none', async () => {
  const cwd = folder({ 'app.cjs': `require('debugprint')('app')('a')` })
  await build({ entryPoints: [join(cwd, 'app.cjs')], bundle: true, platform: 'node', outfile: join(cwd, 'all.cjs') })
  const beside = await node(['all.cjs'], { cwd, ...to('') })
  expect([beside.stderr, logged(cwd)]).toEqual(['', ['a']])

  const alone = await shell('alone=$(mktemp -d); cp all.cjs $alone; cd $alone; $NODE all.cjs; rm -r $alone', {
    cwd,
    ...to(''),
  })
  expect(lines(undated(alone.stderr))).toEqual([expect.stringContaining('needs debugprint installed'), 'app a'])
})

test('no other entry loads sonic-boom', async () => {
  const code = `require('debugprint')('app')('a'); require('debugprint/transport'); require('debugprint/transports/ndjson')
    const isLoaded = () => Object.keys(require.cache).some((file) => file.includes('sonic-boom'))
    console.log(isLoaded()); require('debugprint/transports/rolling'); console.log(isLoaded())`
  expect((await node(['app.cjs'], { cwd: folder({ 'app.cjs': code }) })).stdout).toBe('false\ntrue\n')
})

test('the command reads the set in order', async () => {
  const { cwd } = await node([ENDING, FLOOD], to(KEEP_ALL))
  const run = await shell(`$NODE ${cli} --format ndjson logs/debug*.log`, { cwd })
  expect(messages(run.stdout)).toEqual(numbered(FLOOD))
})
