// The history and `dump`, in real processes.
import { existsSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { build } from 'esbuild'
import { describe, expect, test } from 'vitest'
import { app, folder, lines, messages, node, numbered, onTerminal, records, undated, until } from '../support/child.js'
import { streamCollector } from '../support/servers.js'

const SILENT = { DEBUG: undefined }
const KEPT = { ...SILENT, DEBUG_HISTORY: '*' }
const AS_NDJSON = { ...KEPT, DEBUG_TRANSPORT: 'ndjson' }
const THREE_LINES = `for (let n = 0; n < 3; n++) d('line %d', n);\n`

const kept = (code, env) => app(`const { dump, readHistory } = createDebug; ${code}`, { env: { ...AS_NDJSON, ...env } })
const announcing = (count, overwritten = 0) =>
  `history: ${count === 1 ? '1 record follows' : `${count} records follow`}, ${overwritten} were overwritten`

const FAILURES = {
  'an uncaught error': `throw new Error('boom')`,
  'an error in a timer': `setTimeout(() => { throw new Error('boom') })`,
  'an unhandled rejection': `Promise.reject(new Error('boom'))`,
  'process.exit(3)': 'process.exit(3)',
  'process.exitCode': 'process.exitCode = 4',
  'an await that never settles': 'await new Promise(() => {})',
  'a handler that exits': `process.on('uncaughtException', () => process.exit(5)); throw new Error('boom')`,
  'a handler that throws the error again': `process.on('uncaughtException', (error) => { throw error }); throw new Error('boom')`,
  'an exit listener that sets the code': `process.on('exit', () => { process.exitCode = 6 })`,
  'the same after process.exit(0)': `process.on('exit', () => { process.exitCode = 6 }); process.exit(0)`,
  'an exit listener that exits': `process.on('exit', () => process.exit(8))`,
  'an exit listener that throws': `process.on('exit', () => { throw new Error('boom') })`,
  'an error, and an exit listener that throws': `process.on('exit', () => { throw new Error('again') }); throw new Error('boom')`,
}

describe('when the process ends by', () => {
  test.each(Object.entries(FAILURES))('%s, the history comes before the usual report', async (_name, ending) => {
    const cwd = folder({ 'app.mjs': `import debug from 'debugprint'; const d = debug('app'); ${THREE_LINES}${ending}` })
    const [usual, run] = await Promise.all([SILENT, KEPT].map((env) => node(['app.mjs'], { cwd, env })))
    const dumped = [`debugprint ${announcing(3)}`, ...numbered(3).map((line) => `app ${line}`)]
    expect(usual.code).not.toBe(0)
    expect([run.code, run.stdout]).toEqual([usual.code, ''])
    // Node's `emit` calls a lone listener from another line than it calls several.
    const comparable = (text) => undated(text).replace(/node:events:[\d:]+/g, '')
    expect(comparable(run.stderr)).toBe(comparable(`${dumped.join('\n')}\n${usual.stderr}`))
  })

  test.each([
    ['running out of work', ''],
    ['process.exit(0)', 'process.exit(0)'],
    ['running its nine exit listeners', `for (let n = 0; n < 9; n++) process.on('exit', () => {})`],
    ['running on after a handled error', `process.on('uncaughtException', () => {}); throw new Error('boom')`],
    ['running on after a handled rejection', `process.on('unhandledRejection', () => {}); Promise.reject(1)`],
  ])('%s, nothing is printed and no transport is opened', async (_name, ending) => {
    const run = await kept(THREE_LINES + ending, { DEBUG_TRANSPORT: 'plain,ndjson:debug.log,./missing.mjs' })
    expect(run).toMatchObject({ stdout: '', stderr: '', code: 0 })
    expect(existsSync(join(run.cwd, 'debug.log'))).toBe(false)
  })

  test('an exit listener that throws after process.exit(0), it is dumped though the code stays 0', async () => {
    const run = await kept(`d('early'); process.on('exit', () => { throw new Error('boom') }); process.exit(0)`)
    expect([messages(run.stdout), run.code]).toEqual([[announcing(1), 'early'], 0])
  })

  test('a signal, the history is lost and the signal is kept', async () => {
    const run = await kept(`${THREE_LINES} process.kill(process.pid, 'SIGTERM'); setTimeout(() => {}, 20_000)`)
    expect(run).toMatchObject({ stdout: '', signal: 'SIGTERM' })
  })

  test.each(['process.exit(1)', 'process.exitCode = 1', 'throw 1'])(
    '%s, what exit listeners log is dumped too',
    async (ending) => {
      const run = await kept(`d('early'); process.on('exit', () => d('late')); ${ending}`)
      expect(messages(run.stdout)).toEqual([announcing(1), 'early', announcing(1), 'late'])
    },
  )
})

test.each([130, 143, 1])('on a terminal, the exit code %d only dumps if it is no signal', async (code) => {
  const cwd = folder({ 'app.cjs': `require('debugprint')('app')('kept'); process.exit(${code})` })
  const run = await onTerminal('$NODE app.cjs; echo "code $?"; $NODE app.cjs 2>piped', { cwd, env: KEPT })
  expect([run.stdout.includes('kept'), run.stdout.includes(`code ${code}`)]).toEqual([code === 1, true])
  expect(run.read('piped')).toContain('app kept')
})

test('under tsx watch on a terminal, saving dumps nothing, and a crash dumps', async () => {
  const program = (n, rest) =>
    `import createDebug from 'debugprint'; import fs from 'node:fs'; createDebug('app')('run ${n}'); ${rest}`
  const second = program(2, `process.on('exit', () => fs.writeFileSync('done', '')); throw new Error('boom')`)
  const cwd = folder({
    'app.mjs': program(1, `setInterval(() => fs.copyFileSync('second.mjs', 'app.mjs'), 1000)`),
    'second.mjs': second,
  })
  const line = `$NODE $TSX watch app.mjs </dev/null & until [ -e done ]; do sleep 0.1; done; kill $!; wait`
  const env = { ...SILENT, DEBUG_HISTORY: '1', TSX: resolve('node_modules/tsx/dist/cli.mjs') }
  expect((await onTerminal(line, { cwd, env })).stdout.match(/run \d(?!['"])/g)).toEqual(['run 2'])
})

test('a handled error leaves process.emit as it was', async () => {
  const run =
    await kept(`const { emit } = process; process.on('uncaughtException', () => console.log(process.emit === emit))
    setTimeout(() => { throw 1 }); setTimeout(() => { throw 2 })`)
  expect(run).toMatchObject({ stdout: 'true\ntrue\n', code: 0 })
})

describe.each([
  ['first opened by the dump', undefined],
  ['open already', 'shown'],
])('a destination that is %s', (_name, DEBUG) => {
  const endings = ['an uncaught error', 'process.exit(3)', 'process.exitCode', 'a handler that throws the error again']
  const program = (ending) =>
    `createDebug('shown')('live'); for (let n = 0; n < 5000; n++) d('line %d', n); ${FAILURES[ending]}`
  const expected = DEBUG ? ['live', announcing(5000), ...numbered(5000)] : [announcing(5001), 'live', ...numbered(5000)]

  test.each(endings)('gets it all after %s: a file, a socket, and a module, which is closed', async (ending) => {
    const collector = await streamCollector()
    const module = `import { writeFileSync } from 'node:fs'; import { Writable } from 'node:stream'; let text = ''
      export default () => new Writable({ write(chunk, _, done) { text += chunk; done() }, final(done) { writeFileSync('module.log', text); done() } })`
    const env = { ...KEPT, DEBUG, DEBUG_TRANSPORT: `ndjson:debug.log,ndjson:${collector.url},./module.mjs` }
    const run = await app(program(ending), { env, files: { 'module.mjs': module } })
    await until(collector.idle)
    expect(run.stderr).not.toContain('debugprint:')
    for (const text of [run.read('debug.log'), collector.text(), run.read('module.log')]) {
      expect(messages(text)).toEqual(expected)
    }
  })
})

describe('dump', () => {
  test('sends records as they were at the call, marked, and each only once', async () => {
    const run = await kept(
      `const cart = { total: 1, password: 's' }; const before = Date.now(); d(cart, 'cart'); const after = Date.now(); cart.total = 2
      await new Promise((resolve) => setTimeout(resolve, 30))
      console.error(JSON.stringify([before, after, dump(), dump()])); d('next'); process.exitCode = 1`,
      { DEBUG_REDACT: 'password' },
    )
    const [before, after, ...counts] = JSON.parse(run.stderr)
    const [header, cart, ...rest] = records(run.stdout)
    expect(counts).toEqual([1, 0])
    expect([header.namespace, header.msg, header.history]).toEqual(['debugprint', announcing(1), undefined])
    expect(cart).toMatchObject({ namespace: 'app', caption: 'cart', value: { total: 1 }, history: true })
    expect(cart.time >= before && cart.time <= after).toBe(true)
    expect(run.stdout).not.toContain('"s"')
    expect(rest.map((record) => record.msg)).toEqual([announcing(1), 'next'])
  })

  test('takes the records whose context has the fields, and leaves the rest', async () => {
    const run = await kept(`d({ id: 1 }, 'no context')
      const contexts = [{ id: 1, user: { n: 1n } }, { id: '1' }, { id: 11 }, { id: 1, user: 'x' }, { inner: { id: 1 } }]
      contexts.forEach((fields, at) => withContext(fields, () => d('line %d', at)))
      console.error(dump({ id: undefined }), dump({ user: { n: 1n }, id: 1 }), dump({ id: 1 }), dump({ id: 1 }), dump())`)
    expect(run.stderr).toBe('0 1 1 0 4\n')
    expect(messages(run.stdout).filter((text) => text?.startsWith('line'))).toEqual(
      [0, 3, 1, 2, 4].map((n) => `line ${n}`),
    )
  })

  test('says when records of that request may have been overwritten, and only then', async () => {
    const run = await kept(
      `const request = (id, text) => withContext({ service: 'shop', id }, () => d(text))
      request('gone', 'a'); request('long', 'b'); for (let n = 0; n < 5000; n++) request(n, 'c'); request('long', 'd')
      console.error(dump({ id: 'gone' }), dump({ service: 'shop', id: 'long' }), dump({ id: 4999 }), dump({ id: 'never' }))`,
      { DEBUG_HISTORY_SIZE: '16k' },
    )
    expect(run.stderr).toBe('0 1 1 0\n')
    const since = Date.parse(/after (\S+)"/.exec(run.stdout)[1])
    expect(since).toBeLessThanOrEqual(records(run.stdout).at(-1).time)
    expect(messages(run.stdout.replace(/, but none after \S+Z/g, ''))).toEqual([
      'history: 0 records follow, and records with {"id":"gone"} may have been overwritten',
      'history: 1 record follows, and records with {"service":"shop","id":"long"} may have been overwritten',
      'd',
      announcing(1),
      'c',
    ])
  })

  test('is whole though a function transport logs more than the history holds', async () => {
    const run = await kept(
      `configure({ transports: [(record) => { console.log(record.msg); d('x'.repeat(2000)) }] }); for (let n = 0; n < 50; n++) d('line %d', n); dump()`,
      { DEBUG_HISTORY_SIZE: '16k' },
    )
    expect(lines(run.stdout)).toEqual([announcing(50), ...numbered(50)])
  })

  test('does not take a redacted field for a match', async () => {
    const run = await kept(`withContext({ token: 'a' }, () => d('mine')); console.log(dump({ token: 'b' }))`, {
      DEBUG_REDACT: 'token',
    })
    expect([run.stdout, run.stderr]).toEqual(['0\n', expect.stringContaining('dump cannot select by token')])
  })

  test('returns 0 without a history, without loading the engine, and refuses what is no context', async () => {
    const code = `const { dump } = require('debugprint'); console.log(dump(), dump({ a: 1 }), Object.keys(require.cache).some((file) => file.includes('engine')))
      try { dump('r7') } catch (error) { console.log(String(error)) }`
    expect(lines((await node(['-e', code], { env: SILENT })).stdout)).toEqual([
      '0 0 false',
      'TypeError: debugprint: the context must be an object, not "r7"',
    ])
  })

  test('reaches a function transport, also one that asks for it, and a log hook', async () => {
    const run = await kept(
      `configure({ transports: [(record) => { console.log(record.msg); dump() }] })
      d('quiet'); createDebug('alarm')('fire')
      createDebug.log = function (line) { console.log(this.namespace, line.endsWith('hooked')) }; d('hooked'); dump()`,
      { DEBUG: 'alarm' },
    )
    expect(lines(run.stdout)).toEqual(['fire', announcing(1), 'quiet', 'debugprint false', 'app true'])
  })
})

test('readHistory returns records that were shown or dumped too, as copies, and sends nothing', async () => {
  const run = await kept(
    `withContext({ id: 1 }, () => { createDebug('shown')('a'); d('b'); dump(); d('c') }); d('other'); readHistory()[0].msg = 'changed'
    console.error(JSON.stringify([readHistory({ id: 1 }).map(({ msg, history }) => [msg, history]), readHistory().length, dump()]))`,
    { DEBUG: 'shown' },
  )
  expect(run.stderr).toBe('[[["a",null],["b",true],["c",true]],4,2]\n')
  expect(messages(run.stdout)).toEqual(['a', announcing(1), 'b', announcing(2), 'c', 'other'])
})

describe('a full history', () => {
  test.each(['debugprint', 'debugprint-d2c698e'])(
    "keeps a quiet namespace's records through a flood by a logger of %s, and says who lost what",
    async (copy) => {
      const run =
        await kept(`createDebug('shop:pay')('paid'); const noisy = (await import('${copy}')).default('shop:reprice')
        for (let n = 0; n < 50_000; n++) noisy('line %d', n); throw new Error('boom')`)
      const [header, first, ...rest] = messages(run.stdout)
      const lost = 50_000 - rest.length
      expect([header, first]).toEqual([`${announcing(rest.length + 1, lost)}: ${lost} of shop:reprice`, 'paid'])
      expect(rest).toEqual(numbered(50_000).slice(lost))
    },
  )

  test('of 64 MiB is dumped within a heap of 64 MB, before the error', async () => {
    const run = await app(`for (let n = 0; n < 500_000; n++) d('line %d', n); throw new Error('boom')`, {
      env: { ...KEPT, DEBUG_HISTORY_SIZE: '64m', DEBUG_TRANSPORT: 'ndjson:debug.log' },
      flags: ['--max-old-space-size=64'],
    })
    expect([run.stderr, run.code]).toEqual([expect.stringContaining('Error: boom'), 1])
    expect(run.read('debug.log').slice(-100)).toContain('"line 499999"')
  })

  test('keeps the newest records, and counts the others', async () => {
    const run = await kept(`for (let n = 0; n < 10_000; n++) d('line %d', n); dump(); d('again'); dump()`, {
      DEBUG_HISTORY_SIZE: '16k',
    })
    const [header, ...rest] = messages(run.stdout)
    const count = rest.length - 2
    expect(count).toBeGreaterThan(100)
    expect(header).toBe(announcing(count, 10_000 - count))
    expect(rest).toEqual([...numbered(10_000).slice(-count), announcing(1), 'again'])
  })

  test('has a remark in place of a record that is larger than itself', async () => {
    const run = await kept(
      `d('before'); withContext({ id: 7 }, () => d('x'.repeat(9000), 'upload')); d('after'); dump({ id: 7 }); dump()`,
      { DEBUG_HISTORY_SIZE: '4096' },
    )
    expect(messages(run.stdout)).toEqual([
      announcing(1),
      expect.stringMatching(
        /^upload \[a record of 9\d+ bytes did not fit the history of 4096 bytes: raise DEBUG_HISTORY_SIZE]$/,
      ),
      announcing(2),
      'before',
      'after',
    ])
  })
})

describe('settings', () => {
  test('the history has a filter of its own, and takes nothing from a capture or a disabled logger', async () => {
    const run = await kept(
      `import { capture } from 'debugprint/testing'
      const names = ['shop', 'shop:db', 'shop:noise', 'other']; const loggers = names.map((name) => createDebug(name))
      for (const logger of loggers) logger('hello')
      createDebug('shop:off', { enable: false })('never'); await capture('shop:db', () => loggers[1]('captured'))
      console.error(loggers.map((logger) => logger.enabled).join(), createDebug.enabled('shop'), createDebug.filter); dump()`,
      { DEBUG_HISTORY: 'shop:*,-shop:noise' },
    )
    expect(records(run.stdout).map((record) => record.namespace)).toEqual(['debugprint', 'shop', 'shop:db'])
    expect(run.stderr).toBe('true,true,false,false false \n')
  })

  test('code can start it, resize it, and switch it off, which empties it', async () => {
    const run = await kept(
      `d('not yet'); configure({ history: 'app' }); d('a'); configure({ historySize: 8192 }); d('b'); configure({ history: '*' }); dump()
      d('discarded'); configure({ history: '' }); console.error(d.enabled); configure({ history: 'app' }); d('c'); process.exit(1)`,
      { DEBUG_HISTORY: undefined },
    )
    expect([messages(run.stdout), run.stderr]).toEqual([[announcing(2), 'a', 'b', announcing(1), 'c'], 'false\n'])
  })

  test('the variable may be set after the imports, and a bad size gets a notice', async () => {
    const run = await kept(`process.env.DEBUG_HISTORY = 'app'; d('a'); dump()`, {
      DEBUG_HISTORY: undefined,
      DEBUG_HISTORY_SIZE: 'big',
    })
    expect(messages(run.stdout)).toEqual([announcing(1), 'a'])
    expect(run.stderr).toMatch(/^debugprint: DEBUG_HISTORY_SIZE=big is ignored.*\n$/)
  })
})

describe('what is shown live', () => {
  const code = `import compat from 'debugprint/compat'
    d({ m: new Map([[1, 2n]]) }, 'value'); d('text %o', { a: [1] }); createDebug('hidden')('mine')
    compat('app')('classic %o %s', { a: 1 }, 'x'); compat('hidden')('theirs %d', 2); process.exitCode = 1`

  test.each([undefined, 'plain', 'pretty'])(
    'with the transport %s is unchanged, and is not dumped',
    async (transport) => {
      const env = { DEBUG_TRANSPORT: transport, DEBUG_TIME: 'none', DEBUG_HIDE_DATE: '1' }
      const [usual, run] = await Promise.all([env, { ...env, DEBUG_HISTORY: '*' }].map((env) => app(code, { env })))
      expect(lines(usual.stderr)).toHaveLength(3)
      expect(run.stderr.slice(0, usual.stderr.length)).toBe(usual.stderr)
      expect(lines(run.stderr.slice(usual.stderr.length)).map((line) => line.replace('↺', '').trim())).toEqual([
        `debugprint ${announcing(2)}`,
        'hidden mine',
        'hidden theirs 2',
      ])
    },
  )
})

test('a program that is restored from a start-up snapshot has a history', async () => {
  const contents = `const d = require('debugprint')('app')
    require('v8').startupSnapshot.setDeserializeMainFunction(() => { d('restored'); process.exitCode = 1 })`
  const cwd = folder()
  await build({ stdin: { contents, resolveDir: cwd }, bundle: true, platform: 'node', outfile: join(cwd, 'app.cjs') })
  const blob = ['--snapshot-blob', 'app.blob']
  expect((await node([...blob, '--build-snapshot', 'app.cjs'], { cwd, env: AS_NDJSON })).code).toBe(0)
  expect(messages((await node(blob, { cwd, env: AS_NDJSON })).stdout)).toEqual([announcing(1), 'restored'])
})

test('two loaded versions have one history', async () => {
  const run =
    await kept(`import { createRequire } from 'node:module'; const other = createRequire(import.meta.url)('debugprint-d2c698e')
    const e = other('other'); d('a'); e('b'); d('c'); console.error(other === createDebug, other.dump()); e('d'); throw 1`)
  expect(messages(run.stdout)).toEqual([announcing(3), 'a', 'b', 'c', announcing(1), 'd'])
  expect(run.stderr).toMatch(/^false 3\n/)
})

test('a Worker and a child process each keep and dump their own', async () => {
  const failing = `import createDebug from 'debugprint'; createDebug('app')(process.argv.at(-1)); throw new Error('boom')`
  const run = await app(
    `import { fork } from 'node:child_process'; import { Worker } from 'node:worker_threads'; d('parent')
    new Worker('./failing.mjs', { argv: ['worker'] }).on('error', () => {}).on('exit', () => fork('./failing.mjs', ['child']))`,
    { env: AS_NDJSON, files: { 'failing.mjs': failing } },
  )
  expect(messages(run.stdout)).toEqual([announcing(1), 'worker', announcing(1), 'child'])
  expect([records(run.stdout)[1].threadId, run.code]).toEqual([1, 0])
})

test("with register, Express's own lines are among a crashed service's last records", async () => {
  const service = `import express from 'express'
    const server = express().get('/boom', () => { setTimeout(() => { throw new Error('boom') }) })
      .listen(0, '127.0.0.1', () => fetch('http://127.0.0.1:' + server.address().port + '/boom'))`
  const run = await node(['--import', 'debugprint/register', 'app.mjs'], {
    cwd: folder({ 'app.mjs': service }),
    env: KEPT,
  })
  expect(undated(run.stderr)).toMatch(
    /^debugprint history: \d+ records follow.*\nrouter dispatching GET \/boom\n.*Error: boom/s,
  )
  expect(run.code).toBe(1)
})

test("an Express error handler under load dumps its request's records alone", async () => {
  const run = await kept(`import express from 'express'; import { setTimeout as sleep } from 'node:timers/promises'
    const server = express()
      .use((req, res, next) => withContext({ requestId: req.query.id }, next))
      .get('/', async (req, res) => {
        for (const step of [1, 2, 3]) { d('%s step %d', req.query.id, step); await sleep(step * req.query.id.length) }
        if (/^r(7|77)$/.test(req.query.id)) throw new Error('boom')
        res.end()
      })
      .use((error, req, res, next) => res.status(500).end(String(dump({ requestId: req.query.id }))))
      .listen(0, '127.0.0.1', async () => {
        const get = async (n) => (await fetch('http://127.0.0.1:' + server.address().port + '/?id=r' + n, { headers: { connection: 'close' } })).text()
        console.error((await Promise.all(Array.from({ length: 100 }, (_, n) => get(n)))).join('')); server.close()
      })`)
  const steps = (id) => [announcing(3), ...[1, 2, 3].map((step) => `${id} step ${step}`)]
  expect([
    [...steps('r7'), ...steps('r77')],
    [...steps('r77'), ...steps('r7')],
  ]).toContainEqual(messages(run.stdout))
  expect(run).toMatchObject({ stderr: '33\n', code: 0 })
})
