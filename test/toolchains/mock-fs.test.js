// mock-fs replaces Node's file bindings, so a write through `fs` goes to its imaginary disk, or fails.
import { describe, expect, test } from 'vitest'
import { lines, messages, numbered, shell, undated } from '../support/child.js'
import { folderWith } from './projects.js'

const FLOOD = 20_000
const LOAD = { ours: `const createDebug = require(process.env.ENTRY);`, mock: `const mock = require('mock-fs');` }

function run(loads, count, line, env) {
  const source = `${loads} const d = createDebug('app')
    mock({ 'mocked.txt': 'imaginary' })
    for (let n = 0; n < ${count}; n++) d('line %d', n)
    require('assert').deepEqual(require('fs').readdirSync('.'), ['mocked.txt'])
    mock.restore(); d('line %d', ${count})`
  const cwd = folderWith(['mock-fs'], { 'app.cjs': source })
  return shell(line, { cwd, env: { ENTRY: 'debugprint', ...env } })
}

describe.each([
  ['before', LOAD.ours + LOAD.mock],
  ['after', LOAD.mock + LOAD.ours],
])('loaded %s mock-fs', (_order, loads) => {
  describe.each([2, FLOOD])('%i records logged while it is active', (count) => {
    const plain = numbered(count + 1).map((text) => `app ${text}`)

    test.each([
      ['a pipe', '$NODE app.cjs 2>&1 | cat >out'],
      ['a redirected stderr', '$NODE app.cjs 2>out'],
      ['a file', 'DEBUG_TRANSPORT=plain:out $NODE app.cjs'],
      ['a pipe, from compat', 'ENTRY=debugprint/compat $NODE app.cjs 2>&1 | cat >out'],
    ])('arrive in %s', async (_where, line) => {
      const ended = await run(loads, count, line)
      expect([ended.stderr.slice(0, 500), ended.code]).toEqual(['', 0])
      expect(lines(undated(ended.read('out')))).toEqual(plain)
    })
  })

  test('records logged while it is active arrive in a transport module', async () => {
    const ended = await run(loads, 2, 'DEBUG_TRANSPORT=$FIXTURES/print-transport.mjs $NODE app.cjs')
    expect([ended.stderr, messages(ended.stdout)]).toEqual(['', numbered(3)])
  })
})

test('a logger that is first switched on while mock-fs is active prints', async () => {
  const source = `${LOAD.mock} const createDebug = require('debugprint'); mock({}); createDebug.enable('app'); createDebug('app')('a'); mock.restore()`
  const ended = await shell('$NODE app.cjs', {
    cwd: folderWith(['mock-fs'], { 'app.cjs': source }),
    env: { DEBUG: '' },
  })
  expect(undated(ended.stderr)).toBe('app a\n')
})
