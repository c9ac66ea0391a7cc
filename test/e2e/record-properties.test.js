import { withContext } from 'debugprint'
import { renderPlain, renderPretty } from 'debugprint/transport'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { output, writer } from '../support/live.js'

const check = (...args) => fc.assert(fc.property(...args), { seed: 20251221, numRuns: 400 })

const few = (item) => fc.array(item, { maxLength: 4 })
const text = fc.oneof(
  fc.string({ unit: 'binary' }),
  fc.string({
    unit: fc.constantFrom(...'\x1b\r\n\t\0\x7f\x9b\u2028\u202e"\\\'%s│[31m é世🙂', '\ud800', '\udc00'),
    maxLength: 150,
    size: 'max',
  }),
)
const key = fc.oneof(text, fc.constantFrom('$js', '$$js', '$js:…', '$json', '__proto__', 'toJSON', 'constructor', '0'))
const number = fc
  .oneof(
    fc.double({ noNaN: true, noDefaultInfinity: true }),
    fc.integer(),
    fc.integer().map((n) => n / 1000),
    fc.nat(9999).map((n) => n / 100),
  )
  .map((n) => n || 0)
const { json } = fc.letrec((tie) => ({
  json: fc.oneof(
    { maxDepth: 3 },
    fc.oneof(text, number, fc.boolean(), fc.constant(null)),
    few(tie('json')),
    few(fc.tuple(key, tie('json'))).map(Object.fromEntries),
  ),
}))

class Thing {}
const hostile = fc
  .constantFrom(
    () =>
      new Proxy(
        {},
        {
          ownKeys: () => {
            throw new Error('keys')
          },
        },
      ),
    () =>
      new Proxy([], {
        get: () => {
          throw Symbol('get')
        },
      }),
    () => new Proxy({}, { get: (_, __, self) => self }),
    () => Object.create(Map.prototype),
    () => Object.create(Date.prototype),
    () => Object.create({ [Symbol.toStringTag]: 'Set' }),
    () =>
      Object.defineProperty(new Error('e'), 'message', {
        get: () => {
          throw new Error('message')
        },
      }),
    () => Object.create({ constructor: { name: '\x1b[2J\n' } }),
    () => Object.assign(new Thing(), { nodeType: 1, nodeName: 7, childNodes: [null] }),
  )
  .map((make) => make())
const { anything } = fc.letrec((tie) => ({
  anything: fc.oneof(
    { maxDepth: 3 },
    fc.oneof(
      json,
      hostile,
      text.map(Symbol),
      text.map((message) => new Error(message)),
    ),
    fc.anything({
      key,
      withBigInt: true,
      withBoxedValues: true,
      withDate: true,
      withMap: true,
      withSet: true,
      withNullPrototype: true,
      withSparseArray: true,
      withTypedArray: true,
      maxDepth: 1,
      maxKeys: 3,
    }),
    few(tie('anything')),
    fc.dictionary(key, tie('anything'), { maxKeys: 3 }).map((fields) => Object.setPrototypeOf(fields, Thing.prototype)),
    fc.dictionary(key, tie('anything'), { maxKeys: 3 }).map((fields) => Object.assign(fields, { self: fields })),
  ),
}))
const call = fc.oneof(
  fc.tuple(text, anything),
  fc.tuple(anything),
  fc.tuple(anything, text),
  fc.tuple(fc.constantFrom('%o', '%O and %j', '%s %d', 'got'), anything, anything),
  fc.tuple(text),
)
/** Hostile values cannot be printed in a failure's report, so they are kept from it. */
const opaque = (arbitrary) => arbitrary.map((value) => () => value)

const unescaped = (value) => {
  if (typeof value !== 'object' || !value) return value
  if (Array.isArray(value)) return value.map(unescaped)
  return Object.fromEntries(
    Object.entries(value).map(([name, item]) => [name.replace(/^\$(?=\$+js(:|$))/, ''), unescaped(item)]),
  )
}
const withoutTime = (line) => line.replace(/"time":\d+/, '')

test('JSON is written as JSON.stringify writes it, and comes back', () => {
  check(json, (value) => {
    const line = output('ndjson', (d) => d.value(value))
    expect(JSON.stringify(unescaped(JSON.parse(line).value))).toBe(JSON.stringify(value))
    expect(line).toBe(`${JSON.stringify(JSON.parse(line))}\n`)
  })
})

test('numbers keep every digit', () => {
  check(fc.array(number, { minLength: 200, maxLength: 200 }), (value) => {
    expect(output('ndjson', (d) => d(value))).toContain(`"value":${JSON.stringify(value)}}`)
  })
})

test('any call writes one line, the same with and without a record in between', () => {
  check(opaque(call), (args) => {
    const direct = output('ndjson', (d) => d(...args()))
    expect(direct.indexOf('\n')).toBe(direct.length - 1)
    expect(JSON.parse(direct).namespace).toBe('app')
    expect(withoutTime(output('ndjson', (d) => d(...args()), { transports: ['ndjson', () => {}] }))).toBe(
      withoutTime(direct),
    )
  })
})

test('text of strings and numbers is the same with and without a record in between', () => {
  const word = fc.constantFrom('', ' ', 'for ', '0', 'ms', '%%', '%', '"', 'é', 'x'.repeat(90))
  const directive = fc.oneof(
    fc.tuple(
      fc.constant('%s'),
      fc.oneof(text, fc.constantFrom('', '\ud83d', '\ude42', 'y'.repeat(1500), 'z'.repeat(7e4))),
    ),
    fc.tuple(fc.constant('%d'), fc.oneof(number, fc.constantFrom(-0, Number.NaN, Infinity, 1e21, 7n, '8'))),
  )
  const piece = fc.tuple(
    fc.oneof({ arbitrary: fc.constantFrom('', ' a '), weight: 5 }, { arbitrary: word, weight: 1 }),
    directive,
  )
  check(fc.array(piece, { minLength: 1, maxLength: 4 }), fc.constantFrom(4096, 4 << 20), (pieces, maxBytes) => {
    const format = pieces.map(([before, [letter]]) => before + letter).join('')
    const log = (d) => d(format, ...pieces.map(([, [, value]]) => value))
    const direct = output('ndjson', log, { maxBytes })
    const general = output('ndjson', log, { maxBytes, transports: ['ndjson', () => {}] })
    expect(withoutTime(direct)).toBe(withoutTime(general))
  })
})

test('no record is larger than the limit', () => {
  check(
    opaque(fc.array(anything, { minLength: 4, maxLength: 8 })),
    fc.integer({ min: 4096, max: 9000 }),
    (values, maxBytes) => {
      const written = output(
        'ndjson',
        (d) => withContext({ values: values() }, () => [d(values()), d('%O', ...values())]),
        { maxBytes },
      )
      for (const line of written.split('\n')) expect(Buffer.byteLength(line)).toBeLessThan(maxBytes)
    },
  )
})

test('rendering the line gives the live output', () => {
  check(opaque(call), fc.boolean(), fc.integer({ min: 20, max: 120 }), (args, useColors, columns) => {
    const fd = writer({ isTTY: true, columns })
    output('', (d) => d(...args()), {
      transports: ['ndjson', 'pretty', 'plain'],
      fd,
      useColors,
      time: undefined,
      lines: 0,
    })
    const [line, pretty, plain] = fd.written
    expect(`${renderPretty(JSON.parse(line), { useColors, width: columns })}\n`).toBe(pretty)
    expect(`${renderPlain(JSON.parse(line), { useColors })}\n`).toBe(plain)
    // Without NDJSON beside it, a call may take a shorter way.
    output('pretty', (d) => d(...args()), { fd, useColors, time: undefined, lines: 0 })
    expect(fd.written[3]).toBe(pretty)
  })
})

test('data can neither drive a terminal nor pass for the first line of a record', () => {
  check(opaque(call), text, fc.constantFrom('pretty', 'plain'), (args, note, format) => {
    const written = output(format, (d) => withContext({ note, error: new Error(note) }, () => d(...args())))
    const [first, ...further] = written.slice(0, -1).split('\n')
    expect(written).not.toMatch(/[\0-\t\v-\x1f\x7f-\x9f\u2028-\u202e\ud800-\udfff]/u)
    expect(first).not.toMatch(/^ {2}app │|^ {4}/)
    for (const line of further) expect(line).toMatch(format === 'pretty' ? /^ {2}app │ / : /^ {4}/)
  })
})
