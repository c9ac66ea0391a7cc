import { setTimeout as sleep } from 'node:timers/promises'
import createDebug, { withContext } from 'debugprint'
import createCompat from 'debugprint/compat'
import { capture } from 'debugprint/testing'
import { buildSync } from 'esbuild'
import { describe, expect, test } from 'vitest'
import { app, folder, node, records } from '../support/child.js'
import { output } from '../support/live.js'

describe('the call site', () => {
  const env = { DEBUG_TRANSPORT: 'ndjson', DEBUG_CALLER: '1' }
  const source = `import createDebug from 'debugprint'\nimport createCompat from 'debugprint/compat'\n\ninterface Cart {\n  total: number\n}\nconst d = createDebug('app')\nconst old = createCompat('app')\nfunction pay(cart: Cart): void {\n  d(cart)\n    old('paid')\n}\npay({ total: 1 })\n`
  const callers = (run) => records(run.stdout).map((record) => record.caller)

  test('is right under tsx', async () => {
    const run = await node(['--import', 'tsx', 'my (src)/cart.mts'], {
      cwd: folder({ 'my (src)/cart.mts': source }),
      env,
    })
    expect(callers(run)).toEqual(['my (src)/cart.mts:10:3', 'my (src)/cart.mts:11:5'])
  })

  test('is right with --enable-source-maps', async () => {
    const cwd = folder({ 'src/cart.ts': source })
    buildSync({
      absWorkingDir: cwd,
      entryPoints: ['src/cart.ts'],
      outfile: 'out/cart.cjs',
      format: 'cjs',
      sourcemap: true,
      minify: true,
    })
    expect(callers(await node(['--enable-source-maps', 'out/cart.cjs'], { cwd, env }))).toEqual([
      'src/cart.ts:10:3',
      'src/cart.ts:11:5',
    ])
  })

  test('is found for value and for callbacks, and leaves stack traces as they were', async () => {
    const run = await app(
      `Error.stackTraceLimit = 0\nd.value(1);\n[1].forEach(d); console.error(Error.stackTraceLimit)`,
      { env },
    )
    expect([...callers(run), run.stderr]).toEqual(['app.mjs:3:3', 'app.mjs:4:5', '0\n'])
  })

  test('is dimmed at the end of the line', () => {
    expect(output('pretty', (d) => d('a'), { caller: true, useColors: true })).toMatch(
      / a \x1b\[38;5;244mtest\/e2e\/call-context\.test\.js:\d+:\d+\x1b\[0m\n$/,
    )
  })
})

describe('withContext', () => {
  test('follows awaits and timers, merges, and keeps concurrent work apart', async () => {
    const d = createDebug('shop')
    const handle = (id, ms) =>
      withContext({ id, step: 1 }, async () => {
        await sleep(ms)
        await new Promise((resolve) =>
          setTimeout(() => resolve(withContext({ step: 2 }, () => createCompat('shop')(id)))),
        )
        d(id)
        return id
      })
    const all = await capture('shop', async () => {
      expect(await Promise.all([handle('a', 40), handle('b', 0)])).toEqual(['a', 'b'])
      d('outside')
    })
    for (const id of ['a', 'b']) {
      expect(all.filter((record) => record.msg === id).map((record) => record.context)).toEqual([
        { id, step: 2 },
        { id, step: 1 },
      ])
    }
    expect(all.at(-1)).not.toHaveProperty('context')
  })

  test('shows behind the message', () => {
    expect(output('plain', (d) => withContext({ id: 7n }, () => d('a')))).toBe('app a { id: 7n }\n')
  })
})
