import { describe, expect, test } from 'vitest'
import { app, undated } from '../support/child.js'
import { shown } from '../support/live.js'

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
