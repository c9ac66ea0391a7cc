import { describe, expect, test } from 'vitest'
import { folder, lines, messages, numbered, records, undated, until } from '../support/child.js'
import { LIBRARIES, ROUNDABOUT } from '../support/roundabout.js'
import { app, cmd, node, onConsole, startNode, windowsCli, windowsFixture } from './wine.js'

const ENDING = windowsFixture('ending.mjs')

test.each([
  ['require', ['-r', 'debugprint/register'], 'app.cjs', `require('./library.cjs')()`],
  ['import', ['--import', 'debugprint/register'], 'app.mjs', `import './library.mjs'`],
  ...ROUNDABOUT,
])('register reaches debug through %s', async (_way, flags, name, source) => {
  const env = { DEBUG: '*', DEBUG_TRANSPORT: 'ndjson' }
  const run = await node([...flags, name], { cwd: folder({ ...LIBRARIES, [name]: source }), env })
  expect([messages(run.stdout), run.stderr, run.code]).toEqual([['hello'], '', 0])
})

test('the call site is relative to the working directory', async () => {
  const run = await app(`d('a')`, { env: { DEBUG_TRANSPORT: 'ndjson', DEBUG_CALLER: '1' } })
  expect(records(run.stdout)[0].caller).toBe('app.mjs:2:1')
})

describe('the command', () => {
  const record = (msg) =>
    `${JSON.stringify({ level: 20, time: 0, pid: 1, hostname: 'h', namespace: 'app', diff: 0, msg })}\r\n`

  test("reads a flood from cmd's |", async () => {
    const run = await cmd(`node ${ENDING} 5000 exit | node %CLI% --format ndjson`, {
      env: { DEBUG_TRANSPORT: 'ndjson' },
    })
    expect(messages(run.stdout)).toEqual(numbered(5000))
  })

  test('selects from a file with CRLF line ends', async () => {
    const cwd = folder({ 'logs/a.log': record('kept') + record('left out') })
    const run = await node([windowsCli, '--grep', 'kept', 'logs\\a.log'], { cwd })
    expect([undated(run.stdout), run.stderr, run.code]).toEqual(['app kept\n', '', 0])
  })

  test('follows a file that grows', async () => {
    const cwd = folder({ 'a.log': record('first') })
    const follower = startNode([windowsCli, '--follow', 'a.log'], { cwd })
    await until(() => follower.stdout.includes('first'))
    await node([ENDING, 1], { cwd, env: { DEBUG_TRANSPORT: 'ndjson:a.log' } })
    await until(() => follower.stdout.includes('line 0'))
    expect(lines(undated(follower.stdout))).toEqual(['app first', 'app line 0'])
  })

  test('is pretty on a console', async () => {
    const cwd = folder({ 'a.log': record('Zoë ✓') })
    expect((await onConsole('node %CLI% a.log', { cwd, env: { NO_COLOR: '1' } })).screen).toContain('  app Zoë ✓')
  })
})
