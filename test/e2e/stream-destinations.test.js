import { existsSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import {
  app,
  fixture,
  folder,
  lines,
  messages,
  node,
  numbered,
  onTerminal,
  PRELUDE,
  records,
  runtime,
  shell,
  start,
  undated,
  until,
} from '../support/child.js'

const env = { DEBUG_TRANSPORT: 'ndjson' }
const ENDINGS = { normally: 0, exit: 3, throw: 1, reject: 1 }
const WAYS = {
  'a redirection': '>out',
  'a pipe': '| cat >out',
  'a slow pipe': '| (sleep 0.5; cat) >out',
}

describe.each([50, 20_000])('with %i records', (count) => {
  const cases = Object.keys(ENDINGS).flatMap((ending) => Object.keys(WAYS).map((way) => [ending, way]))
  test.each(cases)('all arrive when the program ends by %s, through %s', async (ending, way) => {
    const run = await shell(`$NODE $FIXTURES/ending.mjs ${count} ${ending} ${WAYS[way]}`, { env })
    expect(messages(run.read('out'))).toEqual(numbered(count))
    expect(run.code).toBe(ENDINGS[ending])
  })

  test.each(Object.keys(ENDINGS))(
    'all arrive in a file and at a parent process when the program ends by %s',
    async (ending) => {
      const run = await node([fixture('ending.mjs'), count, ending], { env: { DEBUG_TRANSPORT: 'ndjson,ndjson:out' } })
      expect(messages(run.stdout)).toEqual(numbered(count))
      expect(run.read('out')).toBe(run.stdout)
    },
  )

  test('all arrive while the main thread spins', async () => {
    const run = start(runtime, [fixture('ending.mjs'), count, 'spin'], {
      env: { DEBUG_TRANSPORT: 'plain,ndjson:out' },
    })
    await until(() => run.stderr.includes(`line ${count - 1}\n`) && run.read('out').includes(`line ${count - 1}"`))
    expect(lines(undated(run.stderr))).toEqual(numbered(count).map((line) => `app ${line}`))
    expect(messages(run.read('out'))).toEqual(numbered(count))
  })

  test.each(['', 'after-child'])('a reader that pauses does not stall the event loop %s', async (variant) => {
    const reader = '(until [ -e turned ]; do sleep 0.05; done; cat)'
    const run = await shell(`$NODE $FIXTURES/paused-reader.mjs ${count} ${variant} | ${reader}`, { env })
    expect(messages(run.stdout).map((msg) => msg.replace(/x+$/, ''))).toEqual(numbered(count))
  })

  test('a parent process that pauses does not stall the event loop', async () => {
    const run = start(runtime, [fixture('paused-reader.mjs'), count], { env })
    run.child.stdout.pause()
    await until(() => existsSync(join(run.cwd, 'turned')))
    run.child.stdout.resume()
    expect(records((await run.ended).stdout)).toHaveLength(count)
  })

  test('a closed pipe leaves the program alone, silently', async () => {
    const run = await shell(`(sleep 0.2; $NODE $FIXTURES/ending.mjs ${count} exit) | true`, { env })
    expect(run).toMatchObject({ code: 3, stderr: '' })
  })

  test.each(['ndjson >/dev/full', 'ndjson:/dev/full'])(
    'a full disk gives one notice and nothing else: %s',
    async (setting) => {
      const [transport, redirection = ''] = setting.split(' ')
      const run = await shell(`DEBUG_TRANSPORT=${transport} $NODE $FIXTURES/ending.mjs ${count} exit ${redirection}`)
      expect(lines(run.stderr)).toEqual([expect.stringMatching(/^debugprint: cannot write to .*ENOSPC/)])
      expect(run.code).toBe(3)
    },
  )

  test('a file that cannot grow gives one notice, and the other destination has all', async () => {
    const run = await shell(`trap '' XFSZ; ulimit -f 1; $NODE $FIXTURES/ending.mjs ${count}`, {
      env: { DEBUG_TRANSPORT: 'ndjson:out,ndjson' },
    })
    expect(lines(run.stderr)).toEqual([expect.stringMatching(/^debugprint: cannot write to out.*EFBIG/)])
    expect(messages(run.stdout)).toEqual(numbered(count))
    expect(run.code).toBe(0)
  })

  test.each([
    ['DEBUG_SYNC=1', 'kill'],
    ['', 'flush-and-kill'],
  ])('all survive SIGKILL with %s %s', async (variable, ending) => {
    const run = await shell(`${variable} $NODE $FIXTURES/ending.mjs ${count} ${ending} >out`, { env })
    expect(messages(run.read('out'))).toEqual(numbered(count))
  })

  test('all survive SIGKILL on a terminal', async () => {
    const run = await onTerminal(`$NODE $FIXTURES/ending.mjs ${count} kill`, { env })
    expect(lines(run.stdout).filter((line) => line[0] === '{')).toHaveLength(count)
  })
})

describe('a quiet program', () => {
  test.each(['ndjson', 'ndjson:out'])('has a burst of 1,000 lines survive SIGKILL: %s', async (transport) => {
    const run = await shell('$NODE $FIXTURES/ending.mjs 1000 kill >>out', { env: { DEBUG_TRANSPORT: transport } })
    expect(messages(run.read('out'))).toEqual(numbered(1000))
  })

  test('keeps its order with console', async () => {
    const run = await app(`d('1'); console.error('2'); d('3')`)
    expect(undated(run.stderr)).toBe('app 1\n2\napp 3\n')
  })

  test('starts no thread', async () => {
    const run = await app(`process.on('worker', () => console.log('thread')); for (let n = 0; n < 50; n++) d('x')`)
    expect(run.stdout).toBe('')
    expect(lines(run.stderr)).toHaveLength(50)
  })

  test('starts none for a short flood either, which survives SIGKILL', async () => {
    const run = await shell('$NODE $FIXTURES/ending.mjs 1100 kill >>out', { env: { DEBUG_TRANSPORT: 'ndjson' } })
    expect(messages(run.read('out'))).toEqual(numbered(1100))
  })

  test('is quiet again after a flood', async () => {
    const run = await app(
      `for (let n = 0; n < 20000; n++) d('line %d', n)
       await new Promise((resolve) => setTimeout(resolve, 300))
       d('line 20000'); process.kill(process.pid, 'SIGKILL')`,
      { env: { DEBUG_TRANSPORT: 'ndjson:out' } },
    )
    expect(messages(run.read('out'))).toEqual(numbered(20_001))
  })
})

describe('a flood', () => {
  test('into head ends well, and a second transport has all', async () => {
    const run = await shell('$NODE $FIXTURES/ending.mjs 100000 | head -1', {
      env: { DEBUG_TRANSPORT: 'ndjson,ndjson:out' },
    })
    expect(run).toMatchObject({ code: 0, stderr: '' })
    expect(messages(run.read('out'))).toEqual(numbered(100_000))
  })

  test('of 200 MB waits for its reader in little memory', async () => {
    const run = await shell('$NODE $FIXTURES/bulk.mjs 200000 | (sleep 1.5; wc -l)', { env })
    expect(Number(run.stdout)).toBe(200_000)
    expect(Number(run.read('peak'))).toBeLessThan(120)
  })

  test('never waits with DEBUG_OVERFLOW=drop, and counts what it drops', async () => {
    const reader = '(until [ -e peak ]; do sleep 0.05; done; cat)'
    const run = await shell(`DEBUG_OVERFLOW=drop $NODE $FIXTURES/bulk.mjs 20000 | ${reader}`, { env })
    const all = records(run.stdout)
    const reports = all.filter((record) => record.dropped)
    expect(reports).toEqual([
      expect.objectContaining({ namespace: 'debugprint', msg: expect.stringContaining('dropped') }),
    ])
    expect(all.length - 1 + reports[0].dropped).toBe(20_000)
  })

  test.each([
    ['a pipe', 'ndjson', '| cat >out'],
    ['a file', 'ndjson:out', ''],
  ])('from four processes into %s keeps lines whole and in order', async (_, transport, way) => {
    const run = await shell(`(for n in 1 2 3 4; do $NODE $FIXTURES/ending.mjs 5000 & done; wait) ${way}`, {
      env: { DEBUG_TRANSPORT: transport },
    })
    const all = records(run.read('out'))
    const pids = [...new Set(all.map((record) => record.pid))]
    expect(pids).toHaveLength(4)
    for (const pid of pids)
      expect(all.filter((record) => record.pid === pid).map((record) => record.msg)).toEqual(numbered(5000))
  })

  test('of records of all sizes goes round the ring intact', async () => {
    const run = await app(`for (let n = 0; n < 6000; n++) d('é'.repeat(n % 500 ? n : n * 200), 'line ' + n)`, { env })
    const all = records(run.stdout)
    expect(all.map((record) => record.caption)).toEqual(numbered(6000))
    expect(all.every((record, n) => record.value === 'é'.repeat(n % 500 ? n : n * 200))).toBe(true)
  })

  test('takes a record that is larger than the ring it started with', async () => {
    const run = await app(
      `for (let n = 0; n < 6000; n++) d('x'); configure({ maxBytes: 32e6 }); d.value('y'.repeat(20e6)); d('last')`,
      { env },
    )
    expect(
      records(run.stdout)
        .slice(-2)
        .map((record) => record.msg ?? record.value.length),
    ).toEqual([20e6, 'last'])
  })

  test('is followed by what exit listeners log', async () => {
    const run = await app(`for (let n = 0; n < 5000; n++) d('line %d', n); process.on('exit', () => d('line 5000'))`, {
      env,
    })
    expect(messages(run.stdout)).toEqual(numbered(5001))
  })

  test('arrives when a handler for uncaught exceptions throws', async () => {
    const code = `process.on('uncaughtException', (error) => { d('line 5000'); throw error }); for (let n = 0; n < 5000; n++) d('line %d', n); throw 1`
    const run = await app(code, { env: { DEBUG_TRANSPORT: 'ndjson:out' } })
    expect([messages(run.read('out')), run.code]).toEqual([numbered(5001), 7])
  })

  test('does not run the preloads again in its thread', async () => {
    const cwd = folder({ 'preload.cjs': `require('fs').appendFileSync('loads', 'x')` })
    const run = await node(['-r', './preload.cjs', fixture('ending.mjs'), 200_000], {
      cwd,
      env: { NODE_OPTIONS: '-r ./preload.cjs', DEBUG_TRANSPORT: 'ndjson:out' },
    })
    expect(run.read('loads')).toBe('x')
  })
})

describe("beside the program's own output", () => {
  const big = `console.log('p'.repeat(300000)); d('after');`

  test('a record waits for a line that Node has half written', async () => {
    const cwd = folder({ 'app.mjs': PRELUDE + big })
    const [first, second, ...rest] = lines((await shell('$NODE app.mjs | (sleep 0.4; cat)', { cwd, env })).stdout)
    expect([first.length, JSON.parse(second).msg, rest]).toEqual([300_000, 'after', []])
  })

  test('at exit it starts on a fresh line', async () => {
    const cwd = folder({ 'app.mjs': `${PRELUDE + big} process.exit()` })
    expect(JSON.parse(lines((await shell('$NODE app.mjs | (sleep 0.4; cat)', { cwd, env })).stdout).at(-1)).msg).toBe(
      'after',
    )
  })

  test('in a hang it shows all the same', async () => {
    const run = start(runtime, ['app.mjs'], {
      cwd: folder({ 'app.mjs': `${PRELUDE}console.log('p'.repeat(3e6)); d('after'); for (;;);` }),
      env,
    })
    await until(() => run.stdout.endsWith('}\n'))
    expect(JSON.parse(lines(run.stdout).at(-1)).msg).toBe('after')
  })

  test('a replaced write gets the lines, until it is put back', async () => {
    const run = await app(
      `const { write } = process.stderr; const seen = []
       process.stderr.write = (text) => seen.push(text); d('spied'); process.stderr.write = write
       d('direct'); console.log(seen.join(''))`,
    )
    expect([undated(run.stdout), undated(run.stderr)]).toEqual(['app spied\n\n', 'app direct\n'])
  })

  test('a closed pipe behind a replaced write does not end the program', async () => {
    const code = `const { write } = process.stdout; process.stdout.write = (...args) => write.apply(process.stdout, args)
      d('a'); setTimeout(() => { d('b'); setTimeout(() => console.error('alive'), 20) }, 20)`
    const run = await shell('(sleep 0.2; $NODE app.mjs) | true', { cwd: folder({ 'app.mjs': PRELUDE + code }), env })
    expect(run).toMatchObject({ code: 0, stderr: 'alive\n' })
  })
})

describe('signals', () => {
  test.each([
    ['ends a busy loop', 'for (;;);', { code: null, signal: 'SIGINT' }],
    [
      "reaches the program's handler",
      'setInterval(() => {}, 1000)',
      { code: 7, signal: null },
      `process.on('SIGINT', () => process.exit(7));`,
    ],
  ])('SIGINT %s', async (_, wait, ending, handler = '') => {
    const code = `${PRELUDE + handler} for (let n = 0; n < 5000; n++) d('line %d', n); ${wait}`
    const run = start(runtime, ['app.mjs'], { cwd: folder({ 'app.mjs': code }), env })
    await until(() => run.stdout.includes('line 4999'))
    run.child.kill('SIGINT')
    expect(await run.ended).toMatchObject(ending)
  })
})

describe('a Worker', () => {
  const worker = (body) => ({
    'app.mjs': `${PRELUDE}import { Worker, isMainThread } from 'node:worker_threads'; if (isMainThread) new Worker('./app.mjs'); ${body}`,
  })

  test("that logs and ends at once has the main thread's layout on a terminal", async () => {
    const cwd = folder(worker(`d({ words: 'w'.repeat(30), more: 'm'.repeat(20) }); if (!isMainThread) process.exit()`))
    const shown = lines((await onTerminal('$NODE app.mjs', { cwd, columns: 60 })).stdout)
    expect(shown).toHaveLength(8)
    expect(shown.slice(4)).toEqual(shown.slice(0, 4))
  })

  test('writes a flood through, with its threadId', async () => {
    const body = `if (!isMainThread) { for (let n = 0; n < 5000; n++) d('line %d', n); process.kill(process.pid, 'SIGKILL') }`
    const run = await node(['app.mjs'], { cwd: folder(worker(body)), env: { DEBUG_TRANSPORT: 'ndjson:out' } })
    const all = records(readFileSync(join(run.cwd, 'out'), 'utf8'))
    expect(all.map((record) => record.msg)).toEqual(numbered(5000))
    expect(all[0].threadId).toBe(1)
  })
})
