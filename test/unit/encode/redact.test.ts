import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import type { Hides } from '../../../src/encode/redact/names.js'
import { createRedactor, hidesBytes, hidesMember, maskText } from '../../../src/encode/redact.js'

const hides = createRedactor(['password,authorization', 'cookie', '*token*']) as Hides
const SECRET = 'hunter2'

describe('createRedactor', () => {
  test('makes nothing without patterns', () => {
    expect(createRedactor()).toBeUndefined()
    expect(createRedactor([])).toBeUndefined()
  })

  test.each(['Password', 'user.password', 'user[password]', '--password', 'X-Api-TOKEN'])('hides %s', (name) => {
    expect(hides(name)).toBe(true)
  })

  test.each(['passwords', 'password.length', 'user', ''])('shows "%s"', (name) => {
    expect(hides(name)).toBe(false)
  })

  test('does not take the star of `user.*` for every name', () => {
    expect(createRedactor(['user.*'])?.('name')).toBe(false)
  })
})

describe('maskText', () => {
  // `§` stands for the secret in the input, and for the mask in the result.
  test.each([
    'http://ada:§@host/path',
    'redis://:§@host:6379',
    'https://host/a?x=1&access_token=§&y=2#top',
    'https://host/#access_token=§&state=1',
    '/a?user%5Bpassword%5D=§',
    '/login?next=/a?token=§&x=1',
    '/login?next=%2Fa%3Ftoken%3D§&x=1',
    'password=§',
    'user[password][old]=§&user[name]=ada',
    'Host: h\nAuthorization: §\nX-Api-Token: §\n',
    '"{\\"password\\":\\"§\\"}"',
    '{"url":"/a?token=","password":"§"}',
    '[db] 5" disk {"password":"§"}',
    'user=Ada+L&password=§&x=%zz',
    'user=Ada L&password=§',
    'theme=dark; token=§; Path=/',
    'Server=db;Password=§;User Id=ada',
    '--password=§',
    'USER=ada\nPASSWORD=§\nHOME=/',
    'request to http://host/?token=§ failed, reason: refused',
    "cannot open 'http://host/?token=§'",
    '<a href="/a?token=§">here</a>',
    '{"user":"ada","password":"§","id":12345678901234567890}',
    '{\n  "a": [1.0, {}],\n  "password" : "§"\n}',
    '{"pass\\u0077ord":"§"}',
    '{"api token":"§"}',
    '{"a":"\\\\","b":"\\"","c":"x\\\\\\"","":"","password":"§"}',
    '[1,{"password":"§"}]',
    '{"password":"§"}\n{"token":"§"}\n',
    '{"url":"/a?token=§","next":1}',
    '{"body":"{\\"password\\":\\"§\\"}"}',
    '{"headers":["Host","h","Authorization","§"]}',
    '[["accept","*"],["cookie","§"]]',
    '[{"name":"password","value":"§"},{"name":"user","value":"ada"}]',
    'status 400: {"password":"§"}\n    at Tokenizer.read (tokenizer.js:1:2)',
    'data={"password":"§"}&x=1',
    `User { name: 'ada', password: '§', 'x-token': "§" }`,
    `Map(2) { 'a' => '', 'cookie' => '§' }`,
    'data=%7B%22password%22%3A%22§%22%7D&x=1',
    'GET /?token=§ HTTP/1.1\r\nHost: h\r\nAuthorization: §\r\nCookie: §\r\n\r\n',
    '--b\r\nContent-Disposition: form-data; name="password"\r\n\r\n§\r\n--b--\r\n',
  ])('masks %j and leaves the rest', (template) => {
    const masked = template.replaceAll('§', '[redacted]')
    expect(maskText(template.replaceAll('§', SECRET), hides)).toBe(masked)
    expect(maskText(masked, hides)).toBe(masked)
  })

  test.each([
    ['{"token":{"a":["}",1]},"b":2}', '{"token":"[redacted]","b":2}'],
    ['{"password":1234,"b":2}', '{"password":"[redacted]","b":2}'],
    ['{"a":1,"password":"cut sho', '{"a":1,"password":"[redacted]"'],
    ['{"password":"a\\"b","c":1}', '{"password":"[redacted]","c":1}'],
    ['a=1&password=two words', 'a=1&password=[redacted]'],
    ["/a?password=it's&b=1", '/a?password=[redacted]&b=1'],
    ['set password="two words" now', 'set password="[redacted]" now'],
    ['postgres://ada:p@s#s@host/db', 'postgres://ada:[redacted]@host/db'],
  ])('masks all of the value in %j', (text, masked) => {
    expect(maskText(text, hides)).toBe(masked)
  })

  test.each([
    'the password is wrong',
    'JsonWebTokenError: jwt malformed\n    at verify (token.js:1:2)',
    'http://host:3000?to=ada@example.com',
    'https://host/tokens/7?page=2',
    '{"error":"password","detail":"token expired"}',
    '{"required":["user","password"],"notes":["token expired","again"]}',
    '"password" is required',
    'password: must be longer',
    '/a?token=&page=2',
    'q=100%&r=%E0%A4%A',
  ])('leaves %j alone', (text) => {
    expect(maskText(text, hides)).toBe(text)
  })

  test("keeps a URL's password unless `password` is hidden", () => {
    expect(maskText('http://a:b@h/', createRedactor(['token']) as Hides)).toBe('http://a:b@h/')
  })

  test('finds a secret under any three formats within each other', () => {
    const formats = [
      (name: string, value: string) => JSON.stringify({ a: 1, [name]: value }),
      (name: string, value: string) => JSON.stringify([[name, value]], null, 2),
      (name: string, value: string) => `${new URLSearchParams({ a: '1', [name]: value })}`,
      (name: string, value: string) => `https://host/a?${name}=${encodeURIComponent(value)}#top`,
    ]
    const wrappings = fc.array(fc.constantFrom(...formats), { minLength: 1, maxLength: 3 })
    const property = fc.property(wrappings, fc.string(), (wraps, noise) => {
      const text = wraps.reduce((inner, wrap, at) => wrap(at ? 'data' : 'password', inner), noise + SECRET)
      expect(maskText(text, hides)).not.toContain(SECRET)
    })
    fc.assert(property, { seed: 12, numRuns: 500 })
  })

  test('changes no text that names no secret', () => {
    const text = fc.string({ unit: fc.constantFrom(...'a=&?#%2"\'\\{}[]:,; /\r\n\ud800'), maxLength: 40, size: 'max' })
    fc.assert(
      fc.property(text, (given) => maskText(given, hides) === given),
      { seed: 12, numRuns: 2000 },
    )
  })
})

test('maskText looks five levels into JSON within JSON, and no further', () => {
  const nested = (levels: number): string => JSON.stringify(levels ? { in: nested(levels - 1) } : { password: SECRET })
  expect(maskText(nested(4), hides)).not.toContain(SECRET)
  expect(maskText(nested(8), hides)).toBe(nested(8))
})

describe('hidesMember', () => {
  const hidden = (holder: object): PropertyKey[] =>
    (Array.isArray(holder) ? [...holder.keys()] : Reflect.ownKeys(holder)).filter((key) =>
      hidesMember(holder, key, hides),
    )
  const symbol = Symbol('token')
  const attributes = (fields: object) => Object.entries(fields).map(([name, value]) => ({ name, value }))

  test.each<[object, PropertyKey[]]>([
    [{ user: 1, password: 2, [symbol]: 3, [Symbol()]: 4 }, ['password', symbol]],
    [['Host', 'h', 'Cookie', 'c', 'Vary', 'cookie'], [3]],
    [['password', { a: 1 }], [1]],
    [['password', 'user', 'id'], []],
    [['token expired', 'again', '/token', '/user'], []],
    [{ value: 'x', name: 'Authorization' }, ['value']],
    [{ path: 'password', value: 'x' }, ['value']],
    [{ name: 'user', value: 'x', kind: 'password' }, []],
    [{ Name: 'password', Value: 'x', originalValue: 'x', min: 8 }, ['Value', 'originalValue']],
    [['run', '--token', 'x', '--user', 'ada'], [2]],
    [['a', 'Content-Disposition: form-data; name="password"\r\n\r\n', 'x'], [2]],
    [attributes({ value: 'x', id: 'a', name: 'password' }), [0]],
    [attributes({ type: 'password', value: 'x' }), [1]],
    [attributes({ name: 'csrf-token', content: 'x' }), [1]],
    [attributes({ name: 'user', value: 'ada', title: 'password' }), []],
    [{ auth: 'ada:x' }, ['auth']],
    [{ auth: 'basic' }, []],
  ])('in %j hides %j', (holder, keys) => {
    expect(hidden(holder)).toEqual(keys)
  })
})

test('hidesBytes reads bytes as text', () => {
  expect(hidesBytes(Buffer.from('{"password":"cut sh'), hides)).toBe(true)
  expect(hidesBytes(Buffer.from('{"user":"ada"}'), hides)).toBe(false)
  expect(hidesBytes(Buffer.from([0xff, 0, 61]), hides)).toBe(false)
})
