import { inspect } from 'node:util'
import { describe, expect, test } from 'vitest'
import { app, undated } from '../support/child.js'
import { output, recordOf, shown } from '../support/live.js'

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

  test('shows an HTTP/2 request as it shows one of HTTP/1', async () => {
    const run = await app(
      `import http2 from 'node:http2'
       const server = http2.createServer((req, res) => { d(req); d(res); d(req.stream); d(req.rawHeaders); res.end() })
       server.listen(0, '127.0.0.1', () => {
         const session = http2.connect('http://127.0.0.1:' + server.address().port)
         session.request({ ':path': '/?token=hunter2', authorization: 'hunter2' }).resume().on('end', () => { session.close(); server.close() })
       })`,
      { env: { DEBUG_REDACT: 'authorization,token' } },
    )
    expect(run.stderr).toContain("url: '/?token=[redacted]'")
    expect(run.stderr).toContain('authorization: [redacted]')
    expect(run.stderr).not.toContain('hunter2')
  })

  const redact = ['password', 'authorization', '*token*']

  test("reaches a promise's result", () => {
    expect(shown(Promise.resolve(new Headers({ authorization: 's' })), { redact })).toBe(
      "Promise { Headers(1) { 'authorization' => [redacted] } }",
    )
  })

  test('masks within strings, and leaves the rest and the original intact', () => {
    const value = Object.freeze({ url: '/a?access_token=s&b=1', data: '{"password":"s"}', via: 'http://u:s@h/' })
    expect(recordOf([value], { redact }).value).toEqual({
      url: '/a?access_token=[redacted]&b=1',
      data: '{"password":"[redacted]"}',
      via: 'http://u:[redacted]@h/',
    })
    expect(recordOf([value], { redact: undefined }).value).toEqual(value)
  })

  test("masks a text call without moving its objects' places", () => {
    const { msg, argsAt } = recordOf(['GET /?token=%s gave %o, tokens=%o', 's', { a: 1 }, [2]], { redact })
    expect(msg).toBe('GET /?token=[redacted] gave { a: 1 }, tokens=[ 2 ]')
    expect(argsAt.map(([start, end]) => msg.slice(start, end))).toEqual(['{ a: 1 }', '[ 2 ]'])
  })

  test("keeps an object's own string under %s, unless the object holds a secret", () => {
    class Fields {
      toString() {
        return Object.values(this).join()
      }
    }
    const text = (fields) => recordOf(['%s', Object.assign(new Fields(), fields)], { redact }).msg
    expect(text({ user: 'ada' })).toBe('ada')
    expect(text({ password: 's' })).toBe('Fields { password: [redacted] }')
  })

  test("leaves the message behind an error's name", () => {
    expect(recordOf(['TokenError:', 'expired', 1], { redact }).msg).toBe('TokenError: expired 1')
  })

  test('does not take the word "unredacted" for a mask under %s', () => {
    const note = Object.assign(Object.create({ toString: () => 'a note' }), { state: 'unredacted' })
    expect(recordOf(['%s', note], { redact }).msg).toBe('a note')
  })

  test('gets through a secret with ten million escapes', () => {
    expect(recordOf([`{"password":"${'\\n'.repeat(1e7)}","a":1}`], { redact }).msg).toBe(
      '{"password":"[redacted]","a":1}',
    )
  })

  test('says which names cannot match, once', async () => {
    const run = await app(`d({ password: 'x' }); createDebug('app')('again')`, {
      env: { DEBUG_REDACT: 'password,@comon,keys[0]' },
    })
    expect(run.stderr.match(/^debugprint: .*?".*?"/gm)).toEqual([
      expect.stringContaining('"@comon"'),
      expect.stringContaining('"keys[0]"'),
    ])
    expect(run.stderr).toContain('{ password: [redacted] }')
  })
})

describe('in every format', () => {
  const S = 'hunter2'
  const names = ['password', 'privateKey', 'authorization']
  const json = JSON.stringify

  test.each([
    ['JSON that is quoted again', [`level=info body=${json(json({ password: S }))}`]],
    ["Java's toString", [`User{password=${S}}`]],
    ['an indented header', [`headers:\n  Authorization: Bearer ${S}`]],
    ['the later lines of an inspected string', [inspect({ privateKey: `${'a'.repeat(80)}\n${S}\n${S}` })]],
    [
      'a typed part of a form',
      [`--b\r\nContent-Disposition: form-data; name="password"\r\nContent-Type: a/b\r\n\r\n${S}`],
    ],
    ['a string after its name', ['Authorization:', `Bearer ${S}`]],
    ['a string before its name', [S, 'password']],
    ["a command's arguments", [['user:1', 'name', 'Ada', 'password', S]]],
    ['what lies under creds.*', [{ creds: { key: S } }], ['creds.*']],
    ['what lies under keys[*]', [{ keys: [S] }], ['keys[*]']],
    ['a common name', [{ clientSecret: S }], ['@common']],
    ['a common look', [new Error(`refused Bearer ${S}`)], ['@common']],
    ["a RegExp's match", [{ [S]: new Map([[1, `a ${S}`]]) }, S], [/hunter\d/]],
  ])('redaction masks %s', (_, args, redact = names) => {
    for (const format of ['ndjson', 'plain', 'pretty']) {
      const text = output(format, (d) => d(...args), { redact })
      expect(text).toContain('redacted')
      expect(text).not.toContain(S)
    }
  })
})

describe('the memory of redaction', () => {
  const env = { DEBUG_REDACT: 'password', DEBUG_TRANSPORT: 'ndjson:/dev/null', DEBUG_SYNC: '1' }

  test('keeps no logged string alive', async () => {
    const run = await app(
      `import { randomUUID } from 'node:crypto'
       const heap = () => (gc(), process.memoryUsage().heapUsed)
       const log = () => {
         const text = JSON.stringify({ [randomUUID()]: randomUUID(), password: 1, rest: 'x'.repeat(3e5) })
         d([text.slice(2, 38), text, new Map([[text.slice(3, 38), 1]])])
       }
       log()
       const before = heap()
       for (let count = 0; count < 100; count++) log()
       console.log(heap() - before)`,
      { env, flags: ['--expose-gc'] },
    )
    expect(run.stdout).toMatch(/^-?\d+\n$/)
    expect(Number(run.stdout)).toBeLessThan(10e6)
  })

  test('does not grow with the part of a string that is cut', async () => {
    const run = await app(`d('[' + '{"id":1,"password":"hunter2"},'.repeat(7e5) + '1]')`, {
      env: { ...env, DEBUG_TRANSPORT: 'plain', DEBUG_MAX_BYTES: '4k' },
      flags: ['--max-old-space-size=64'],
    })
    expect(run.code).toBe(0)
    expect(run.stderr).toContain('{"id":1,"password":"[redacted]"}')
    expect(run.stderr).not.toContain('hunt')
  })
})
