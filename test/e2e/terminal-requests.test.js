// Following one request among others on a real terminal, and the display options that go with everyday debugging.
import { describe, expect, test } from 'vitest'
import { app, folder, lines, onTerminal, PRELUDE, uncolored, undated } from '../support/child.js'

const REQUESTS = `${PRELUDE}
  const db = createDebug('app:db', process.env.SPLIT ? { fd: 'stdout' } : {})
  const request = (requestId) => withContext({ requestId }, () => d.span('serve', async () => {
    await null
    await db.span('query', async () => {
      db('asking')
      await null
      if (requestId === 'b') throw new Error('no')
    })
    d('done')
  }))
  Error.stackTraceLimit = 1
  await Promise.allSettled(['a', 'b'].map(request))`

/** Without what differs from run to run. */
const steady = (text) =>
  lines(
    uncolored(text)
      .replace(/ \+?[\d.]+m?s\b/g, '')
      .replace(/ at .*/g, ' at'),
  )
const run = async (command, env) => {
  const options = { cwd: folder({ 'app.mjs': REQUESTS }), env: { DEBUG: 'app*', NO_COLOR: '1', ...env } }
  return steady((await onTerminal(command, options)).stdout)
}
const ofRequest = (shown, id) => shown.filter((line) => line.startsWith(`  [${id}] `)).map((line) => line.slice(6))

describe('two requests at once', () => {
  test.each([
    ['as they run', '$NODE app.mjs'],
    ['with one logger on stdout', 'SPLIT=1 $NODE app.mjs'],
    ['on a terminal that is named by its path', 'DEBUG_TRANSPORT=pretty:$(tty) $NODE app.mjs'],
    ['through the command', 'DEBUG_TRANSPORT=ndjson:log $NODE app.mjs; $NODE $CLI log'],
  ])('have tags, indentation and one stack %s', async (_name, command) => {
    const shown = await run(command)
    const begin = (id) => [`app ▸ serve { requestId: '${id}' }`, '┊ app:db ▸ query', '┊ ┊ app:db asking']
    expect(ofRequest(shown, 'a')).toEqual([...begin('a'), '┊ app:db ◂ query', '┊ app done', 'app ◂ serve'])
    expect(ofRequest(shown, 'b')).toEqual([
      ...begin('b'),
      '┊ app:db ◂ query threw Error: no',
      '┊ │     at',
      'app ◂ serve threw Error: no (above)',
    ])
    expect(shown).toHaveLength(12)
  })

  test.each(['$NODE app.mjs', 'DEBUG_TRANSPORT=ndjson:log $NODE app.mjs; $NODE $CLI log'])(
    'look as in a pipe with DEBUG_CONTEXT=full: %s',
    async (command) => {
      const piped = await run('DEBUG_TRANSPORT=pretty $NODE app.mjs 2>&1 | cat')
      expect(await run(command, { DEBUG_CONTEXT: 'full' })).toEqual(piped)
      expect([piped[0], piped.join().match(/ at\b/g).length]).toEqual(["  app ▸ serve { requestId: 'a' }", 2])
    },
  )
})

test('a record from outside an open span is not indented', async () => {
  const code = `${PRELUDE}const open = d.span('wait', async () => { await null; d('inside') }); d('outside'); await open`
  const { stdout } = await onTerminal('$NODE app.mjs', { cwd: folder({ 'app.mjs': code }) })
  expect(steady(stdout)).toEqual(['  app ▸ wait', '  app outside', '  ┊ app inside', '  app ◂ wait'])
})

test("the example of the README's picture", async () => {
  const options = { cwd: process.cwd(), env: { DEBUG: 'shop:*' } }
  const shown = steady((await onTerminal('$NODE --import tsx examples/requests.ts', options)).stdout)
  expect(shown).toContain('   r1  ┊ shop:cart « after promos » lines[0].cents: 1004 → 904')
  expect(shown).toContain('   r3  shop:http ◂ POST /checkout threw Error: card declined (above)')
})

test('DEBUG_ONE_LINE keeps each record on one line', async () => {
  const calls = `d(new Error('no')); d({ a: 'x'.repeat(60), b: 'y'.repeat(60) }); d('one\\ntwo %O', Array(99).fill(1))`
  const shown = lines(undated((await app(calls, { env: { DEBUG_ONE_LINE: '1' } })).stderr))
  expect(shown).toEqual([
    expect.stringMatching(/^app Error: no\\n {4}at /),
    expect.stringMatching(/^app { a: 'x+', b: 'y+' }$/),
    expect.stringMatching(/^app one\\ntwo \[ 1(, 1){98} \]$/),
  ])
})

test.each([
  ['Asia/Kolkata', '2026-07-01T05:30:00.000+05:30', '2026-01-01T05:30:00.000+05:30'],
  ['America/St_Johns', '2026-06-30T21:30:00.000-02:30', '2025-12-31T20:30:00.000-03:30'],
  ['UTC', '2026-07-01T00:00:00.000+00:00', '2026-01-01T00:00:00.000+00:00'],
])('DEBUG_TIME=local,diff has the offset of %s, in summer and in winter', async (TZ, summer, winter) => {
  const calls = `for (const month of [6, 0]) { Date.now = () => Date.UTC(2026, month); d('a') }`
  const { stderr } = await app(calls, { env: { TZ, DEBUG_TIME: 'local,diff' } })
  expect(lines(stderr)).toEqual([`${summer} app a +0ms`, `${winter} app a -181d`])
})
