import { setTimeout as sleep } from 'node:timers/promises'
import createDebug, { configure, getFilters, withContext } from 'debugprint'
import createCompat from 'debugprint/compat'
import { capture } from 'debugprint/testing'
import { buildSync } from 'esbuild'
import { describe, expect, test } from 'vitest'
import { app, folder, node, records, undated } from './support/child.js'
import { output, shown, writer } from './support/live.js'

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
      / a \x1b\[38;5;244mtest\/context\.test\.js:\d+:\d+\x1b\[0m\n$/,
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

describe('redaction', () => {
  test('comes from DEBUG_REDACT, also for compat', async () => {
    const run = await app(
      `import compat from 'debugprint/compat'; const user = { name: 'Ada', Password: 'x', apiToken: { a: 1 } }; d(user); compat('app')('%o', user)`,
      {
        env: { DEBUG_REDACT: 'password, *token*', DEBUG_TRANSPORT: 'plain' },
      },
    )
    expect(undated(run.stderr)).toBe("app { name: 'Ada', Password: [redacted], apiToken: [redacted] }\n".repeat(2))
  })

  test.each([['user.password'], ['*.password'], ['a, password'], ['user["password"]']])(
    'takes %s for its last name',
    (pattern) => {
      const value = { user: { password: 'x' }, form: new URLSearchParams('user[password]=x') }
      expect(shown(value, { redact: [pattern] })).toMatch(
        /password: \[redacted][\s\S]*'user\[password]' => \[redacted]/,
      )
    },
  )

  test("says once that it does not reach npm debug's own format", async () => {
    const run = await app(`import compat from 'debugprint/compat'; compat('app')('a'); compat('app')('b')`, {
      env: { DEBUG_REDACT: 'password' },
    })
    expect(undated(run.stderr)).toMatch(/^debugprint: .*not redacted.*\napp a\napp b\n$/)
  })

  test("does not run a secret's getter", () => {
    expect(
      shown(
        {
          get password() {
            throw new Error('read')
          },
        },
        { redact: ['password'] },
      ),
    ).toBe('{ password: [redacted] }')
  })

  test('leaves nothing of a header in a live request', async () => {
    const run = await app(
      `import http from 'node:http'
       const server = http.createServer((req, res) => { d(req); d(res); d(req.socket); res.end(); server.close() })
       server.listen(0, '127.0.0.1', () => d(http.get({ ...server.address(), host: '127.0.0.1', family: 4, path: '/?token=hunter2', headers: { authorization: 'hunter2' }, agent: false }, (res) => d(res.resume()))))`,
      { env: { DEBUG_REDACT: 'authorization,token' } },
    )
    expect(run.stderr).toContain('authorization: [redacted]')
    expect(run.stderr).not.toContain('hunter2')
  })
})

describe('capture', () => {
  test('returns the records of its namespaces and prints only the others', async () => {
    const fd = writer()
    configure({ fd, filter: 'web,-shop:db', time: 'none' })
    const [db, web, off] = ['shop:db', 'web', 'off'].map(createDebug)
    const all = await capture('shop:*', async () => {
      await sleep(1)
      for (const d of [db, web, off]) d(new Set([1]), 'seen')
    })
    db('after')
    expect(all).toEqual([
      expect.objectContaining({
        namespace: 'shop:db',
        caption: 'seen',
        value: expect.objectContaining({ $js: 'Set' }),
      }),
    ])
    expect(fd.written).toEqual(['web « seen » Set(1) { 1 }\n'])
  })

  test('restores everything when the function throws', async () => {
    const before = [getFilters(), process.env.DEBUG]
    const d = createDebug('shop')
    await expect(capture('shop', () => JSON.parse(`${d.enabled}!`))).rejects.toThrow(SyntaxError)
    expect([d.enabled, getFilters(), process.env.DEBUG]).toEqual([false, ...before])
  })

  test('nests', async () => {
    const d = createDebug('shop')
    let inner
    const outer = await capture('*', async () => {
      inner = await capture('shop', () => d('in'))
      d('out')
    })
    expect([inner, outer].map((all) => all.map((record) => record.msg))).toEqual([['in'], ['in', 'out']])
  })
})
