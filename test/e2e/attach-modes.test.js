// `attach --history`, `--follow` and `--stack`, other temp folders, and the last release on either side.
import { spawnSync } from 'node:child_process'
import { mkdirSync, readdirSync, writeFileSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { describe, expect, onTestFinished, test } from 'vitest'
import { workplace } from '../support/attach.js'
import { folder, home, lines, messages, records, start, undated, until } from '../support/child.js'

const RELEASE = 'debugprint-d2c698e'

describe('--history', () => {
  test("prints it in order and ends, with a quiet namespace's records, also while the program hangs", async () => {
    const place = workplace()
    const program = await place.program({ env: { DEBUG_HISTORY: '*', DEBUG_HISTORY_SIZE: '64k' } })
    program.ask(
      `db('paid'); let n = 0; console.log('spinning'); spin(() => http('line %d', n++) || (n === 5000 && console.log('full')))`,
    )
    await until(() => program.stdout.includes('full'))
    const run = await place.command(['attach', '--history', '--format', 'ndjson']).ended
    const [, count] = /^debugprint: the history holds (\d+) records?, and has overwritten \d+\n$/.exec(run.stderr)
    const [first, ...rest] = messages(run.stdout)
    const numbers = rest.map((text) => Number(text.slice('line '.length)))
    expect([first, rest.length + 1, run.code]).toEqual(['paid', Number(count), 0])
    expect(numbers).toEqual(numbers.toSorted((a, b) => a - b))
  })

  test('takes the selecting flags, switches nothing on, and leaves the records for a dump', async () => {
    const place = workplace()
    const program = await place.program({ env: { DEBUG_HISTORY: 'shop:*' } })
    expect(await place.command(['attach', '--history']).ended).toMatchObject({ stdout: '', code: 0 })
    await program.ask(`db('a'); http('b'); d('c')`)
    expect(undated((await place.command(['attach', '--history', '--filter', 'shop:db']).ended).stdout)).toBe(
      'shop:db a\n',
    )
    expect(await program.ask('createDebug.dump()')).toBe(2)
  })

  test('says if there is none', async () => {
    const place = workplace()
    const { pid } = await place.program()
    expect(await place.command(['attach', '--history']).ended).toMatchObject({
      stderr: `debugprint: process ${pid} keeps no history: set DEBUG_HISTORY\n`,
      code: 1,
    })
  })
})

describe('--follow', () => {
  const version = (n) =>
    `import createDebug from 'debugprint'; const d = createDebug('app'); d('started ${n}'); setInterval(() => d('version ${n}'), 50)`

  test.each([
    ['node --watch', ['--watch']],
    ['tsx watch', [resolve('node_modules/tsx/dist/cli.mjs'), 'watch']],
  ])('survives restarts and a crash under %s, and passes over another program', async (_name, args) => {
    const place = workplace()
    const viewer = place.command(['attach', '--follow', '--filter', 'app'])
    await until(() => viewer.stderr.includes('waiting for a process'))
    const cwd = folder({ 'app.mjs': version(1) })
    const env = { TMPDIR: place.TMPDIR, DEBUG: undefined, DEBUG_ATTACH: '1', DEBUG_HISTORY: '*' }
    const watcher = start(process.execPath, [...args, 'app.mjs'], { cwd, env, detached: true })
    onTestFinished(() => process.kill(-watcher.child.pid, 'SIGKILL'))
    const save = (code) => writeFileSync(join(cwd, 'app.mjs'), code)
    await until(() => viewer.stdout.includes('version 1'))
    await (await place.program({ env: { DEBUG_HISTORY: '*' } })).ask(`d('stranger')`)
    save(
      `${version(2)}; setInterval(() => { if (fs.existsSync('crash')) throw new Error('boom') }, 50); import fs from 'node:fs'`,
    )
    await until(() => viewer.stdout.includes('version 2'))
    writeFileSync(join(cwd, 'crash'), '')
    await until(() => viewer.stderr.includes('exit code 1\n'))
    save(version(3))
    await until(() => viewer.stdout.includes('version 3'))
    expect([...new Set(lines(undated(viewer.stdout)))]).toEqual(
      [1, 2, 3].flatMap((n) => [`app started ${n}`, `app version ${n}`]),
    )
  })
})

describe('--stack', () => {
  const stackOf = async (place) => (await place.command(['attach', '--stack']).ended).stdout

  test('names the spans whose promises never settle, with their age and their redacted context', async () => {
    const place = workplace()
    const launcher = [process.execPath, '--expose-gc']
    const program = await place.program({ launcher, env: { DEBUG_HISTORY: '*', DEBUG_REDACT: 'password' } })
    expect(await stackOf(place)).toMatch(/is idle.*\nNo span is open/)
    await program.ask(
      `void withContext({ id: 7, password: 'S3' }, () => http.span('GET /pay', async () => {
      await db.span('done', async () => {}); await db.span('connect password=S3', () => new Promise(() => {})) }))`.replace(
        '\n',
        '',
      ),
    )
    await program.ask('gc()')
    expect(lines((await stackOf(place)).replace(/for \d+m?s/g, 'for 1s')).slice(1)).toEqual([
      '2 spans are open, oldest first:',
      '    shop:http ▸ GET /pay, for 1s { id: 7, password: [redacted] }',
      '      shop:db ▸ connect password=[redacted], for 1s { id: 7, password: [redacted] }',
    ])
    await program.ask(`for (let n = 0; n < 500; n++) db.span('more', () => new Promise(() => {})); 0`)
    expect(await stackOf(place)).toContain('502 spans are open; these are the oldest 100:')
  })

  test.each(['process.nextTick', 'queueMicrotask', 'setImmediate'])('takes a loop of %s for busy', async (schedule) => {
    const place = workplace()
    const program = await place.program()
    program.ask(`console.log('looping'); (function again() { ${schedule}(again) })()`)
    await until(() => program.stdout.includes('looping'))
    expect(await stackOf(place)).toMatch(/^The main thread of process \d+ is\n {4}(at|within) /)
  })

  test('takes a Node without a start-up snapshot for idle, though it has timers', async () => {
    const place = workplace()
    const program = await place.program({ launcher: [process.execPath, '--no-node-snapshot'] })
    await program.ask('setInterval(() => {}, 20), 0')
    expect(await stackOf(place)).toContain('is idle')
  })
})

test("a filter for a Worker's namespace gets a notice", async () => {
  const place = workplace()
  const program = await place.program()
  await program.ask(
    `import('node:worker_threads').then(({ Worker }) => new Promise((made) => new Worker("require('debugprint')('job')", { eval: true }).on('exit', made)))`,
  )
  expect(lines((await place.viewer('--filter', 'shop:*,job')).stderr)[0]).toBe(
    'debugprint: so far no namespace of the main thread matches job; those of a Worker cannot be watched',
  )
})

describe.runIf(process.platform === 'linux')('attach <pid>', () => {
  test('finds a program that has another TMPDIR', async () => {
    const program = await workplace().program()
    const run = await workplace().command(['attach', program.pid, '--namespaces']).ended
    expect(run).toMatchObject({ stdout: 'app\nshop:db\nshop:http\n', code: 0 })
  })

  test('finds a program that has a private temp folder', async ({ skip }) => {
    skip(spawnSync('unshare', ['--mount', 'true']).status !== 0, 'this user may not make a mount namespace')
    const place = workplace()
    const launcher = [
      'unshare',
      '--mount',
      'sh',
      '-c',
      'mount -t tmpfs none "$TMPDIR" && exec "$0" "$@"',
      process.execPath,
    ]
    const program = await place.program({ launcher, listens: false })
    await program.waitFor(`fs.readdirSync(${JSON.stringify(place.socketFolder)}).length`)
    expect(readdirSync(place.TMPDIR)).toEqual([])
    const viewer = await place.viewer(program.pid)
    await program.ask(`d('inside')`)
    await until(() => viewer.stdout.includes('app inside'))
    expect((await place.command(['attach', program.pid, '--follow']).ended).stderr).toContain('the same TMPDIR')
  })

  test('does not advise to set what is set', async () => {
    const place = workplace()
    mkdirSync(place.socketFolder, 0o700)
    const { child } = start('sleep', ['30'], { env: { DEBUG_ATTACH: '1', TMPDIR: place.TMPDIR } })
    expect((await place.command(['attach', child.pid]).ended).stderr).toContain('It has not loaded debugprint')
  })
})

describe.each([
  ['an older viewer', 'debugprint', RELEASE],
  ['an older program', RELEASE, 'debugprint'],
])('%s', (_name, inProgram, inViewer) => {
  test('gets the history, new records and the idle state', async () => {
    const { TMPDIR, sockets } = workplace()
    const code = `const d = require('${inProgram}')('app'); d('early'); console.log('ready'); process.stdin.on('data', () => d('late'))`
    const program = start(process.execPath, ['-e', code], { env: { TMPDIR, DEBUG_ATTACH: '1', DEBUG_HISTORY: '*' } })
    await until(() => program.stdout && sockets().length)
    const attach = (...args) =>
      start(process.execPath, [join(home, 'node_modules', inViewer, 'dist/cli.js'), 'attach', ...args], {
        env: { TMPDIR },
      })
    expect((await attach('--stack').ended).stdout).toContain('is idle')
    if (inViewer !== RELEASE) expect(undated((await attach('--history').ended).stdout)).toBe('app early\n')
    const viewer = attach('--format', 'ndjson')
    await until(() => viewer.stderr.includes('watching'))
    program.child.stdin.end('go')
    expect(records((await viewer.ended).stdout)).toMatchObject([{ msg: 'early', history: true }, { msg: 'late' }])
  })
})
