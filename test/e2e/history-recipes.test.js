// The recipes of docs/history.md for test runners, as they stand on the page.
import { readFileSync } from 'node:fs'
import { resolve } from 'node:path'
import { expect, test } from 'vitest'
import { workplace } from '../support/attach.js'
import { folder, node } from '../support/child.js'

const recipe = (file) =>
  new RegExp(`^// ${file}\n[^]*?(?=^\`\`\`)`, 'm').exec(readFileSync('docs/history.md', 'utf8'))[0]

const tests = (runner) => `import { describe, test } from '${runner}'; import createDebug from 'debugprint'
  const debug = createDebug('shop'); const log = (text) => debug('<%s>', text.toUpperCase())
  log('loading')
  test('a', () => log('passed before'))
  test('b', async () => { log('first'); await new Promise((resolve) => setTimeout(resolve, 5)); log('second'); throw new Error('no') })
  describe('group', () => {
    test('c', () => log('passed between'))
    test('d', { timeout: 100 }, () => { log('timed out'); return new Promise((resolve) => setTimeout(resolve, 1000)) })
  })
  test('e', () => log('passed after'))`

function expectOnlyFailures(run) {
  expect((run.stdout + run.stderr).match(/shop <[A-Z ]+>|(?<=Z )test .*/g)).toEqual([
    expect.stringMatching(/^test (shop.test.js > )?b$/),
    'shop <FIRST>',
    'shop <SECOND>',
    expect.stringMatching(/^test (shop.test.js > )?group > d$/),
    'shop <TIMED OUT>',
  ])
  expect(run.code).toBe(1)
}

test.each(['forks', 'threads'])(
  "vitest, with the pool %s, shows only failing tests' own records, under their names",
  async (pool) => {
    const cwd = folder({
      'vitest.config.mjs': `export default { test: { setupFiles: ['./vitest.setup.js'], pool: '${pool}' } }`,
      'vitest.setup.js': recipe('vitest.setup.js'),
      'shop.test.js': tests('vitest'),
    })
    expectOnlyFailures(
      await node([resolve('node_modules/vitest/vitest.mjs'), 'run'], { cwd, env: { DEBUG: undefined } }),
    )
  },
)

test.each([
  ['a preload', ['--import', './test-setup.mjs', '--test'], ''],
  ['an import', ['--test'], `import './test-setup.mjs';`],
])(
  "node:test, with the recipe as %s, shows only failing tests' own records, under their names",
  async (_name, args, head) => {
    const cwd = folder({ 'test-setup.mjs': recipe('test-setup.mjs'), 'shop.test.mjs': head + tests('node:test') })
    expectOnlyFailures(await node([...args, 'shop.test.mjs'], { cwd, env: { DEBUG: undefined } }))
  },
)

test('node:test shows all that a failing test logged around its subtests, and nothing of a skipped one', async () => {
  const cwd = folder({
    'test-setup.mjs': recipe('test-setup.mjs'),
    'shop.test.mjs': `import { test } from 'node:test'; import createDebug from 'debugprint'; const debug = createDebug('shop')
      const skipped = (t) => { debug('<skipped>'); t.skip() }
      test('a', skipped)
      test('b', async (t) => { debug('<before>'); await t.test('c', () => debug('<within>')); debug('<after>'); throw new Error('no') })
      test('d', skipped)`,
  })
  const run = await node(['--import', './test-setup.mjs', '--test', 'shop.test.mjs'], {
    cwd,
    env: { DEBUG: undefined },
  })
  expect(run.stdout.match(/(?<=shop )<\w+>/g)).toEqual(['<before>', '<within>', '<after>'])
})

test("within Jest's sandbox the history works, and a notice says that attach does not", async () => {
  const cwd = folder({
    'package.json': '{}',
    'shop.test.js': `const createDebug = require('debugprint'); test('a', () => { createDebug('shop')('kept'); createDebug.dump() })`,
  })
  const env = { DEBUG: undefined, DEBUG_HISTORY: 'shop', DEBUG_ATTACH: '1', TMPDIR: workplace().TMPDIR }
  const run = await node([resolve('node_modules/jest/bin/jest.js')], { cwd, env })
  expect([run.stderr, run.code]).toEqual([expect.stringMatching(/attach is off: .*Jest.* shop kept\n/s), 0])
})
