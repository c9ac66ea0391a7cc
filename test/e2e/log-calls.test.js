import createDebug, * as named from 'debugprint'
import { describe, expect, onTestFinished, test, vi } from 'vitest'
import { output, recordOf, shown, writer } from '../support/live.js'

const body = (args) => {
  const { level, time, pid, hostname, namespace, diff, argsAt, ...rest } = recordOf(args)
  return rest
}

describe('call forms', () => {
  test.each([
    [[{ total: 90 }], { value: { total: 90 } }],
    [[{ total: 90 }, 'after discount'], { caption: 'after discount', value: { total: 90 } }],
    [['Hello, world!', 'greeting'], { caption: 'greeting', value: 'Hello, world!' }],
    [['100% sure', 'odds'], { caption: 'odds', value: '100% sure' }],
    [['50%%s', 'odds'], { caption: 'odds', value: '50%%s' }],
    [['/q?x=%d0%b0%f0', 'url'], { caption: 'url', value: '/q?x=%d0%b0%f0' }],
    [[7], { value: 7 }],
    [[null, ''], { caption: '', value: null }],
    [[undefined], { value: { $js: 'undefined' } }],
    [[], { msg: '' }],
    [['ready'], { msg: 'ready' }],
    [['100%% of %s'], { msg: '100% of %s' }],
    [['hello %s', 'Ada'], { msg: 'hello Ada' }],
    [['%d items for %s', 3, 'Ada'], { msg: '3 items for Ada' }],
    [['%i %f %d %d %s', '4.7px', '4.7px', 10n, -0, Symbol('s')], { msg: '4 4.7 10n -0 Symbol(s)' }],
    [['took %dd', 3], { msg: 'took 3d' }],
    [['/%d0 is %s', 'slow'], { msg: '/%d0 is slow' }],
    [['%z %s', 'a', 'b', 3], { msg: '%z a b 3' }],
    [['response', { ok: true }], { msg: 'response { ok: true }', args: [{ ok: true }] }],
    [[{ a: 1 }, 2], { msg: '{ a: 1 } 2', args: [{ a: 1 }] }],
    [
      ['%j', { at: new Date(0), no: undefined, $js: 1 }],
      { msg: '{"at":"1970-01-01T00:00:00.000Z","$js":1}', args: [expect.anything()] },
    ],
    [['%o', { like: '%sam%' }, 5], { msg: "{ like: '%sam%' } 5", args: [{ like: '%sam%' }] }],
    [['%s %s', '%s', 'b'], { msg: '%s b' }],
    [['%s', { toString: () => 'masked', secret: 1 }], { msg: 'masked' }],
    [['%s', { a: { secret: 1 } }], { msg: '{ a: [Object … 1 more field] }' }],
  ])('%o', (args, expected) => {
    expect(body(args)).toEqual(expected)
  })

  test('%o keeps one line and %O wraps', () => {
    const wide = { first: 'a'.repeat(50), second: 'b'.repeat(50) }
    expect(body(['%o', wide]).msg.split('\n')).toHaveLength(1)
    expect(body(['%O', wide]).msg.split('\n')).toHaveLength(4)
  })

  test('value returns its argument, on or off, and reads no directive', () => {
    const sum = {}
    expect(createDebug('off').value(sum, 'sum')).toBe(sum)
    expect(output('plain', (d) => expect(['%d%%'].map((text) => d.value(text, '%s'))).toEqual(['%d%%']))).toBe(
      "app « %s » '%d%%'\n",
    )
  })

  test('a record has the fields of pino, in order', () => {
    const record = recordOf([1, 'one'])
    expect(Object.keys(record)).toEqual(['level', 'time', 'pid', 'hostname', 'namespace', 'diff', 'caption', 'value'])
    expect(record).toMatchObject({ level: 20, pid: process.pid, namespace: 'app', diff: 0 })
  })

  test('diff is per logger', () => {
    vi.useFakeTimers({ now: 999 })
    onTestFinished(() => vi.useRealTimers())
    const text = output('ndjson', (d) => {
      d('a')
      vi.advanceTimersByTime(12)
      createDebug('other', { enable: true })('b')
      d('c')
      expect(d.diff).toBe(12)
    })
    expect(text.match(/"time":\d+|"diff":\d+/g).join()).toBe(
      '"time":999,"diff":0,"time":1011,"diff":0,"time":1011,"diff":12',
    )
  })
})

describe('formatters', () => {
  test('take a directive, with the logger as this, and hide their argument', () => {
    createDebug.formatters.h = function (value) {
      return `${this.namespace}:${value.toString('hex')}%s`
    }
    onTestFinished(() => delete createDebug.formatters.h)
    expect(body(['%h %s', Buffer.from('hi'), 'x'])).toEqual({ msg: 'app:6869%s x' })
    expect(body(['%h', 'x'])).toEqual({ msg: 'app:x%s' })
    expect(body(['%h!', null]).msg).toMatch(/^\[threw TypeError.*\]!$/)
  })

  test('can replace a built-in directive', () => {
    createDebug.formatters.d = (value) => value.toFixed(2)
    onTestFinished(() => delete createDebug.formatters.d)
    expect(output('ndjson', (d) => d('%d for %s', 3, 'Ada'))).toContain('"msg":"3.00 for Ada"')
  })
})

describe('useFormat', () => {
  test('offers a value to each function in turn, until one is removed', () => {
    const removers = [
      () => '',
      () => 7,
      () => JSON.parse('{'),
      (value) => value.cents && `${value.cents / 100} EUR`,
      () => 'last',
    ].map(named.useFormat)
    onTestFinished(() => removers.map((remove) => remove()))
    expect(body([{ cents: 1250 }, 'price'])).toEqual({ caption: 'price', value: { $js: 'text', text: '12.5 EUR' } })
    expect(shown({ cents: 1250 })).toBe('12.5 EUR')
    expect(body(['a lone string'])).toEqual({ msg: 'last' })
    expect(body(['%d', 1])).toEqual({ msg: '1' })
    removers[4]()
    expect(body([{}])).toEqual({ value: {} })
  })
})

describe('the factory', () => {
  test.each([undefined, 7, '', 'a b', 'a,b', 'a\n'])('refuses the namespace %j', (namespace) => {
    expect(() => createDebug(namespace)).toThrow(TypeError)
  })

  test('takes other namespaces, new, and map', () => {
    expect(new named.Debug('@scope/pkg:v1.2').namespace).toBe('@scope/pkg:v1.2')
    expect(['a', 'b'].map(createDebug).map((d) => d.namespace)).toEqual(['a', 'b'])
  })

  test('has each of its functions as a named export, and exports no more', () => {
    const functions = Object.keys(createDebug).filter((key) => typeof createDebug[key] === 'function')
    expect(Object.keys(named).sort()).toEqual(
      [...new Set(functions).add('createDebug'), 'Debug', 'debug', 'default', 'formatters'].sort(),
    )
  })

  test('has humanize and selectColor', () => {
    expect([0, 999, 1500, 90_000, 72e5, 864e5].map(named.humanize)).toEqual(['0ms', '999ms', '2s', '2m', '2h', '1d'])
    expect(createDebug.colors).toContain(named.selectColor('app'))
    expect(createDebug('app').color).toBe(named.selectColor('app'))
  })
})

describe('a logger', () => {
  test('extends its namespace and hands on its log', () => {
    const d = createDebug('shop')
    d.log = () => {}
    expect([d.extend('cart').namespace, d.extend('cart', '/').namespace, d.extend('cart').log]).toEqual([
      'shop:cart',
      'shop/cart',
      d.log,
    ])
    expect(() => d.extend('a b')).toThrow(TypeError)
  })

  test("gives its line to its log, or else the factory's, in place of the transports", () => {
    const seen = []
    onTestFinished(() => {
      createDebug.log = undefined
    })
    const text = output('ndjson', (d) => {
      createDebug.log = (line) => seen.push(`all: ${line}`)
      d('a')
      d.log = (line) => seen.push(`own: ${line}`)
      d({ b: 1 }, 'b')
    })
    expect([text, seen]).toEqual(['', ['all: app a', 'own: app « b » { b: 1 }']])
  })

  test('does not touch its arguments while it is off', () => {
    const fd = writer()
    const read = vi.fn()
    createDebug('off', { fd })('%s', new Proxy({}, { get: read }))
    expect([read.mock.calls, fd.written]).toEqual([[], []])
  })
})
