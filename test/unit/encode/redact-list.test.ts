import { generateKeyPairSync } from 'node:crypto'
import { runInNewContext } from 'node:vm'
import { describe, expect, test } from 'vitest'
import { createRedactor, problemsOf } from '../../../src/encode/redact/redactor.js'
import type { Redactor } from '../../../src/record/redactor.js'

const redactor = (...list: (string | RegExp)[]) => createRedactor(list) as Redactor

describe('createRedactor', () => {
  test('makes nothing of an empty list', () => {
    expect(createRedactor()).toBeUndefined()
    expect(createRedactor([])).toBeUndefined()
  })

  test('shares one redactor among equal lists only', () => {
    expect(redactor('a', /b/i)).toBe(redactor('a', /b/i))
    expect(redactor(/b/i)).not.toBe(redactor(/b/))
    expect(redactor(/b/)).not.toBe(redactor('/b/'))
  })
})

describe('a name', () => {
  const { hides } = redactor('password, authorization', '*token*')

  test.each(['Password', 'user.password', 'user[password]', '--password', 'X-Api-TOKEN'])('hides %s', (name) => {
    expect(hides(name)).toBe(true)
  })

  test.each(['passwords', 'password.length', 'user', '', '__proto__'])('shows "%s"', (name) => {
    expect(hides(name)).toBe(false)
  })

  test.each(['creds.*', 'creds[*]', 'user.creds.*', '*.creds[*].*'])('%s hides all that lies under it', (pattern) => {
    const { hides, mask } = redactor(pattern)
    expect(['creds', 'creds.key', 'creds[0]', 'key', 'user'].filter(hides)).toEqual(['creds', 'creds.key', 'creds[0]'])
    expect(mask('{"creds":{"key":"a"},"id":1}')).toBe('{"creds":"[redacted]","id":1}')
    expect(mask('/a?creds.key=a&creds[id]=b&id=1')).toBe('/a?creds.key=[redacted]&creds[id]=[redacted]&id=1')
  })

  test.each([
    ['$key', '{"$key":"§","key":1}'],
    ['api key', '{"api key":"§"}'],
    ['api key', '/a?api%20key=§'],
    ['пароль', 'вход: ПАРОЛЬ=§'],
    ['пароль', `/a?${encodeURIComponent('пароль')}=§`],
    ['密码', '{"\\u5bc6\\u7801":"§"}'],
    ['x-*-key', 'x-shop-key: §'],
    ['*', 'a=§&b=§'],
  ])('%s is found in %j', (name, template) => {
    expect(redactor(name).mask(template.replaceAll('§', 'a1'))).toBe(template.replaceAll('§', '[redacted]'))
  })
})

describe('problemsOf', () => {
  test('has nothing against names that work', () => {
    const names = ['password,*token*', '@common', 'a.*', 'a[*].b', 'a["b-c"]', '--key', '$key', 'api key', '*', '']
    expect(problemsOf([...names, /a|b/])).toEqual([])
  })

  test.each([
    ['@commons', 'the only set is @common'],
    ['common', 'the set of usual secrets is @common'],
    ['/^sk_/i', 'taken literally'],
    ['password|token', 'taken literally'],
    ['password;token', 'taken literally'],
    ['-tokenCount', 'taken literally'],
    ['keys[0]', 'cannot match'],
    ['[*]', 'cannot match'],
  ])('names %s, once', (name, reason) => {
    const [problem, ...others] = problemsOf(['password', name, name])
    expect(problem).toContain(`"${name}"`)
    expect(problem).toContain(reason)
    expect(others).toEqual([])
  })
})

describe('@common', () => {
  const { hides, mask } = redactor('@common')

  test('hides the usual names', () => {
    const names =
      `password newPassword DB_PASSWORD passwd passphrase password_confirmation passwordHash SMTP_PASS MYSQL_PWD
      secret client_secret SECRET_KEY_BASE token accessToken x-csrf-token apiKey X-API-Key api_key privateKey AccountKey
      AWS_SECRET_ACCESS_KEY Authorization proxy-authorization cookie Set-Cookie cookies`.split(/\s+/)
    expect(names.filter((name) => !hides(name))).toEqual([])
  })

  test('shows their neighbours', () => {
    const names = 'tokenCount max_tokens tokenizer author authority key keyboard publicKey passed bypass PWD secretary'
    expect(names.split(' ').filter(hides)).toEqual([])
  })

  // Put together here, so that no scanner of repositories takes them for real ones.
  const tail = 'a1B2'.repeat(9)
  const part = (fields: object) => Buffer.from(JSON.stringify(fields)).toString('base64url')
  const keys = 'ghp_ github_pat_ glpat- npm_ xoxb- sk_live_ whsec_ AIza sk-proj- sk-ant-'.split(' ')

  test.each([
    ['sent Bearer § twice', 'mF_9.B5f-4.1JqM'],
    ['sent Bearer §', 'hunter2'],
    ['sent Basic §.', btoa('ada:lovelace1')],
    ['/callback/§?a=1', `${part({ alg: 'HS256' })}.${part({ sub: 1 })}.${tail}`],
    ['id §, region eu', `AKIA${'A1B2'.repeat(4)}`],
    ['Server=db;Pwd=§;Uid=ada', 'a b'],
    ['redis://:§@host', 'a'],
    ...keys.map((start) => ['using § now', start + tail]),
  ])('masks %j around %s, also within JSON', (template, secret) => {
    const [text, masked] = [secret, '[redacted]'].map((value) => template.replace('§', value))
    expect(mask(text)).toBe(masked)
    expect(mask(JSON.stringify([`a\n${text}`]))).toBe(JSON.stringify([`a\n${masked}`]))
  })

  test('masks a private key, whole, cut short or escaped, and leaves a public one', () => {
    const pair = generateKeyPairSync('ec', { namedCurve: 'P-256' })
    const pem = `${pair.privateKey.export({ type: 'sec1', format: 'pem' })}`
    const [first, second] = pem.split('\n')
    expect(mask(pem)).toBe(`${first}\n[redacted]\n${first.replace('BEGIN', 'END')}\n`)
    expect(mask(pem.slice(0, 80))).toBe(`${first}\n[redacted]`)
    expect(mask(JSON.stringify({ pem }))).not.toContain(second.slice(20, 40))
    const open = `${pair.publicKey.export({ type: 'spki', format: 'pem' })}`
    expect(mask(open)).toBe(open)
  })

  test.each([
    '{ tokenCount: 5, author: "Ada" }',
    'Bearer tokens expire. Use Basic authentication, or the Basic Plan.',
    'the bearer of bad news',
    'WWW-Authenticate: Bearer realm="shop"',
    'Invalid token: expired',
    'PWD=/home/ada npm_config_cache=/tmp',
    'task-proj-management-overview-page',
  ])('leaves %j alone', (text) => {
    expect(mask(text)).toBe(text)
  })
})

describe('a RegExp', () => {
  test.each<[RegExp, string, string]>([
    [/\d{4}/, 'a 1234 b 5678', 'a [redacted] b [redacted]'],
    [/\d{4}/y, 'a 1234 b 5678', 'a [redacted] b [redacted]'],
    [/^pin.*$/gim, 'a\nPIN 1\nb', 'a\n[redacted]\nb'],
    [/\d*/u, '😀1😀', '😀[redacted]😀'],
    [/(?:)/, 'abc', 'abc'],
    [/(\w)\1/, 'abba', 'a[redacted]a'],
    [/[a-z]{8}/, 'a [redacted] abcdefgh', 'a [redacted] [redacted]'],
    [runInNewContext('/k\\d/i'), 'a K1', 'a [redacted]'],
  ])('%s masks %j', (expression, text, masked) => {
    expect(redactor(expression).mask(text)).toBe(masked)
  })

  test('joins its matches with those of names and of other RegExps', () => {
    expect(redactor('pin', /2 \d/, /3 4/).mask('pin=12 3 4 5')).toBe('pin=[redacted] 5')
  })

  test('names no key, and is left as it was', () => {
    const expression = Object.freeze(Object.assign(/pin/g, { lastIndex: 2 }))
    expect(redactor(expression).mask('pin')).toBe('[redacted]')
    expect(redactor(expression).hides('pin')).toBe(false)
  })
})

describe('maskStart', () => {
  const { maskStart } = redactor('password', /\d{4}-\d{4}/)
  const rest = ' x'.repeat(1e4)

  test('masks all of a text that is not much longer than what is shown', () => {
    expect(maskStart('password=abc def', 4)).toEqual({ text: 'password=[redacted] def', more: 0 })
  })

  test('counts what it has not read', () => {
    expect(maskStart(`password=abc${rest}`, 14)).toEqual({ text: 'password=[redacted] x', more: rest.length - 2 })
  })

  test('follows a long secret to its end, within a bound', () => {
    const text = (length: number) => `password=${'a'.repeat(length)} next`
    expect(maskStart(text(5e4), 100)).toEqual({ text: 'password=[redacted] next', more: 0 })
    expect(maskStart(text(5e6), 100)).toEqual({ text: 'password=[redacted]', more: expect.any(Number) })
  })

  test('keeps a surrogate pair together', () => {
    expect(maskStart(`a😀${rest}`, 2).text).toBe('a😀')
  })

  test.each(['db://ada:1234@host', 'card 1234-1234', '{"password":["1","2"]}', `db://ada:${'1'.repeat(2e4)}@host`])(
    'shows no part of a secret at any cut (%#)',
    (text) => {
      for (let length = 0; length < 30; length++) expect(maskStart(text + rest, length).text).not.toMatch(/\d/)
    },
  )
})
