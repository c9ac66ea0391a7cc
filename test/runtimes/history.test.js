// The history and attach on other versions of Node, and on Bun and Deno.
import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, onTestFinished, test } from 'vitest'
import { SPIN_LINE, workplace } from '../support/attach.js'
import { folder, home, lines, messages, PRELUDE, start, until } from '../support/child.js'
import { BINARIES } from './binaries.js'

const QUIET = { DENO_NO_UPDATE_CHECK: '1', DO_NOT_TRACK: '1', HOME: home }

describe.each(Object.keys(BINARIES))('%s', (name) => {
  const launcher = name === 'deno' ? [BINARIES.deno, 'run', '-A', '--node-modules-dir=manual'] : [BINARIES[name]]

  test.each([
    ['an uncaught error', `setTimeout(() => { throw new Error('boom') })`, 1],
    ['an unhandled rejection', `Promise.reject(new Error('boom'))`, 1],
    ['process.exit(3)', 'process.exit(3)', 3],
    ['process.exitCode', 'process.exitCode = 4', 4],
    ['a handled error', `process.on('uncaughtException', () => {}); setTimeout(() => { throw new Error('boom') })`, 0],
    ['a clean end', '', 0],
  ])('the history is dumped, or not, after %s', async (_name, ending, code) => {
    const cwd = folder({ 'app.mjs': `${PRELUDE} d('last'); ${ending}`, 'package.json': '{}' })
    const env = { ...QUIET, DEBUG: undefined, DEBUG_HISTORY: '*', DEBUG_TRANSPORT: 'ndjson' }
    const run = await start(launcher[0], [...launcher.slice(1), 'app.mjs'], { cwd, env }).ended
    expect([messages(run.stdout).slice(1), run.code]).toEqual([code ? ['last'] : [], code])
    expect(run.stderr.includes('boom')).toBe(code === 1)
  })

  test('a viewer gets the history, live records and the end', async () => {
    const place = workplace()
    const program = await place.program({ launcher, env: { ...QUIET, DEBUG_HISTORY: 'shop:db' } })
    await program.ask(`db('before')`)
    const first = await place.viewer()
    first.child.kill('SIGKILL')
    await program.waitFor('!http.enabled')
    const viewer = await place.viewer('--format', 'ndjson')
    await program.ask(`http('live')`)
    await program.finish()
    await viewer.ended
    expect(messages(viewer.stdout)).toEqual(['before', 'live'])
    expect(lines(viewer.stderr).at(-1)).toContain('ended with exit code 0')
    expect([program.stderr, program.code, place.sockets()]).toEqual(['', 0, []])
  })

  test('--stack names an open span of an idle program', async () => {
    const place = workplace()
    const program = await place.program({ launcher, env: { ...QUIET, DEBUG_HISTORY: 'shop:db' } })
    await program.ask(`void db.span('waits', () => new Promise(() => {}))`)
    const { stdout } = await place.command(['attach', '--stack']).ended
    expect(stdout).toContain('shop:db ▸ waits, for ')
    if (name.startsWith('node')) expect(stdout).toContain('is idle')
    expect(await program.finish()).toMatchObject({ stderr: '', code: 0 })
  })

  if (name.startsWith('node'))
    test('--follow survives a restart under --watch', async () => {
      const place = workplace()
      const version = (n) => `${PRELUDE} setInterval(() => d('version ${n}'), 50)`
      const cwd = folder({ 'app.mjs': version(1) })
      const env = { DEBUG: undefined, DEBUG_ATTACH: '1', TMPDIR: place.TMPDIR }
      const watcher = start(BINARIES[name], ['--watch', 'app.mjs'], { cwd, env, detached: true })
      onTestFinished(() => process.kill(-watcher.child.pid, 'SIGKILL'))
      const viewer = place.command(['attach', '--follow'])
      await until(() => viewer.stdout.includes('version 1') || watcher.stderr)
      writeFileSync(join(cwd, 'app.mjs'), version(2))
      await until(() => viewer.stdout.includes('version 2') || watcher.stderr)
      expect(watcher.stderr).toBe('')
    })

  test('a hung program gives its stack, or a notice says that this runtime cannot', async () => {
    const place = workplace()
    const program = await place.program({ launcher, env: { ...QUIET, DEBUG_HISTORY: 'shop:db' } })
    const viewer = await place.viewer()
    const ended = program.ask(`spin(() => { if (Date.now() % 100 === 0) d('busy'); return !d.enabled }); 'free'`)
    await until(() => viewer.stdout.includes('The main thread') || viewer.stderr.includes('stack'))
    if (name.startsWith('node')) expect(viewer.stdout).toContain(`app.mjs:${SPIN_LINE}:`)
    else expect(viewer.stderr).toContain('cannot read the stack in this runtime')
    viewer.child.kill('SIGINT')
    expect(await ended).toBe('free')
    expect(await program.finish()).toMatchObject({ stderr: '', code: 0 })
  })
})
