// Plants a secret under a hidden name, wraps that in generated containers, and looks for it in every format.
import { inspect } from 'node:util'
import { withContext } from 'debugprint'
import fc from 'fast-check'
import { parseHTML } from 'linkedom'
import { expect, test } from 'vitest'
import { output } from '../support/live.js'
import { MARK, NAMES, textWithSecret } from './redaction-texts.js'

const SECRET = 'hunter2'
/** Even a start of the secret counts, as a cut could leave one; so does its hex. */
const LEAK = /hunt|68 ?75 ?6e ?74|104, ?117, ?110/
const redact = ['password', 'authorization', '*token*']

class Box {}
const instance = (members) => Object.create(Object.assign(Object.create(Box.prototype), members))
const form = (name, value) => `${new URLSearchParams({ user: 'ada', [name]: value })}`
const element = (html) => parseHTML(`<div>${html}</div>`).document.firstChild

function rejected(reason) {
  const promise = Promise.reject(reason)
  // Handled, so that the test runner does not report it.
  promise.catch(() => {})
  return promise
}

function argumentsOf() {
  // biome-ignore lint/complexity/noArguments: it is the value under test
  return arguments
}

/** Texts that hold `value` under `name`. */
const TEXTS = {
  url: (name, value) => `https://host/a?${form(name, value)}#top`,
  path: (name, value) => `/a?${form(name, value)}`,
  form,
  json: (name, value) => JSON.stringify({ user: 'ada', [name]: value }),
  'indented json': (name, value) => JSON.stringify([{ name, value }], null, 2),
  'header block': (name, value) => `GET / HTTP/1.1\r\nHost: h\r\n${name}: ${value}\r\n\r\n`,
}

/** Places for a string. */
const TEXT_HOLDERS = {
  itself: (text) => text,
  boxed: (text) => Object(text),
  key: (text) => ({ [text]: 1 }),
  'key of a shared object': (text) => {
    const shared = Object.assign(new Box(), { list: Array.from({ length: 40 }, (_, id) => ({ id })) })
    shared.self = shared
    return { [text]: shared, again: { shared } }
  },
  'key of a stand-in': (text) => ({ [text]: instance({ toJSON: () => 1 }) }),
  'map key': (text) => new Map([[text, 1]]),
  symbol: (text) => Symbol(text),
  'symbol key': (text) => ({ [Symbol(text)]: 1 }),
  message: (text) => new Error(text),
  'thrown by a getter': (text) => ({
    get broken() {
      throw new Error(text)
    },
  }),
  'inspect.custom text': (text) => instance({ [inspect.custom]: () => text }),
  toString: (text) => instance({ toString: () => text }),
  buffer: (text) => Buffer.from(text),
  bytes: (text) => new TextEncoder().encode(text),
  'array buffer': (text) => new TextEncoder().encode(text).buffer,
  attribute: (text) => {
    const link = element('')
    link.setAttribute('href', text)
    return link
  },
}

/** Objects that hold `value` under `name`. */
const HOLDERS = {
  object: (name, value) => ({ [name]: value }),
  'symbol key': (name, value) => ({ [Symbol(name)]: value }),
  getter: (name, value) => Object.defineProperty({}, name, { get: () => value, enumerable: true }),
  'not enumerable': (name, value) => Object.defineProperty({ a: 1 }, name, { value }),
  instance: (name, value) => Object.assign(new Box(), { [name]: value }),
  'no prototype': (name, value) => Object.assign(Object.create(null), { [name]: value }),
  proxy: (name, value) => new Proxy({ [name]: value }, {}),
  'array field': (name, value) => Object.assign([1], { [name]: value }),
  'function field': (name, value) => Object.assign(() => {}, { [name]: value }),
  'date field': (name, value) => Object.assign(new Date(0), { [name]: value }),
  'error field': (name, value) => Object.assign(new Error('e'), { [name]: value }),
  'promise field': (name, value) => Object.assign(Promise.resolve(1), { [name]: value }),
  map: (name, value) => new Map([[name, value]]),
  'map entries': (name, value) => new Map([[name, value]]).entries(),
  pairs: (name, value) => [[name, value]],
  'flat list': (name, value) => ['host', 'h', name, value],
  'named item': (name, value) => [{ name, value }],
}

/** The same, for a string alone. */
const STRING_HOLDERS = {
  Headers: (name, value) => new Headers({ [name]: value }),
  'Headers iterator': (name, value) => new Headers({ [name]: value }).entries(),
  URLSearchParams: (name, value) => new URLSearchParams({ [name]: value }),
  'URLSearchParams iterator': (name, value) => new URLSearchParams({ [name]: value }).entries(),
  FormData: (name, value) => {
    const data = new FormData()
    data.append(name, value)
    return data
  },
  URL: (name, value) => new URL(`https://ada:${value}@host/?${name}=${value}`),
  Request: (name, value) => new Request(`https://host/?${name}=${value}`, { headers: { [name]: value } }),
  Response: (name, value) => new Response('', { headers: { [name]: value } }),
  'form field': (name, value) =>
    element(`<input name="${name}" value="${value}"><textarea name="${name}">${value}</textarea>`),
  attribute: (name, value) => element(`<a ${name}="${value}"></a>`),
}

/** What can stand around any value. */
const WRAPPERS = {
  ...Object.fromEntries(Object.entries(HOLDERS).map(([kind, hold]) => [kind, (value) => hold('inner', value)])),
  array: (value) => [value],
  rows: (value) => Array.from({ length: 12 }, (_, id) => ({ id, value })),
  set: (value) => new Set([value]),
  'set iterator': (value) => new Set([value]).values(),
  'map key': (value) => new Map([[value, 1]]),
  arguments: argumentsOf,
  cause: (cause) => new Error('e', { cause }),
  aggregate: (value) => new AggregateError([value]),
  fulfilled: (value) => Promise.resolve(value),
  rejected,
  'weak reference': (value) => new WeakRef({ value }),
  toJSON: (value) => instance({ toJSON: () => value }),
  'toJSON of plain data': (value) => ({ toJSON: () => ({ value }) }),
  'inspect.custom': (value) => instance({ [inspect.custom]: () => ({ value }) }),
  'inspect.custom with its inspect': (value) =>
    instance({ [inspect.custom]: (_, options, show) => `<${show(value, options)}>` }),
  cycle: (value) => {
    const node = { value, again: value }
    return Object.assign(node, { self: node })
  },
  'behind a long string': (value) => ['x'.repeat(900), value],
}

const CALLS = {
  value: (d, value) => d.value(value, 'caption'),
  appended: (d, value) => d('got', value, 1),
  '%s': (d, value) => d('got %s', value),
  '%o': (d, value) => d('got %o and %O', value, value),
  '%j': (d, value) => d('got %j', value),
  context: (d, value) => withContext({ value }, () => d('text')),
  'span error': (d, value) => {
    const fail = () => {
      throw value
    }
    expect(() => d.span('work', fail)).toThrow()
  },
}

const nameIn = (table) => fc.constantFrom(...Object.keys(table))
const secretName = fc.constantFrom('password', 'Authorization', 'x-api-token')
const options = fc.constantFrom({}, { showHidden: true }, { maxBytes: 4096 }, { depth: 2 }, { instanceDepth: 20 })

function expectNoLeak(log, more) {
  for (const format of ['ndjson', 'plain', 'pretty']) {
    const text = output(format, log, { redact, ...more })
    expect(text).toContain('app')
    expect(text).not.toMatch(LEAK)
  }
}

/** `plant` makes the innermost value from what `planting` generates. */
function checkPlanted(planting, plant) {
  const wrappers = fc.array(nameIn(WRAPPERS), { maxLength: 3 })
  const property = fc.property(planting, wrappers, nameIn(CALLS), options, (planted, kinds, call, more) => {
    const value = kinds.reduce((inner, kind) => WRAPPERS[kind](inner), plant(planted))
    expectNoLeak((d) => CALLS[call](d, value), more)
  })
  fc.assert(property, { seed: 20260112, numRuns: 1000 })
}

const textOf = ([name, kinds]) => kinds.reduce((inner, kind, at) => TEXTS[kind](at ? 'data' : name, inner), SECRET)
// A header's value cannot hold another header block.
const outerText = nameIn(TEXTS).filter((kind) => kind !== 'header block')
const nestedTexts = fc.tuple(secretName, fc.oneof(fc.tuple(nameIn(TEXTS)), fc.tuple(nameIn(TEXTS), outerText)))

test('a member under a hidden name shows in no format', () => {
  const holders = { ...HOLDERS, ...STRING_HOLDERS }
  checkPlanted(fc.tuple(nameIn(holders), secretName), ([kind, name]) => holders[kind](name, SECRET))
})

test('a secret within a string shows in no format, wherever the string is', () => {
  checkPlanted(fc.tuple(nameIn(TEXT_HOLDERS), nestedTexts), ([kind, texts]) => TEXT_HOLDERS[kind](textOf(texts)))
})

test("a secret within a call's own text shows in no format", () => {
  const property = fc.property(nestedTexts.map(textOf), (text) => {
    expectNoLeak((d) => {
      d(text)
      d(1, text)
      d('sent %s', text)
      d('sent', text, { id: 1 })
      d.span(text, () => {})
    })
  })
  fc.assert(property, { seed: 20260112, numRuns: 100 })
})

test('a secret in nested formats between arbitrary text shows in no format, wherever a limit cuts it', () => {
  const property = fc.property(textWithSecret, fc.nat(4200), fc.constantFrom(0, 2e4), (text, before, after) => {
    const padded = `${'x'.repeat(before)}\n${text}\n${'y'.repeat(after)}`
    const log = (d) => {
      d([padded])
      d('sent %s', padded)
    }
    for (const format of ['ndjson', 'plain', 'pretty']) {
      // A record's hostname may hold any letter.
      const written = output(format, log, { redact: NAMES, maxBytes: 4096 }).replace(/"hostname":".*?"/g, '')
      expect(written).toContain('sent')
      expect(written).not.toContain(MARK)
    }
  })
  fc.assert(property, { seed: 20260112, numRuns: 300 })
})

test('a cut at any place in a secret leaves nothing of it', () => {
  for (let padding = 0; padding < 2100; padding += 3) {
    const url = `/${'x'.repeat(padding)}//ada:${SECRET}@host?token=${SECRET}&${'y'.repeat(5000)}`
    expect(output('ndjson', (d) => d([url]), { redact, maxBytes: 4096 })).not.toMatch(LEAK)
  }
})

test('without redaction, the same search finds the secret', () => {
  expect(output('plain', (d) => d(HOLDERS.pairs('password', SECRET)))).toMatch(LEAK)
  expect(output('ndjson', (d) => d(Buffer.from(SECRET)))).toMatch(LEAK)
})
