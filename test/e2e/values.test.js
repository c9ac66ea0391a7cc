import { inspect } from 'node:util'
import { runInNewContext } from 'node:vm'
import { DOMParser } from '@xmldom/xmldom'
import { parseHTML } from 'linkedom'
import { describe, expect, test } from 'vitest'
import { app, lines, records } from '../support/child.js'
import { output, recordOf, shown } from '../support/live.js'

class User {
  id = 1
}
class Stack extends Array {}
class Cache extends Map {
  limit = 2
}
const withoutStack = (error) => Object.assign(error, { stack: `${error.name}: ${error.message}\n    at here` })
const encoded = (value, options) => recordOf([value, ''], options).value

describe('reads as util.inspect shows it', () => {
  test.each([
    [{ id: 9007199254740993n }],
    [[undefined, null, Number.NaN, Infinity, -Infinity, -0]],
    [Symbol('s')],
    [[function total() {}, () => {}, User]],
    [Object.assign(function total() {}, { cached: true })],
    [[new Date(0), new Date(Number.NaN), /a+/gi]],
    [{ m: new Map([['k', 7]]), s: new Set([8]) }],
    [new Map([[{ a: 1 }, new Set()]])],
    [Buffer.from('hi')],
    [[new Uint8Array([1, 2]), new BigInt64Array([3n])]],
    [new Float64Array([-0, 0.5])],
    [new User()],
    [Stack.from([1, 2])],
    [Object.assign([1], { extra: 2 })],
    [Object.assign(new Array(9), { 2: 'a', 4: 'b' })],
    [[Object(1), Object('s'), Object(false), Object(2n)]],
    [[new WeakMap(), new WeakSet()]],
    [Promise.resolve(4)],
    [new Promise(() => {})],
    [{ 'a-b': 1, 1: 2, $js: 3, $$js: 4, '$js:…': 5 }],
    [["it's", 'a\\b', '\n\t\x1b']],
    [runInNewContext('({ m: new Map([[1, [2]]]), d: new Date(0), s: new Set([{}]) })')],
  ])('%o', (value) => {
    // Node breaks some lines that we keep whole, and newer versions quote keys with `$` differently.
    expect(shown(value).replace(/\s+/g, ' ')).toBe(
      inspect(value, { depth: null })
        .replace(/\s+/g, ' ')
        .replace(/,?\s+\[?Symbol\(async.*\d+/, ''),
    )
  })
})

describe('reads in our own way', () => {
  const shared = { a: 1 }
  const cycle = { list: [] }
  cycle.list.push(cycle)
  const revoked = Proxy.revocable({}, {})
  revoked.revoke()

  test.each([
    ['a cycle', cycle, '{ list: [ [Circular] ] }'],
    ['one object twice', [shared, shared], '[ { a: 1 }, { a: 1 } ]'],
    ['a lone surrogate', '\ud800🙂', "'\\uD800🙂'"],
    ['a null prototype', Object.assign(Object.create(null), { a: 1 }), '[Object: null prototype] { a: 1 }'],
    ['a key named __proto__', JSON.parse('{"__proto__":{"a":1}}'), '{ __proto__: { a: 1 } }'],
    ['symbol keys', { a: 1, [Symbol('s')]: 2, [Symbol('s')]: 3 }, '{ a: 1, [Symbol(s)]: 2, [Symbol(s) ]: 3 }'],
    ['a subclass of Map', new Cache([[1, 2]]), 'Cache(1) { 1 => 2, limit: 2 }'],
    [
      'an ArrayBuffer',
      [new ArrayBuffer(1), new DataView(new Uint8Array([1, 2]).buffer, 1)],
      '[ <ArrayBuffer 00>, <DataView 02> ]',
    ],
    ['an iterator', [1].values(), 'Array Iterator { <items unknown> }'],
    ['a URL', new URL('http://a.test/b?c=1'), "URL { href: 'http://a.test/b?c=1' }"],
    ['URLSearchParams', new URLSearchParams('a=1&a=2'), "URLSearchParams(2) { 'a' => '1', 'a' => '2' }"],
    ['Headers', new Headers({ A: 'b' }), "Headers(1) { 'a' => 'b' }"],
    [
      'a Request',
      new Request('http://a.test/', { method: 'PUT' }),
      /^Request {\s+method: 'PUT',\s+url: 'http:\/\/a.test\/'/,
    ],
    ['a Response', new Response('x', { status: 404 }), /^Response {\s+status: 404,[\s\S]*'content-type' => 'text/],
    ['toJSON', { a: Object.assign(new User(), { toJSON: () => 'user 1' }) }, "{ a: User 'user 1' }"],
    [
      'a toJSON that copies itself',
      {
        a: 1,
        toJSON() {
          return { ...this }
        },
      },
      '{ a: 1, toJSON: [Function: toJSON] }',
    ],
    ['inspect.custom', { secret: 1, [inspect.custom]: () => 'Key<hidden>' }, 'Key<hidden>'],
    ['inspect.custom with an object', { secret: 1, [inspect.custom]: () => ({ open: 2 }) }, '{ open: 2 }'],
    ['toJSON before inspect.custom', { toJSON: () => 1, [inspect.custom]: () => 2 }, '1'],
    [
      'a tag before toJSON',
      Object.assign(new Set([1]), { toJSON: () => 2 }),
      'Set(1) { 1, toJSON: [Function: toJSON] }',
    ],
    [
      'getters',
      {
        get a() {
          return 1
        },
        get b() {
          throw new Error('no')
        },
        c: 3,
      },
      '{ a: 1, b: [threw Error: no], c: 3 }',
    ],
    ['a revoked Proxy', { a: revoked.proxy, b: 2 }, /a: \[threw TypeError: .*revoked\],\s+b: 2/],
    [
      'a throw that cannot be printed',
      {
        toJSON() {
          throw Object.create(null)
        },
      },
      '[threw an unprintable value]',
    ],
  ])('%s', (_, value, expected) => {
    expect(shown(value))[typeof expected === 'string' ? 'toBe' : 'toMatch'](expected)
    expect(JSON.parse(output('ndjson', (d) => d(value))).value).toEqual(
      JSON.parse(output('ndjson', (d) => d(value), { transports: ['ndjson', () => {}] })).value,
    )
  })

  test('a value is shown as it was at the call', () => {
    const cart = { items: [1] }
    let seen
    output('ndjson', (d) => d(cart), { transports: [(record) => (seen = record)] })
    cart.items.push(2)
    expect(seen.value).toEqual({ items: [1] })
  })

  test.each(['ndjson', 'plain'])('a getter or toJSON that logs gives whole lines in %s', (format) => {
    const text = output(format, (d) => {
      const endless = {
        get again() {
          d(endless)
          return 1
        },
      }
      d({
        a: 'x',
        get b() {
          d({ inner: 1 })
          return 2
        },
        c: { toJSON: () => d('text') ?? 3 },
      })
      d(endless)
    })
    const all = format === 'ndjson' ? records(text).map((record) => record.msg ?? record.value) : lines(text)
    expect(all.slice(0, 3)).toEqual(
      format === 'ndjson'
        ? [{ inner: 1 }, 'text', { a: 'x', b: 2, c: 3 }]
        : ['app { inner: 1 }', 'app text', "app { a: 'x', b: 2, c: 3 }"],
    )
    expect(all).toHaveLength(7)
  })

  test('showHidden adds what is not enumerable', () => {
    expect(shown(Object.defineProperty({ a: 1 }, 'b', { value: 2 }), { showHidden: true })).toBe('{ a: 1, [b]: 2 }')
  })
})

describe('a promise that rejects', () => {
  test.each(['ndjson', 'plain'])('does not end the program if logging made it, in %s', async (format) => {
    const run = await app(
      `const no = async () => { throw new Error('no') }
       class Client {}
       const values = [
         { toJSON: no }, { toJSON: () => ({ user: [no()] }) }, { get user() { return no() } }, { get all() { return { user: no() } } },
         { [Symbol.for('nodejs.util.inspect.custom')]: no }, { toString: no, valueOf: no },
         ...[{ id: 1 }, new Client(), () => {}].flatMap((target) => [new Proxy(target, { get: () => no }), new Proxy(target, { get: () => no() })]),
       ]
       createDebug.formatters.h = no
       for (const value of values) { d(value); d('%s %d %j %h', value, value, value, value) }
       setTimeout(() => console.error('alive'), 10)`,
      { env: { DEBUG_TRANSPORT: `${format}:stdout` } },
    )
    expect([run.stderr, run.code]).toEqual(['alive\n', 0])
    expect(run.stdout).toContain('rejected')
  })

  test.each([
    'kept',
    '{ kept }',
    '{ kept, get same() { return this.kept } }',
    '{ kept, toJSON() { return { kept } } }',
  ])('still ends it if the program made it, as in %s', async (value) => {
    const run = await app(`const kept = Promise.reject(new Error('mine')); d(${value})`, {
      env: { DEBUG_TRANSPORT: 'plain:stdout' },
    })
    expect(run.stdout).toContain('<rejected> Error: mine')
    expect([run.stderr.includes('Error: mine'), run.code]).toEqual([true, 1])
  })
})

describe('an Error', () => {
  test('is its stack, then its fields and causes', () => {
    const error = withoutStack(new AggregateError([withoutStack(new Error('one'))], 'all', { cause: 'late' }))
    expect(shown({ error: Object.assign(error, { code: 7 }) }).split('\n')).toEqual([
      '{',
      '  error: AggregateError: all',
      '      at here {',
      '    code: 7,',
      "    [cause]: 'late',",
      '    [errors]: [',
      '      Error: one',
      '          at here',
      '    ]',
      '  }',
      '}',
    ])
  })

  test('of another realm has its name, message, stack and cause', () => {
    const { error } = encoded({ error: runInNewContext(`new RangeError('far', { cause: new TypeError('near') })`) })
    expect(error).toMatchObject({
      $js: 'Error',
      name: 'RangeError',
      message: 'far',
      stack: expect.stringContaining('at evalmachine'),
    })
    expect(error.cause).toMatchObject({ name: 'TypeError', message: 'near' })
  })

  test('shows a message that was changed, and a class that its name hides', () => {
    class Timeout extends Error {}
    expect(shown(Object.assign(withoutStack(new Timeout('old')), { message: 'new' }))).toBe(
      'Timeout Error: new\n    at here',
    )
    expect(shown(Object.assign(new Error('bare'), { stack: undefined }))).toBe('[Error: bare]')
  })
})

describe('XML', () => {
  const parse = (text) => new DOMParser().parseFromString(text, 'text/xml')

  test('is indented, with everything in it kept', () => {
    const document = parse(
      '<?xml version="1.0"?><a xmlns:x="urn:x" q="&quot;&amp;"><x:b><c/></x:b><!-- note --><d><![CDATA[1 < 2]]></d><p>Hi <b>you</b> &amp; me</p></a>',
    )
    expect(shown(document).split('\n')).toEqual([
      '<?xml version="1.0"?>',
      '<a xmlns:x="urn:x" q="&quot;&amp;">',
      '  <x:b>',
      '    <c/>',
      '  </x:b>',
      '  <!-- note -->',
      '  <d><![CDATA[1 < 2]]></d>',
      '  <p>Hi <b>you</b> &amp; me</p>',
      '</a>',
    ])
  })

  test('is indented within a value, and not twice', () => {
    expect(shown({ body: parse('<a>\n\t<b/>\n</a>').documentElement })).toBe('{\n  body: <a>\n    <b/>\n  </a>\n}')
  })

  test('includes HTML', () => {
    const { document } = parseHTML('<!doctype html><html><body><p class="a"><i>x</i> <i>y</i></p></body></html>')
    expect(shown(document)).toBe(
      '<!DOCTYPE html>\n<html>\n  <body>\n    <p class="a"><i>x</i> <i>y</i></p>\n  </body>\n</html>',
    )
  })

  test('is cut at the limits', () => {
    expect(shown(parse('<a><b><c/><c/></b></a>'), { depth: 1 })).toContain('<!-- … 2 more -->')
    expect(output('ndjson', (d) => d(parse(`<a>${'<b/>'.repeat(9999)}</a>`)), { maxBytes: 8192 })).toMatch(
      /^.{1,8191}\n$/,
    )
  })
})

describe('limits', () => {
  const nested = (levels) => JSON.parse(`${'{"a":'.repeat(levels)}1${'}'.repeat(levels)}`)

  test('plain data is whole to 64 levels', () => {
    expect(encoded(nested(65))).toEqual(nested(65))
    expect(JSON.stringify(encoded(nested(66)))).toContain('{"$js":"cut","name":"Object","more":1,"unit":"fields"}')
    expect(encoded(nested(900), { depth: Infinity })).toEqual(nested(900))
  })

  test('DEBUG_DEPTH reaches objects in text', async () => {
    const code = `d('got', { a: { b: { c: { d: { e: { f: 'innermost' } } } } } })`
    expect((await app(code, { env: { DEBUG_DEPTH: '8' } })).stderr).toContain('innermost')
    expect((await app(code, { env: { DEBUG_DEPTH: '1' } })).stderr).toContain(
      'got { a: { b: [Object … 1 more field] } }',
    )
  })

  test('binary data and instances close early, unless asked', () => {
    const chain = (length) => Object.assign(new User(), { next: length ? chain(length - 1) : 'end' })
    expect(shown(Buffer.alloc(300))).toMatch(/^<Buffer( 00){256} … 44 more bytes>$/)
    expect(shown(Buffer.alloc(300), { maxBinary: 300 })).toMatch(/^<Buffer( 00){300}>$/)
    expect(shown(new Uint16Array(9), { maxBinary: 4 })).toBe('Uint16Array(9) [ 0, 0, … 7 more items ]')
    expect(shown(chain(9))).toContain('[User … 2 more fields]')
    expect(shown(chain(9), { instanceDepth: 10 })).toContain("'end'")
  })

  test('a long string leaves room for its neighbours', () => {
    const { text, after } = encoded({ text: 'x'.repeat(1e5), after: 1 }, { maxBytes: 8192 })
    expect([text.text.length + text.more, after]).toEqual([1e5, 1])
  })

  test('so does a long array', () => {
    expect(encoded({ rows: Array(9999).fill('row'), status: 'last' }, { maxBytes: 8192 }).status).toBe('last')
  })

  const OVERSIZED = {
    'a string': `'x'.repeat(1e8)`,
    'a string of escapes': `'\\n\\0é'.repeat(2e7)`,
    'a key': `{ ['k'.repeat(1e7)]: 1 }`,
    'a Buffer': 'Buffer.alloc(1e8)',
    'an empty array': 'new Array(1e9)',
    'a full array': 'new Array(5e6).fill(1)',
    'a Map': 'new Map(Array.from({ length: 5e5 }, (_, n) => [n, n]))',
    'an error': `new Error('x'.repeat(2e7))`,
    nesting: 'Array.from({ length: 1e5 }).reduce((inner) => ({ inner }), {})',
    doubling: 'Array.from({ length: 40 }).reduce((next) => ({ a: next, b: next }), {})',
    'an endless getter': '(function make() { return { get a() { return make() }, get b() { return make() } } })()',
  }
  test.each(Object.keys(OVERSIZED))(
    '%s gives records within the limit that say what is missing, in a 256 MB heap',
    async (name) => {
      const code = `const value = ${OVERSIZED[name]}; d(value, 'value'); d('text %O', value); configure({ transports: ['pretty'] }); d(value, 'value')`
      const run = await app(code, { flags: ['--max-old-space-size=256'], env: { DEBUG_TRANSPORT: 'ndjson' } })
      expect(run.code).toBe(0)
      expect(records(run.stdout)).toHaveLength(2)
      for (const line of lines(run.stdout)) expect(Buffer.byteLength(line)).toBeLessThan(4 << 20)
      for (const text of [...lines(run.stdout), run.stderr])
        expect(/"cut"|"ref"|same as|"holes"|"size":100000000|… \d+ more|empty items/.test(text)).toBe(true)
    },
  )

  test('text, a caption and a context are cut too', async () => {
    const run = await app(
      `const big = 'é'.repeat(1e6); withContext({ big }, () => { d(big); d(big, big); d('%s %j', big, [big]) })`,
      { env: { DEBUG_TRANSPORT: 'ndjson', DEBUG_MAX_BYTES: '4k' } },
    )
    expect(lines(run.stdout).map((line) => Buffer.byteLength(line) < 4096 && line.includes('more'))).toEqual([
      true,
      true,
      true,
    ])
  })

  test('a live request of HTTP/2 reads as one of HTTP/1 does', async () => {
    const run = await app(
      `import http2 from 'node:http2'
       const server = http2.createServer((req, res) => { req._user = 7; res.setHeader('etag', 'v1'); d(req); d(res); res.end() })
       server.listen(0, '127.0.0.1', () => {
         const client = http2.connect('http://127.0.0.1:' + server.address().port)
         client.request({ ':path': '/cart', cookie: 'hunter2' }).resume().on('end', () => { client.close(); server.close() })
       })`,
      { env: { DEBUG_TRANSPORT: 'ndjson', DEBUG_REDACT: 'cookie' } },
    )
    expect(records(run.stdout).map((record) => record.value.fields)).toMatchObject([
      { method: 'GET', url: '/cart', headers: { cookie: { $js: 'redacted' } }, _user: 7 },
      { statusCode: 200, headers: { etag: 'v1' } },
    ])
    expect([run.stdout.includes('hunter2'), run.stderr]).toEqual([false, ''])
  })

  test.each(['node:http', 'express'])('a live request of %s is a readable page', async (server) => {
    const handler = `(req, res) => { req.user = { id: 7 }; d(req); d(res); d(req.socket.server); res.end() }`
    const run = await app(
      `import http from 'node:http'; import express from 'express'
       const server = http.createServer(${server === 'express' ? `express().use(${handler})` : handler})
       server.listen(0, '127.0.0.1', () => http.get({ port: server.address().port, host: '127.0.0.1', path: '/cart?id=1', agent: false }, (res) => { d(res.resume()); server.close() }))`,
      { env: { DEBUG_TRANSPORT: 'ndjson' } },
    )
    const [req, res, , reply] = records(run.stdout).map((record) => record.value)
    expect(req).toMatchObject({
      name: 'IncomingMessage',
      fields: { method: 'GET', url: '/cart?id=1', headers: { connection: 'close' }, user: { id: 7 } },
    })
    expect([res.fields.statusCode, reply.fields.statusCode]).toEqual([200, 200])
    for (const line of lines(run.stdout)) expect(line.length).toBeLessThan(65_536)
  })
})
