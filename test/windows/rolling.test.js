// The rolling transport on Windows, where a file that is open cannot always be renamed or replaced.
import { expect, test } from 'vitest'
import { folder, messages, numbered } from '../support/child.js'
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

test('a file that a viewer holds against renaming is rolled all the same', async () => {
  // cmd opens a redirected input without leave to rename or remove it, as most viewers do.
  const run = await app(
    `import { spawn } from 'node:child_process'; import { once } from 'node:events'; import fs from 'node:fs'
     d('line 0'); await flush()
     const viewer = spawn('cmd', ['/c', 'view.bat'], { stdio: ['ignore', 'pipe', 'inherit'] })
     await once(viewer.stdout, 'data')
     try { fs.renameSync('logs/debug.log', 'moved') } catch (error) { console.log(error.code) }
     for (let n = 1; n < ${COUNT}; n++) d('line %d', n)
     await flush(); fs.writeFileSync('done', '')`,
    {
      ...to(KEEP_ALL),
      files: {
        'view.bat': '@node view.cjs <logs\\debug.log\r\n',
        'view.cjs': `console.log('open'); setInterval(() => require('fs').existsSync('done') && process.exit(), 20)`,
      },
    },
  )
  expect([run.stdout, run.stderr]).toEqual([expect.stringMatching(/EBUSY|EPERM/), ''])
  expect(logged(run.cwd)).toEqual(numbered(COUNT))
  expect(rolledNames(run.cwd).length).toBeGreaterThan(5)
})
