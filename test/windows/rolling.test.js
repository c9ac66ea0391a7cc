// The rolling transport on Windows, where a file that is open cannot always be renamed or replaced.
import { expect, test } from 'vitest'
import { folder, lines, messages, numbered } from '../support/child.js'
import { rolledNames, rolledTexts } from '../support/rolled.js'
import { app, node, windowsFixture } from './wine.js'

const ENDING = windowsFixture('ending.mjs')
const COUNT = 5000
const to = (query, cwd) => ({ cwd, env: { DEBUG_TRANSPORT: `rolling:logs\\debug.log?${query}` } })
const KEEP_ALL = 'size=50k&keep=1000'
const logged = (cwd) => rolledTexts(cwd).flatMap(messages)

test.each(['normally', 'exit', 'throw'])('nothing is lost across rolls when the program ends by %s', async (ending) => {
  const run = await node([ENDING, COUNT, ending], to(KEEP_ALL))
  expect(logged(run.cwd)).toEqual(numbered(COUNT))
  expect(run.stderr).not.toContain('debugprint:')
})

test('only the newest files stay, also after a restart', async () => {
  const cwd = folder()
  for (const count of [100, COUNT]) await node([ENDING, count], to('size=20k&keep=2', cwd))
  const kept = logged(cwd)
  expect(rolledNames(cwd)).toEqual(['debug.2.log', 'debug.1.log', 'debug.log'])
  expect(kept).toEqual(numbered(COUNT).slice(-kept.length))
})

test('two processes that share the name lose nothing', async () => {
  const cwd = folder()
  const runs = await Promise.all([1, 2].map(() => node([ENDING, COUNT], to(KEEP_ALL, cwd))))
  expect(runs.map(({ stderr }) => stderr)).toEqual(['', ''])
  expect(logged(cwd).sort()).toEqual([...numbered(COUNT), ...numbered(COUNT)].sort())
})

test('while a viewer holds an older file, the log grows with one notice, and afterwards it rolls again', async () => {
  const run = await app(
    `import fs from 'node:fs'
     let n = 0
     const log = async (count) => { while (count--) d('line %d', n++); await flush() }
     await log(1000)
     const UV_FS_O_EXLOCK = 0x10000000
     const viewer = fs.openSync('logs/debug.1.log', fs.constants.O_RDONLY | UV_FS_O_EXLOCK)
     await log(2000); fs.closeSync(viewer)
     while (fs.statSync('logs/debug.log').size > 50 * 1024) await log(1)
     console.log(n)`,
    { env: to(KEEP_ALL).env },
  )
  expect(lines(run.stderr)).toEqual([expect.stringMatching(/cannot roll .*debug\.log, so it grows/)])
  expect(logged(run.cwd)).toEqual(numbered(Number(run.stdout)))
})
