// Attach, with viewers, requests and temp folders that are not as they should be.
import { chmodSync, chownSync, cpSync, mkdirSync, readdirSync, statSync, symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { rawClient, workplace } from '../support/attach.js'
import { home, lines, messages, records, start, until } from '../support/child.js'

const IS_ROOT = process.geteuid() === 0
const NOBODY = { uid: 65534, gid: 65534 }
const FLOOD = (count) => `for (let n = 0; n < ${count}; n++) d('line %d', n); 0`

test('a viewer that is killed leaves its namespaces off, and the others on', async () => {
  const place = workplace()
  const program = await place.program()
  const [killed] = await Promise.all([place.viewer(), place.viewer('--filter', 'shop:http')])
  killed.child.kill('SIGKILL')
  await program.waitFor('!db.enabled')
  expect(await program.ask('http.enabled')).toBe(true)
  expect(await program.finish()).toMatchObject({ stderr: '', code: 0 })
})

test('a viewer that does not read never holds a flood up, and is told how many records it lost', async () => {
  const place = workplace()
  const program = await place.program()
  const viewer = await place.viewer('--format', 'ndjson')
  viewer.child.kill('SIGSTOP')
  await program.ask(FLOOD(300_000))
  viewer.child.kill('SIGCONT')
  await until(() => viewer.stdout.endsWith('"line 299999"}\n'))
  const lost = [...viewer.stderr.matchAll(/lost (\d+) records?: this viewer was too slow/g)].map(([, count]) =>
    Number(count),
  )
  expect(lost.length).toBeGreaterThan(0)
  expect(lost.reduce((sum, count) => sum + count, lines(viewer.stdout).length)).toBe(300_000)
})

test('nor does it hold up the end of the program', async () => {
  const place = workplace()
  const program = await place.program()
  const viewer = await place.viewer('--format', 'ndjson')
  viewer.child.kill('SIGSTOP')
  await program.ask(FLOOD(100_000))
  expect(await program.finish()).toMatchObject({ stderr: '', code: 0 })
  viewer.child.kill('SIGCONT')
  await viewer.ended
  expect(messages(viewer.stdout).length).toBeGreaterThan(0)
  expect(viewer.stderr).toContain('its last records may be missing')
})

test('a viewer that reads the history while it wraps never gets a torn record', async () => {
  const place = workplace()
  const program = await place.program({ env: { DEBUG_HISTORY: '*', DEBUG_HISTORY_SIZE: '8k' } })
  program.ask(`for (let n = 0; ; n++) d({ n, text: String(n % 10).repeat(n % 300) })`)
  const viewer = place.command(['attach', '--format', 'ndjson'])
  await until(() => viewer.stdout.length > 500_000)
  program.child.kill('SIGKILL')
  await viewer.ended
  const values = records(viewer.stdout).map((record) => record.value)
  expect(values.filter(({ n, text }, at) => text !== String(n % 10).repeat(n % 300) || n <= values[at - 1]?.n)).toEqual(
    [],
  )
  expect(viewer.stderr).not.toContain('left out')
})

test('a killed program is reported, and its socket is cleared away by ps or by the next program', async () => {
  const place = workplace()
  const first = await place.program()
  const viewer = await place.viewer()
  first.child.kill('SIGKILL')
  await Promise.all([first.ended, viewer.ended])
  expect(viewer.stderr).toContain(`process ${first.pid} is gone`)
  const second = await place.program()
  await until(() => place.sockets().length === 1)
  second.child.kill('SIGKILL')
  await second.ended
  expect([(await place.command(['ps']).ended).stdout, place.sockets()]).toEqual(['', []])
})

test('a ninth viewer is refused until one leaves', async () => {
  const place = workplace()
  const program = await place.program()
  const clients = await Promise.all(Array.from({ length: 8 }, () => rawClient(program.socket)))
  for (const { socket } of clients) socket.write('{"ask":"watch"}\n')
  await until(() => clients.every(({ text }) => text.includes('"live"')))
  expect(await place.command(['attach']).ended).toMatchObject({
    stderr: `debugprint: process ${program.pid} refused: it has 8 viewers already\n`,
    code: 1,
  })
  clients[0].socket.destroy()
  await place.viewer()
})

test('what is not a good request is refused with a reason, and the program is unharmed', async () => {
  const place = workplace()
  const program = await place.program()
  const requests = [
    ['GET / HTTP/1.1', 'not a request'],
    [Buffer.from([0, 255, 10, 7]), 'not a request'],
    ['{"ask":\n', 'not a request'],
    [`{"ask":"${'x'.repeat(5 << 20)}`, 'longer than 8192 bytes'],
    ['', 'no request came within 3 s'],
    ['{"ask":"evaluate"}\n', 'can only ask for'],
    ['{"ask":"watch","redact":[]}\n', 'can only have the fields'],
    ['{"ask":"watch","filter":{}}\n', 'the filter must be a list'],
    ['{"ask":"watch","filter":"-a"}\n', 'switches nothing on'],
  ]
  await Promise.all(
    requests.map(async ([request, reason]) => {
      const client = await rawClient(program.socket)
      client.socket.write(request)
      await client.closed
      expect(JSON.parse(client.text.slice(1))).toEqual({ type: 'refused', reason: expect.stringContaining(reason) })
    }),
  )
  const tooMany = await place.command(['attach', '--filter', 'a,'.repeat(101)]).ended
  expect([tooMany.stderr, tooMany.code]).toEqual([expect.stringContaining('more than 100 patterns'), 1])
  expect(await program.ask('d.enabled')).toBe(false)
  await place.viewer()
  expect(await program.finish()).toMatchObject({ stderr: '', code: 0 })
})

/** Copies Node and the package to where any user can read them, and runs Node there without privileges. */
function unprivileged({ TMPDIR }) {
  chmodSync(TMPDIR, 0o755)
  cpSync(process.execPath, join(TMPDIR, 'node'))
  cpSync(join(home, 'node_modules/debugprint'), join(TMPDIR, 'node_modules/debugprint'), { recursive: true })
  return (args, env) =>
    start(join(TMPDIR, 'node'), args, { cwd: TMPDIR, env: { TMPDIR, ...env }, ...(IS_ROOT && NOBODY) }).ended
}

describe('the program runs on, with one notice, if the folder', () => {
  async function expectNotice(place, reason, env) {
    const program = await place.program({ env, listens: false })
    await program.ask(`createDebug('more')('hello'); configure({ depth: 3 })`)
    await program.finish()
    expect(lines(program.stderr)).toEqual([
      expect.stringMatching(new RegExp(`^debugprint: attach is off: .*${reason}.*TMPDIR`)),
    ])
    expect([program.code, place.sockets()]).toEqual([0, []])
  }
  async function expectBothRefuse(place, reason) {
    await expectNotice(place, reason)
    expect(await place.command(['ps']).ended).toMatchObject({ stderr: expect.stringContaining(reason), code: 1 })
  }

  test('is too long for a socket', async () => {
    const place = workplace()
    const TMPDIR = join(place.TMPDIR, 'x'.repeat(100))
    mkdirSync(TMPDIR)
    await expectNotice(place, "is too long for a socket's path", { TMPDIR })
    expect([readdirSync(place.TMPDIR).length, readdirSync(TMPDIR)]).toEqual([1, []])
  })

  test('is a link', async () => {
    const place = workplace()
    mkdirSync(join(place.TMPDIR, 'elsewhere'), 0o700)
    symlinkSync('elsewhere', place.socketFolder)
    await expectBothRefuse(place, 'is a link')
  })

  test('is open to others', async () => {
    const place = workplace()
    mkdirSync(place.socketFolder)
    chmodSync(place.socketFolder, 0o777)
    await expectBothRefuse(place, 'is open to other users')
  })

  test('belongs to someone else', async ({ skip }) => {
    skip(!IS_ROOT, 'only root can give a folder away')
    const place = workplace()
    mkdirSync(place.socketFolder, 0o700)
    chownSync(place.socketFolder, NOBODY.uid, NOBODY.gid)
    await expectBothRefuse(place, 'belongs to another user')
  })

  test('is read-only', async () => {
    const place = workplace()
    const run = unprivileged(place)
    const TMPDIR = join(place.TMPDIR, 'read-only')
    mkdirSync(TMPDIR, 0o555)
    expect(await run(['-p', `typeof require('debugprint')`], { DEBUG_ATTACH: '1', TMPDIR })).toMatchObject({
      stdout: 'function\n',
      stderr: expect.stringMatching(/^debugprint: attach is off: cannot make .*EACCES.*TMPDIR.*\n$/),
      code: 0,
    })
  })
})

test('another user is refused', async ({ skip }) => {
  skip(!IS_ROOT, 'only root can run a process as another user')
  const place = workplace()
  const program = await place.program()
  const run = unprivileged(place)
  expect(await run(['node_modules/debugprint/dist/cli.js', 'attach', `${program.pid}`])).toMatchObject({
    stderr: `debugprint: process ${program.pid} belongs to another user, and only that user may attach\n`,
    code: 1,
  })
  const direct = `require('net').connect(process.argv[1]).on('error', ({ code }) => console.log(code))`
  expect((await run(['-e', direct, program.socket])).stdout).toBe('EACCES\n')
  expect([place.socketFolder, program.socket].map((path) => statSync(path).mode & 0o777)).toEqual([0o700, 0o600])
})

test('where threads are forbidden, a notice says that attach is off, and the history works', async () => {
  const place = workplace()
  const flag = process.allowedNodeEnvironmentFlags.has('--permission') ? '--permission' : '--experimental-permission'
  const launcher = [process.execPath, flag, '--allow-fs-read=*', '--allow-fs-write=*', '--no-warnings']
  const program = await place.program({ launcher, env: { DEBUG_HISTORY: '*' }, listens: false })
  expect(await program.ask(`d('kept'), createDebug.dump()`)).toBe(1)
  await program.finish()
  expect([lines(program.stderr)[0], program.code]).toEqual([expect.stringMatching(/^debugprint: attach is off: /), 0])
})
