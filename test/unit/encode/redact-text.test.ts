import { inspect } from 'node:util'
import { describe, expect, test } from 'vitest'
import { createRedactor } from '../../../src/encode/redact/redactor.js'
import type { Redactor } from '../../../src/record/redactor.js'

const { mask } = createRedactor(['password,authorization', 'cookie', 'privateKey', '*token*']) as Redactor
const SECRET = 'hunter2'
const json = JSON.stringify

// `§` stands for the secret in the input, and for the mask in the result. `«…»` is a secret with that text.
const FORMS = {
  'URLs and forms': [
    'http://ada:§@host/path',
    'redis://:§@host:6379',
    'postgres://ada:«p@s#s»@host/db',
    'https://host/a?x=1&access_token=§&y=2#top',
    'https://host/#access_token=§&state=1',
    'http://host:80?token=«a@b»',
    '/a?user%5Bpassword%5D=«a%26b%20c»&x=1',
    '/a?pass%77ord=§',
    '/login?next=/a?token=§&x=1',
    '/login?next=%2Fa%3Ftoken%3D§&x=1',
    '/login?next=a%3D1%26password%3D«two+words»&x=1',
    '/go?to=redis%3A%2F%2Fada%3A§%40host',
    'run=login+--password+§+--now&x=1',
    'user[password][old]=§&user[name]=ada',
    'user=Ada+L&password=§&x=%zz',
    'user=Ada L&password=«two words»',
    "/a?password=«it's»&b=1",
    'request to http://host/?token=§ failed, reason: refused',
    "cannot open 'http://host/?token=§'",
    'failed (see /a?token=§)',
  ],
  'fields, whatever stands before them': [
    'password=§',
    ...[...'{[(<|!*~^+$@.-_\\`>)}]…用'].map((mark) => `${mark}password=§`),
    'level=info password=§ user=ada',
    'level=info password="«two \\"long\\" words»" user=ada',
    'level=info authorization=«Bearer abc» user=ada',
    'theme=dark; token=§; Path=/',
    'Server=db;Password=«two words»;User Id=ada',
    'Driver=x;Password=«{a;b=c}»;Uid=ada',
    'USER=ada\nPASSWORD=«two words»\nHOME=/',
    'PRIVATEKEY="«line 1\nline 2»"\nHOME=/',
    "export PASSWORD=«'a'b» && run",
    '[db]\nuser = ada\npassword = «two words»\nport = 1',
    'token=«a,password="b c»"',
    'login failed for ada, password: §, retrying',
    'password: «swordfish»',
    'password:§',
    'user: ada, password: «swordfish»',
    'got password= §',
    'PRIVATEKEY=«-----BEGIN KEY-----\na\n-----END KEY-----»\nHOME=/',
    'loaded privateKey: «-----BEGIN KEY-----\na\n-----END KEY-----» at last',
    '{ privateKey: "«line 1\nline 2»", id: 1 }',
    'sent password=>«swordfish»',
  ],
  JSON: [
    '{"user":"ada","password":"§","id":12345678901234567890}',
    '{\n  "a": [1.0, {}],\n  "password" : "§"\n}',
    '{"password":"«a\\"b»","c":1}',
    '{"password":"«»","c":1}',
    '{"pass\\u0077ord":"§"}',
    '{"api token":"§","token (old)":"§"}',
    '{"a":"\\\\","b":"\\"","c":"x\\\\\\"","":"","password":"§"}',
    '{"password":"§"}\n{"token":"§"}\n',
    '[db] 5" disk {"password":"§"}',
    '{"url":"/a?token=","password":"§"}',
    '{"url":"/a?token=§","next":1}',
    '{"url":"redis:\\/\\/ada:§@host\\/0","caf\\u00e9":1}',
    '{"head":"Host: h\\r\\nAuthorization: «Bearer a»\\r\\nVary: *","next":1}',
    '{"env":"A=1\\nTOKEN=§\\nB=2"}',
    '{"headers":["Host","h","Authorization","§"]}',
    '[["accept","*"],["cookie","§"]]',
    '["HSET","user:1","password","§"]',
    '[{"name":"password","type":"a}b","value":"§","oldValue":"§"},{"name":"user","value":"ada"}]',
    'status 400: {"password":"§"}\n    at Tokenizer.read (tokenizer.js:1:2)',
    'data={"password":"§"}&x=1',
    'data=%7B%22password%22%3A%22§%22%2C%22a%22%3A%22b%20c%22%7D&x=1',
    `level=info body=${json(json({ password: '§' }))}`,
    json({ body: json({ inner: json({ password: '§', a: 1 }) }) }),
    'body={\\"password\\":\\"§\\"}',
    '<div data-user="{&quot;password&quot;:&quot;§&quot;}">',
  ],
  'printed objects': [
    `User { name: 'ada', password: '§', 'x-token': "§" }`,
    `Map(2) { 'a' => '', 'cookie' => '§' }`,
    "{ password: «1234», token: «{ a: '}', b: [ 1 ] }», cookie: «<Buffer 68 75>», id: 1 }",
    "{\n  authorization: '§',\n  token: «Map(1) {\n    'a' => 1\n  }»,\n  password: «12»,\n  id: 1\n}",
    "[ 'Host', 'h', 'Cookie', '§' ]",
    "{ name: 'password', value: '§' }",
    `{ body: '{"password":"«a\\\\" b»"}' }`,
    inspect({ password: '§', id: 1 }, { colors: true }),
    '\x1b[34mpassword\x1b[0m=\x1b[33m§\x1b[0m next',
    'INFO\x1b[0mpassword=§',
    json(inspect({ password: '§' }, { colors: true })),
    'User{password=§}',
    'User(name=ada, password=«two words», id=1)',
    '{authorization=«Bearer a», cookie=«a=1; b=2», host=h}',
    "User(name='ada', password='§')",
    "{'password': b'§', 'id': 1}",
    "[('Authorization', '§')]",
    "b'GET / HTTP/1.1\\r\\nCookie: «a=1; b=2»\\r\\nHost: h\\r\\n'",
    '{:password=>"§", "token"=>"§"}',
    '#<User @password="§", @id=1>',
    '{Name:ada Password:«swordfish» ID:1}',
    'main.User{Name:"ada", Password:"§"}',
    'map[Accept:[*/*] Authorization:«[Bearer a]»]',
    'User { password: «Some("a")», id: 1 }',
    'Array\n(\n    [password] => §\n    [id] => 1\n)',
    'config["password"] = "§"',
  ],
  'headers and YAML': [
    'Host: h\nAuthorization: §\nX-Api-Token: §\n',
    'GET /?token=§ HTTP/1.1\r\nHost: h\r\nAuthorization: §\r\nCookie: §\r\n\r\n',
    'headers:\n  Authorization: «Bearer a»\n  Host: h',
    'Authorization: «Digest a="b",\r\n\tresponse="c"»\r\nHost: h',
    '> Authorization: «Basic abc»\n> Host: h',
    'sent Authorization: «Bearer abc»',
    'Error: Authorization: «Bearer abc»\n    at send (a.js:1:2)',
    'db:\n  password: «correct horse»\n  port: 1',
    'db:\n  privateKey: «|\n    a\n\n    b»\n  port: 1',
    'tokens:\n  «- a\n  - b»\nport: 1',
    "password: '«it''s»'\nport: 1",
    'env:\n- name: PASSWORD\n  value: §\n- name: USER\n  value: ada',
  ],
  'multipart forms': [
    '--b\r\nContent-Disposition: form-data; name="password"\r\n\r\n§\r\n--b--\r\n',
    '--b\r\nContent-Disposition: form-data; name="password"\r\nContent-Type: text/plain\r\n\r\n«a\r\nb»\r\n--b--',
    '--b\nContent-Disposition: form-data; name="privateKey"; filename="a.pem"\n\n«a\nb»\n--b--',
  ],
  'commands, SQL and markup': [
    '--password=§',
    'login --password § --user ada',
    'login -password \\\n  § -user ada',
    "login --token '«two words»' now",
    `curl -H 'Authorization: «Bearer a»' -H "Cookie: «a=1; b=2»" -d '{"password":"§"}' http://host`,
    "UPDATE users SET password = '«it''s»' WHERE id = 1",
    "CREATE ROLE ada PASSWORD '§';",
    '<user><password>§</password><id>1</id></user>',
    '<a:Password Type="text">«<![CDATA[<a>]]>»</a:Password>',
    '<a href="/a?token=§">here</a>',
    '<db password="§"/>',
    '<password value="§"/>',
    '<property name="password">§</property><property name="user">ada</property>',
    '<input type="password" id="a" value="§"><input value="ada">',
    '<meta name="csrf-token" content="§">',
  ],
}

describe.each(Object.entries(FORMS))('in %s', (_, templates) => {
  test.each(templates)('masks %j and leaves the rest', (template) => {
    const masked = template.replace(/§|«.*?»/gs, '[redacted]')
    expect(mask(template.replaceAll('§', SECRET).replace(/[«»]/g, ''))).toBe(masked)
    expect(mask(masked)).toBe(masked)
  })
})

test.each([
  ['{"token":{"a":["}",1]},"b":2}', '{"token":"[redacted]","b":2}'],
  ['{"a":"}","password":1234,"b":2}', '{"a":"}","password":"[redacted]","b":2}'],
  [json(json({ password: 1 })), json(json({ password: '[redacted]' }))],
  ['a=%7B%22password%22%3A1%7D', 'a=%7B%22password%22%3A%22[redacted]%22%7D'],
  ['{"a":1,"password":"cut sho', '{"a":1,"password":"[redacted]"'],
  ['{"password":"cut sho\nnext line', '{"password":"[redacted]"\nnext line'],
  ['["a","token","token","b"]', '["a","token","[redacted]","[redacted]"]'],
])('keeps %j valid', (text, masked) => {
  expect(mask(text)).toBe(masked)
})

test('masks every line of a string that util.inspect joins with +', () => {
  const privateKey = `${'a'.repeat(64)}\nit's\n${'b'.repeat(64)}\n"it's"`
  expect(mask(inspect({ privateKey, id: 1 }))).toBe("{\n  privateKey: '[redacted]',\n  id: 1\n}")
})

test.each([
  ['a stray quote before it', `' [{"name":"password","value":"a',${SECRET}"}] ' `],
  ['a stray string that looks like a key', `\`<db token="a\`: ${SECRET}"/>`],
  ['a stray tag and quote', `<token "[{"name":"token","value":"${SECRET}"}]`],
  ['a stray string around an attribute', `':@<a b="{&quot;token&quot;:&quot;a\\&quot;${SECRET}&quot;}">' `],
  ['many names without a value', `{${'name=token '.repeat(50)}} {"name":"token","value":"${SECRET}"}`],
  ['a stray bracket before YAML', `[db:\n  password: |\n    ${SECRET}\n  port: 1`],
  ['JSON with escapes in an attribute', `<a b="{&quot;password&quot;:&quot;a\\n${SECRET}&quot;}">`],
  ['text straight behind the closing quote', `password="a"/${SECRET}`],
  [
    'lines that util.inspect quotes in different ways',
    inspect({ a: json({ b: 'c'.repeat(80), token: [`'${SECRET}`] }, null, 1) }),
  ],
])('is not misled by %s', (_, text) => {
  expect(mask(text)).not.toContain(SECRET)
})

test.each([
  'the password is wrong',
  'TokenError: expired',
  'TokenExpiredError: jwt expired\r\n    at verify (/app/token.js:1:2)\r\n    at /app/cookie:3:4',
  'JsonWebTokenError: jwt malformed\n    at verify (token.js:1:2)',
  "SyntaxError: Unexpected token '<' in JSON",
  'Invalid token: expired',
  'failed to parse cookie: the header is empty',
  'password: must be longer',
  '"password" is required',
  'cannot read "token file": ENOENT',
  'Usage: login <password> <user>',
  'Promise<Token> was expected',
  'if (token === other || token == 1 || token >= 2)',
  'http://host:3000?to=ada@example.com',
  'http://token-service:8080/tokens/7?page=2',
  'auth:token:refresh',
  'newPassword=1 password_hint=2 password.length=3',
  '{"error":"password","detail":"token expired"}',
  '{"required":["user","password"],"notes":["token expired","again"]}',
  '/a?token=&page=2',
  'level=info token= user=ada',
  'GET /a?token= failed',
  'q=100%&r=%E0%A4%A&to=ada%40example.com',
])('leaves %j alone', (text) => {
  expect(mask(text)).toBe(text)
})

test("keeps a URL's password unless `password` is listed", () => {
  expect(createRedactor(['token'])?.mask('http://a:b@h/')).toBe('http://a:b@h/')
})

test('masks a whole string that is nested too deeply to be read', () => {
  const nested = (levels: number): string => json(levels ? { in: nested(levels - 1) } : { password: SECRET })
  expect(mask(nested(8))).toBe(nested(8).replace(SECRET, '[redacted]'))
  expect(mask(nested(13))).not.toContain(SECRET)
})
