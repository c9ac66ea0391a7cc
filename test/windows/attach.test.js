import { readdirSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { folder, lines, messages, PRELUDE, undated, until } from '../support/child.js'
import { app, node, startNode, windowsCli, windowsPath } from './wine.js'

/** Logs until the file "spin" appears, spins until "release" does, and crashes at "crash". */
const SERVICE = `${PRELUDE}import { existsSync } from 'node:fs'; console.log(process.pid); d('started'); const db = createDebug('db')
function spin() { while (Date.now() % 50 || !existsSync('release')); }
setInterval(() => { db('tick'); if (existsSync('spin')) spin(); if (existsSync('crash')) throw new Error('boom') }, 20)`

/** Starts the service with a profile folder of its own, and waits until the command finds it. */
async function service() {
  const cwd = folder({ 'app.mjs': SERVICE })
  // Wine sets LOCALAPPDATA itself when it starts a program.
  writeFileSync(join(cwd, 'profile.cjs'), 'process.env.LOCALAPPDATA = __dirname')
  const preload = ['-r', windowsPath(join(cwd, 'profile.cjs'))]
  const env = { DEBUG: undefined }
  const run = startNode([...preload, 'app.mjs'], { cwd, env: { ...env, DEBUG_ATTACH: '1', DEBUG_HISTORY: 'app' } })
  const command = (...args) => startNode([...preload, windowsCli, ...args], { env })
  await until(() => run.stdout)
  const pid = run.stdout.trim()
  let listed = ''
  while (!listed && run.code === undefined) listed = (await command('ps').ended).stdout
  const entries = () => readdirSync(join(cwd, 'debugprint'))
  return { run, pid, listed, command, entries, signal: (name) => writeFileSync(join(cwd, name), '') }
}

test('the history is dumped at a crash', async () => {
  const run = await app(`d('last'); throw new Error('boom')`, { env: { DEBUG: undefined, DEBUG_HISTORY: '*' } })
  expect(undated(run.stderr)).toMatch(/^debugprint history: 1 record follows.*\napp last\n.*Error: boom/s)
  expect(run.code).toBe(1)
})

test('a viewer gets the history, live records, the stack of a hang, and the end', async () => {
  const { run, pid, listed, command, entries, signal } = await service()
  expect(lines(listed)[1]).toMatch(new RegExp(`^ *${pid} .* node.exe .*app.mjs$`))
  expect(lines((await command('attach', '--namespaces').ended).stdout)).toEqual(['app', 'db'])
  const viewer = command('attach', pid, '--format', 'ndjson')
  await until(() => viewer.stdout.includes('tick'))
  signal('spin')
  await until(() => viewer.stderr.includes('at spin'))
  expect(viewer.stderr).toMatch(/at spin \(Z:\\.*app\.mjs:3:/)
  signal('release')
  signal('crash')
  await Promise.all([run.ended, viewer.ended])
  expect(messages(viewer.stdout).slice(0, 2)).toEqual(['started', 'tick'])
  expect(viewer.stderr).toContain(`process ${pid} ended with exit code 1`)
  expect([run.code, entries()]).toEqual([1, []])
})

test('the pipe refuses a client without the secret, and the entry of a killed program is cleared away', async () => {
  const { run, command, entries } = await service()
  const client = String.raw`const socket = require('net').connect('\\\\.\\pipe\\debugprint-' + process.argv[2])
    socket.on('data', (bytes) => console.log(String(bytes))).write('{"ask":"watch","secret":"guess"}\n')`
  const refused = await node(['client.cjs', entries()[0]], { cwd: folder({ 'client.cjs': client }) })
  expect(lines(refused.stdout)).toEqual([expect.stringContaining('the secret is wrong')])

  run.child.kill('SIGKILL')
  await run.ended
  expect([(await command('ps').ended).stdout, entries()]).toEqual(['', []])
})
