// `debugprint ps` and `attach`, on programs that the tests start.
import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { SPIN_LINE, workplace } from '../support/attach.js'
import { app, folder, lines, messages, node, numbered, records, start, undated, until } from '../support/child.js'

const SPIN_UNTIL_RELEASED = `spin(() => Date.now() % 50 === 0 && fs.existsSync('release'))`
const release = (program) => writeFileSync(join(program.cwd, 'release'), '')

test('a viewer switches its namespaces on for itself, and off again at Ctrl-C', async () => {
  const place = workplace()
  const program = await place.program({ env: { DEBUG: 'shop:http', DEBUG_REDACT: 'password' } })
  const viewer = await place.viewer('--filter', 'shop:db')
  expect(
    await program.ask(`http('theirs'), d('nobody'), db({ password: 's', n: 1n }, 'row'), [db.enabled, d.enabled]`),
  ).toEqual([true, false])
  await until(() => viewer.stdout)
  viewer.child.kill('SIGINT')
  await viewer.ended
  await program.waitFor('!db.enabled')
  expect(undated(viewer.stdout)).toBe('shop:db « row » { password: [redacted], n: 1n }\n')
  expect(viewer.stderr).toBe(`debugprint: watching shop:db in process ${program.pid}; Ctrl-C leaves it running\n`)
  expect(await program.ask('[createDebug.filter, process.env.DEBUG]')).toEqual(['shop:http', 'shop:http'])
  await program.finish()
  expect([undated(program.stderr), program.code, place.sockets()]).toEqual(['shop:http theirs\n', 0, []])
})

test('spans that only a viewer wanted leave no hook on promises, and open ones keep their children', async () => {
  const place = workplace()
  const program = await place.program({ env: { DEBUG: 'shop:http', DEBUG_TRANSPORT: 'ndjson:spans.log' } })
  // Node's hooks mark each promise with symbols.
  const isUnhooked = 'Object.getOwnPropertySymbols(Promise.resolve()).length === 0'
  const viewer = await place.viewer('--filter', 'shop:db')
  await program.ask(`db.span('watched', () => {})`)
  await program.ask(
    `void http.span('outer', () => new Promise((go) => { globalThis.go = go }).then(() => http.span('inner', () => {})))`,
  )
  viewer.child.kill('SIGINT')
  await program.waitFor('!db.enabled')
  await program.ask('go()')
  expect(await program.ask(isUnhooked)).toBe(true)
  await program.ask(`http.span('later', async () => { await null; http.span('child', () => {}) })`)
  await program.finish()
  const starts = records(readFileSync(join(program.cwd, 'spans.log'), 'utf8')).filter(
    (record) => !('duration' in record),
  )
  expect(starts.map(({ span }) => span)).toEqual([
    { id: 2, name: 'outer' },
    { id: 3, name: 'inner', parent: 2 },
    { id: 4, name: 'later' },
    { id: 5, name: 'child', parent: 4 },
  ])
})

test('the history comes first, with no record missing or doubled, and can still be dumped', async () => {
  const place = workplace()
  const program = await place.program({ env: { DEBUG_HISTORY: 'shop:*', DEBUG: 'shop:http' } })
  await program.ask(
    `globalThis.n = 0; http('line %d', n++); globalThis.timer = setInterval(() => db('line %d', n++), 1); 0`,
  )
  const viewer = await place.viewer('--format', 'ndjson')
  await until(() => !lines(viewer.stdout).at(-2)?.includes('history') && lines(viewer.stdout).length > 2)
  const count = await program.ask('clearInterval(timer), n')
  expect(await program.ask('createDebug.dump()')).toBe(count - 1)
  await program.finish()
  await viewer.ended
  expect(messages(viewer.stdout)).toEqual(numbered(count))
  expect(
    records(viewer.stdout)
      .map((record) => (record.history ? 'h' : 'l'))
      .join(''),
  ).toMatch(/^h+l+$/)
})

test('viewers with different filters each get their own records, and the selecting flags apply', async () => {
  const place = workplace()
  const program = await place.program()
  const flags = [
    ['--filter', 'shop:db'],
    ['--filter', '-shop:db'],
    ['--grep', 'b|c'],
    ['--where', 'context.id=7'],
  ]
  const viewers = await Promise.all(flags.map((args) => place.viewer(program.pid, '--format', 'ndjson', ...args)))
  await program.ask(
    `db('1'); http('2'); withContext({ id: 7 }, () => d('3')); import('debugprint/compat').then((compat) => compat.debug('old')('c'))`,
  )
  await program.finish()
  await Promise.all(viewers.map((viewer) => viewer.ended))
  expect(viewers.map((viewer) => messages(viewer.stdout))).toEqual([['1'], ['2', '3', 'c'], ['1', 'c'], ['3']])
  expect(program.stderr).toBe('')
})

test.each([
  ['ends', 'process.exit(0)', 'ended with exit code 0'],
  ['crashes', `setTimeout(() => { throw new Error('boom') })`, 'ended with exit code 1'],
  ['switches attach off', 'configure({ attach: false })', 'switched attach off'],
])('when the program %s, its viewer gets the last records and is told', async (_name, ending, told) => {
  const place = workplace()
  const program = await place.program()
  const viewer = await place.viewer('--format', 'ndjson')
  program.ask(`for (let n = 0; n < 500; n++) d('line %d', n); ${ending}; 0`)
  await viewer.ended
  await program.finish()
  expect(messages(viewer.stdout)).toEqual(numbered(500))
  expect([lines(viewer.stderr).at(-1), viewer.code]).toEqual([`debugprint: process ${program.pid} ${told}`, 0])
  expect(program.stderr).not.toContain('debugprint:')
  expect(place.sockets()).toEqual([])
})

describe('a hung program', () => {
  test('gives its history, its namespaces and its stack, and goes on', async () => {
    const place = workplace()
    const program = await place.program({ env: { DEBUG_HISTORY: '*' } })
    const released = program.ask(`db('last words'); console.log('spinning'); ${SPIN_UNTIL_RELEASED}; 'free'`)
    await until(() => program.stdout.includes('spinning'))
    const viewer = place.command(['attach'])
    const [names, stack] = await Promise.all(
      ['--namespaces', '--stack'].map((flag) => place.command(['attach', flag]).ended),
    )
    const frame = `    at spin (${program.cwd}/app.mjs:${SPIN_LINE}:`
    expect([names.stdout, names.code]).toEqual(['app\nshop:db\nshop:http\n', 0])
    expect([stack.stdout, stack.code]).toEqual([expect.stringContaining(frame), 0])
    await until(() => viewer.stdout.includes(frame))
    expect(undated(viewer.stdout)).toMatch(/^shop:db last words\nThe main thread of process \d+ is\n/)
    expect(viewer.stderr).toContain('the main thread has not answered for 2 s')

    release(program)
    expect(await released).toBe('free')
    await until(() => viewer.stderr.includes('answers again'))
    await program.ask(`db('back')`)
    await program.finish()
    await viewer.ended
    expect(viewer.stdout).toMatch(/shop:db back\n$/)
    expect(program).toMatchObject({ stderr: '', code: 0 })
  })

  test('is noticed by a viewer that was watching, and turns that viewer off when it goes', async () => {
    const place = workplace()
    const program = await place.program()
    const viewer = await place.viewer()
    const ended = program.ask(`spin(() => { if (Date.now() % 100 === 0) db('busy'); return !db.enabled }); 'off'`)
    await until(() => viewer.stdout.includes('at spin'))
    viewer.child.kill('SIGKILL')
    expect(await ended).toBe('off')
  })

  test('without a history says how to get one, and shows its own line above a log call', async () => {
    const place = workplace()
    const program = await place.program({ env: { DEBUG: 'shop:db', DEBUG_TRANSPORT: 'ndjson:/dev/null' } })
    program.ask(`console.log('spinning'); spin(() => db({ a: [1, 2] }))`)
    await until(() => program.stdout.includes('spinning'))
    const viewer = place.command(['attach'])
    await until(() => viewer.stdout.includes('at spin'))
    expect(viewer.stderr).toContain('only keeps them with DEBUG_HISTORY')
    expect(viewer.stdout).not.toContain('/dist/')
  })

  test('that is killed while --stack waits is said to have ended', async () => {
    const place = workplace()
    const program = await place.program()
    program.ask(`console.log('blocked'); execSync('while kill -0 $PPID; do sleep 0.1; done')`)
    await until(() => program.stdout.includes('blocked'))
    const stack = place.command(['attach', '--stack'])
    await until(() => stack.stderr.includes('native call'))
    program.child.kill('SIGKILL')
    expect(await stack.ended).toMatchObject({ stderr: expect.stringMatching(/ended before it answered\n$/), code: 1 })
  })

  test('within a native call says so, gives the stack late, and goes on', async () => {
    const place = workplace()
    const program = await place.program()
    const viewer = await place.viewer()
    const call = `execSync('while [ ! -e release ] && kill -0 $PPID; do sleep 0.1; done')`
    const released = program.ask(`${call}; 'free'`)
    await until(() => viewer.stderr.includes('has not answered'))
    const stack = await place.command(['attach', '--stack']).ended
    expect([stack.stdout, stack.stderr, stack.code]).toEqual([
      '',
      expect.stringMatching(/inside a native call.*\n.*no stack/),
      1,
    ])
    release(program)
    expect(await released).toBe('free')
    await until(() => viewer.stdout.includes('execSync'))
    expect(await program.finish()).toMatchObject({ stderr: '', code: 0 })
  })

  test('in TypeScript is shown by its own lines', async () => {
    const { TMPDIR, command, sockets } = workplace()
    const source = `import 'debugprint'\n\ninterface Never {\n  a: 1\n}\nfunction stuck(): void {\n  console.log('spinning')\n  for (;;);\n}\nstuck()`
    const cwd = folder({ 'app.mts': source })
    const run = start(process.execPath, ['--import', 'tsx', 'app.mts'], { cwd, env: { TMPDIR, DEBUG_ATTACH: '1' } })
    await until(() => run.stdout && sockets().length)
    expect((await command(['attach', '--stack']).ended).stdout).toContain(`at stuck (${cwd}/app.mts:8:`)
  })
})

test('switching attach on and off leaves no thread and no socket behind', async () => {
  const place = workplace()
  const program = await place.program({ env: { DEBUG_ATTACH: undefined }, listens: false })
  await program.ask(`globalThis.ended = 0; process.on('worker', (worker) => worker.on('exit', () => ended++)); 0`)
  await program.ask('for (const attach of [true, false, true]) configure({ attach }); 0')
  await program.waitFor('ended === 1')
  await until(() => place.sockets().length === 1)
  await program.ask('configure({ attach: false })')
  await program.waitFor('ended === 2')
  expect([place.sockets(), program.stderr]).toEqual([[], ''])
})

test('--stack says when the program is idle', async () => {
  const place = workplace()
  const program = await place.program()
  await program.ask('0')
  expect((await place.command(['attach', '--stack']).ended).stdout).toMatch(/is idle: it waits in the event loop/)
  expect(await program.finish()).toMatchObject({ stderr: '', code: 0 })
})

test('--namespaces is capped, and says so', async () => {
  const place = workplace()
  const program = await place.program()
  await program.ask(`for (let n = 0; n < 5000; n++) createDebug('request:' + n); 0`)
  const run = await place.command(['attach', '--namespaces']).ended
  expect([lines(run.stdout).length, run.stderr]).toEqual([2000, expect.stringContaining('only the first 2000')])
})

describe('ps', () => {
  test('lists a cluster, its workers and a child process, each once though two copies are loaded', async () => {
    const { TMPDIR, command, sockets } = workplace()
    const code = `const cluster = require('cluster'), { Worker } = require('worker_threads'); const d = require('debugprint')('app')
      import('debugprint').then(({ Debug }) => { const e = Debug('other'); setInterval(() => { d('from %d', process.pid); e('too') }, 20); console.log(process.pid) })
      process.on('disconnect', () => process.exit())
      if (!process.send) { cluster.fork(); cluster.fork(); require('child_process').fork('app.cjs', ['child'])
        new Worker("require('debugprint'); setInterval(() => {}, 1000)", { eval: true }) }`
    const env = { TMPDIR, DEBUG: undefined, DEBUG_ATTACH: '1' }
    const run = start(process.execPath, ['app.cjs'], { cwd: folder({ 'app.cjs': code }), env })
    await until(() => lines(run.stdout).length === 4 && sockets().length >= 4)
    const pids = lines(run.stdout).sort((a, b) => a - b)
    const [head, ...rows] = lines((await command(['ps']).ended).stdout)
    expect(head).toMatch(/^ *PID +AGE {2}COMMAND$/)
    expect(rows.map((row) => /^ *(\d+) +\d+m?s {2}node \S+app\.cjs( child)?$/.exec(row)?.[1])).toEqual(pids)

    const unsure = await command(['attach']).ended
    expect([unsure.stderr, unsure.code]).toEqual([expect.stringContaining('4 processes are attachable: name one'), 1])
    const viewer = command(['attach', pids[2]])
    await until(() => viewer.stdout.includes(`app from ${pids[2]}`) && viewer.stdout.includes('other too'))
    expect(run.stderr).toBe('')
  })

  test('and attach say what is missing', async () => {
    const place = workplace()
    const program = await place.program({ env: { DEBUG_ATTACH: undefined, DEBUG_HISTORY: '*' }, listens: false })
    await program.ask('0')
    const [ps, any, one] = await Promise.all(
      [['ps'], ['attach'], ['attach', program.pid]].map((args) => place.command(args).ended),
    )
    expect([ps.stdout, ps.stderr, ps.code]).toEqual([
      '',
      expect.stringMatching(/no process is attachable.*DEBUG_ATTACH=1/),
      0,
    ])
    expect([any.stderr, any.code]).toEqual([ps.stderr, 1])
    expect([one.stderr, one.code]).toEqual([expect.stringContaining(`process ${program.pid} is not attachable`), 1])
    await program.finish()
    expect((await place.command(['attach', program.pid]).ended).stderr).toContain(`there is no process ${program.pid}`)
  })
})

test.each([
  ['attach shop', '"shop" is not a pid'],
  ['attach 1 2', 'attach takes one pid'],
  ['ps 1', 'ps takes no arguments'],
  ['--stack', 'go with attach'],
  ['ps --history', 'go with attach'],
  ['attach --history --follow', '--history does not go with --follow'],
  ['attach --summary', 'attach does not go with --summary'],
])('debugprint %s is refused', async (args, reason) => {
  expect(await workplace().command(args.split(' ')).ended).toMatchObject({
    stderr: expect.stringContaining(reason),
    code: 2,
  })
})

test.each(['ps', 'attach'])('a file named %s is read as a file', async (name) => {
  const run = await workplace().command([name], { cwd: folder({ [name]: 'a line\n' }) }).ended
  expect(run).toMatchObject({ stdout: 'a line\n', code: 0 })
})

test.each([
  ['at once', ''],
  ['by process.exit', 'setTimeout(() => process.exit(3), 200)'],
  ['by an error', `setTimeout(() => { throw new Error('boom') }, 200)`],
])('a program that ends %s does so as it would without attach, and leaves no socket', async (_name, ending) => {
  const { TMPDIR, sockets } = workplace()
  const { cwd, stderr, code } = await app(ending, { env: { TMPDIR } })
  const run = await node(['app.mjs'], { cwd, env: { TMPDIR, DEBUG_ATTACH: '1' } })
  expect([run.stderr, run.code, sockets()]).toEqual([stderr, code, []])
})
