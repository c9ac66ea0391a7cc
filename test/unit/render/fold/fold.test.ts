import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import type { DebugRecord, Json } from '../../../../src/record/record.js'
import { createRenderer } from '../../../../src/render/line.js'
import type { RenderOptions } from '../../../../src/render/options.js'
import { rowsOf } from '../../../../src/render/width.js'
import { message, plainData, record, times, uncolored } from '../records.js'

const LINES = 30
const WIDTH = 80

function render(fields: Partial<DebugRecord>, options?: RenderOptions): string {
  return createRenderer('pretty', { time: 'none', width: WIDTH, lines: LINES, ...options })(record(fields))
}

/** The folded text without its gutter. It must fit, and not by the last resort, which drops the end. */
function folded(fields: Partial<DebugRecord>): string {
  const text = render(fields)
  expect(rowsOf(text, WIDTH)).toBeLessThanOrEqual(LINES)
  expect(render(fields, { useColors: true })).toContain('\x1b')
  return text.replace(/^ {2}app (│ )?/gm, '')
}

const count = (text: string, pattern: RegExp) => text.match(pattern)?.length ?? 0
const hidden = (text: string, unit: string) => Number(new RegExp(`… (\\d+) more ${unit}`).exec(text)?.[1])
const fieldsOf = (length: number, make: (n: number) => Json) =>
  Object.fromEntries(times(length, (n) => [`k${n}`, make(n)]))
const tree = (depth: number): Json => (depth ? fieldsOf(3, () => tree(depth - 1)) : 'a leaf with a long text')
const error = (text: string, frames: number, members?: object) => ({
  $js: 'Error',
  name: 'Error',
  message: text,
  stack: `Error: ${text}${times(frames, (n) => `\n    at frame${n} (a.js)`).join('')}`,
  ...members,
})

test('a record that just fits is whole, and one more line folds it', () => {
  expect(folded({ value: fieldsOf(LINES - 2, (n) => n) })).not.toContain('…')
  expect(folded({ value: fieldsOf(LINES - 1, (n) => n) })).toContain('… 2 more fields')
})

test('nothing folds in the plain format, or without a limit', () => {
  const long = record({ value: fieldsOf(200, (n) => n) })
  const texts = [
    createRenderer('plain', { lines: 10 })(long),
    ...[undefined, 0, Infinity].map((lines) => createRenderer('pretty', { lines })(long)),
  ]
  expect(texts.map((text) => text.split('\n').length)).toEqual([202, 202, 202, 202])
})

describe('keeps both ends and counts the rest:', () => {
  const items = times(500, (n) => `item${n}`)
  const rows = items.map((item, id) => ({ id, item, firstLongTitle: 1, secondLongTitle: 2, thirdLongTitle: 3 }))

  test.each<[string, Partial<DebugRecord>, string]>([
    ['a list', { value: items }, 'items'],
    ['a table', { value: rows }, 'items'],
    ['a Set', { value: { $js: 'Set', name: 'Set', size: 500, items } }, 'items'],
    ['a Map', { value: { $js: 'Map', name: 'Map', size: 500, entries: items.map((item) => [item, 1]) } }, 'items'],
    ['a promised list', { value: { $js: 'Promise', name: 'Promise', state: 'fulfilled', result: items } }, 'items'],
    ['a stand-in', { value: items, standIns: [{ path: ['value'], name: 'List' }] }, 'items'],
    ['a dictionary', { value: Object.fromEntries(items.map((item) => [item, 1])) }, 'fields'],
    ['a list on one line', message('got ', [items, 'o'], ' end'), 'items'],
    ['a list in a file without argsAt', { ...message([items, 'O']), argsAt: undefined }, 'items'],
    ['a list in the context', { msg: 'a', context: { items } }, 'items'],
    ['a list that a span threw', { msg: 'a', span: { id: 1, name: 'a' }, error: items }, 'items'],
    ['many arguments', message(...items.flatMap((item) => [' ', [[item], 'o'] as const])), 'values'],
    ['a string of lines', { value: { text: items.join('\n') } }, 'lines'],
    ['a message of lines', { msg: items.join('\n') }, 'lines'],
    ['XML', { value: { $js: 'xml', text: items.join('\n') } }, 'lines'],
  ])('%s', (_name, fields, unit) => {
    const text = folded(fields)
    expect(text).toMatch(/item0\b.*item1\b.*….*item498.*item499/s)
    expect(count(text, /item\d/g) + hidden(text, unit)).toBe(500)
    expect(rowsOf(text, WIDTH)).toBeGreaterThan(LINES * 0.7)
  })

  const long = `<${'7'.repeat(100_000)}>`
  test.each<[string, Partial<DebugRecord>]>([
    ['a string', { value: long }],
    ['a message', { msg: long }],
    ['a string in the context', { msg: 'a', context: { long } }],
    ['a caption', { value: true, caption: long }],
    ["an error's message", { value: error(long, 0) }],
  ])('%s without newlines', (_name, fields) => {
    const text = folded(fields)
    expect(text).toMatch(/<777.*777>/s)
    expect(count(text.replace(/… \d+/, ''), /7/g) + hidden(text, 'characters')).toBe(100_000)
  })

  test('a list with holes, which a limit had cut', () => {
    const value = [...items, { $js: 'holes', count: 1000 }, ...items, { $js: 'cut', more: 7, unit: 'items' }]
    const text = folded({ value })
    expect(count(text, /item\d/g) + hidden(text, 'items')).toBe(2000)
    expect(text).toMatch(/'item499',\s+… 7 more items\n]$/)
  })
})

test('a fold among fields counts those that a limit had cut', () => {
  const text = folded({ value: { ...fieldsOf(100, (n) => n), '$js:…': { $js: 'cut', more: 900, unit: 'fields' } } })
  expect(count(text, /k\d+:/g) + hidden(text, 'fields')).toBe(1000)
})

test('no character is cut in two', () => {
  for (const lead of ['', 'a']) expect(folded({ msg: lead + '🍵'.repeat(5000) + lead })).not.toContain('\\uD')
})

test('deep levels close before shallow ones, and small values stay', () => {
  const user = { $js: 'standIn', name: 'User', value: tree(3) }
  const text = folded({ value: { ...fieldsOf(20, () => tree(3)), user, last: { a: { b: { c: 1 } } } } })
  expect(count(text, /^ {2}k\d+:/gm)).toBe(20)
  expect(text).toMatch(/user: \[?User.*last: { a: { b: { c: 1 } } }/s)
  expect(text).not.toContain('leaf')
})

test('as many levels stay open as fit', () => {
  const chain = (depth: number): Json => (depth ? { [`level${depth}`]: chain(depth - 1) } : 1)
  expect(count(folded({ value: chain(60) }), /level\d+/g)).toBeGreaterThanOrEqual(LINES / 2 - 1)
})

test('a closed value keeps its class, and counts the items that a limit had cut', () => {
  const list = ['x'.repeat(90), { $js: 'cut', more: 9, unit: 'items' }]
  const text = folded({ value: fieldsOf(20, () => ({ $js: 'standIn', name: 'Queue', value: list })) })
  expect(text).toContain('k19: [Queue … 10 more items]')
})

test('binary data keeps its start, and the fields behind it', () => {
  const text = folded({
    value: { data: { $js: 'binary', name: 'Buffer', size: 9000, hex: 'ff'.repeat(9000) }, last: 1 },
  })
  expect([count(text, / ff/g) + hidden(text, 'bytes'), text.includes('last: 1')]).toEqual([9000, true])
})

test('no colour code is cut in two', () => {
  for (const lead of ['', 'a', 'ab']) expect(folded({ msg: lead + '\x1b[31mx'.repeat(9000) })).not.toContain('\\x1B')
})

test("a stack that an error's message quotes is not taken for its own", () => {
  const text = folded({ value: error(`failed${'\n    at quoted (b.js)'.repeat(50)}\nthe reason`, 50) })
  expect(text).toMatch(/the reason\n +at frame0/)
})

test('an object with somewhat more fields than lines fills them with its keys, and keeps its last ones', () => {
  const text = folded({ value: fieldsOf(LINES * 2, () => tree(2)) })
  expect([count(text, /^ {2}k\d+:/gm), text.includes(`k${LINES * 2 - 1}:`)]).toEqual([LINES - 3, true])
})

test('methods and empty fields are hidden before data', () => {
  const blank = (n: number): Json =>
    [null, { $js: 'undefined' }, { $js: 'function', type: 'Function', name: 'f' }][n % 3]
  const text = folded({ value: fieldsOf(200, (n) => (n === 120 ? 'data' : blank(n))) })
  expect([text.includes("k120: 'data'"), count(text, /k\d+:/g) + hidden(text, 'fields')]).toEqual([true, 200])
})

test('long strings give way before the fields that hold them', () => {
  const text = folded({ value: fieldsOf(25, () => 'x'.repeat(5000)) })
  expect(count(text, /k\d+: 'x+' … \d+ more characters … 'x+'/g)).toBe(25)
})

describe('each member gets a fair share:', () => {
  const command = (name: string) => ({ name, ...fieldsOf(15, (n) => `value ${n}`) })

  test.each([30, 100])('of %d rows, between long objects', (lines) => {
    const options = Object.fromEntries(times(75, (n) => [`option${n}`, n]))
    const other = Object.fromEntries(times(40, (n) => [`other${n}`, n]))
    const text = render({ value: { options, queue: [command('GET'), command('SET')], other } }, { lines })
    expect(text).toMatch(/name: 'GET'.*name: 'SET'/s)
    expect(Math.abs(count(text, /option\d/g) - count(text, /other\d/g))).toBeLessThanOrEqual(lines / 10)
    expect(count(text, /other\d/g)).toBeGreaterThan(lines / 6)
  })

  test('what a small member does not need goes to the long one', () => {
    const text = folded({ value: { list: times(500, () => 'x'.repeat(60)), small: tree(1), none: null } })
    expect([count(text, /leaf/g), text.includes('none: null')]).toEqual([3, true])
    expect(count(text, /x{60}/g)).toBeGreaterThan(LINES / 2)
  })

  test('methods have one share together, so data opens before they are listed', () => {
    const methods = fieldsOf(24, () => ({ $js: 'function', type: 'Function', name: 'f' }))
    const env = Object.fromEntries(times(12, (n) => [`NAME${n}`, 'a text of some length']))
    const text = folded({ value: { ...methods, env } })
    expect([count(text, /NAME\d/g) > 9, count(text, /k\d+:/g) > 9]).toEqual([true, true])
  })

  test('with one row, an object shows the short fields that fit on it', () => {
    const text = folded({ value: fieldsOf(LINES - 2, (n) => ({ socket: tree(3), ...command(`c${n}`) })) })
    expect(count(text, /k\d+: { name: 'c\d+'.* … \d+ more fields }/g)).toBe(LINES - 2)
  })

  test('a huge item does not push the others out of a long list', () => {
    const text = folded({ value: times(50, (n) => (n === 2 ? fieldsOf(500, () => 'inner') : `${'-'.repeat(50)}${n}`)) })
    expect(text).toMatch(/-0',.*inner.*-49'/s)
  })
})

test('a fold needs only a few drawings', () => {
  for (const value of [tree(6), times(5000, (id) => ({ id, ...(tree(1) as object) })), fieldsOf(900, () => tree(1))]) {
    let drawings = 0
    const counting = Object.defineProperty(record({ value }), 'diff', { get: () => drawings++ })
    createRenderer('pretty', { lines: 100 })(counting)
    expect(drawings).toBeLessThanOrEqual(6)
  }
})

test("a fold keeps an error's own text, and the count of what toJSON leaves out", () => {
  const text = folded({ value: error('secret', 5, { text: `KeyError: ***${'\n    at own'.repeat(99)}` }) })
  expect([text.startsWith('KeyError: ***'), text.includes('secret'), hidden(text, 'lines') > 0]).toEqual([
    true,
    false,
    true,
  ])
  const unshown = [{ path: ['value', 'k27'], fields: 2 }]
  expect(folded({ value: fieldsOf(28, () => tree(3)), unshown })).toMatch(/k27: .* \(toJSON leaves out 2 fields\)/)
})

test('a chain of causes keeps the first frames and the last message', () => {
  const chain = (n: number): Json => error(`level ${n}`, 10, n ? { cause: chain(n - 1) } : {})
  expect(folded({ value: chain(10) })).toMatch(/^Error: level 10\n +at frame0.*Error: level 0/s)
})

test('an error keeps its message, its first frames, its fields and the messages of its causes', () => {
  const cause = error('middle', 50, { cause: error('root', 50) })
  const text = folded({ value: error('top', 50, { class: 'HttpError', fields: { status: 502 }, cause }) })
  expect(text).toMatch(
    /^HttpError: top\n +at frame0.*status: 502.*Error: middle\n +at frame0.*Error: root\n +at frame0/s,
  )
  const [top] = text.split('status')
  expect(count(top, /at frame/g) + hidden(top, 'frames')).toBe(50)
})

test('an error with few rows keeps its message', () => {
  const text = folded({ value: fieldsOf(9, (n) => ({ error: error(`no ${n}`, 10, { cause: 1 }) })) })
  expect(count(text, /Error: no \d/g)).toBe(9)
})

test('long keys keep their ends, and stay apart', () => {
  const key = (middle: string) => `<${'k'.repeat(4000)}${middle}${'k'.repeat(4000)}>`
  expect(folded({ value: { [key('a')]: 1, [key('b')]: 2 } })).toMatch(/<k+ … \d+ more characters … k+>': 1,.*>…': 2/s)
})

test('what no fold can shorten is cut off, with a count', () => {
  const value = { $js: 'symbol', value: 's'.repeat(8000) }
  const [text, whole] = [render({ value }), render({ value }, { lines: 0 })]
  expect([rowsOf(text, WIDTH), hidden(text, 'lines')]).toEqual([LINES, rowsOf(whole, WIDTH) - LINES])
  const fields = { caption: 'c'.repeat(60), value: times(50, () => 'x'.repeat(60)) }
  expect(hidden(render(fields, { lines: 1 }), 'lines')).toBe(51)
})

test('the hint takes one of the lines, and is only asked for at a fold', () => {
  const hints = ['first']
  const hinting = createRenderer('pretty', { lines: 10, time: 'none' }, { hint: () => hints.pop() })
  const long = record({ value: fieldsOf(50, () => 'a text of some length') })
  const [, first, second] = [record({ msg: 'a' }), long, long].map((given) => hinting(given).split('\n'))
  expect([first.length, first.at(-1), second.length, second.at(-1)]).toEqual([10, '  app │ first', 10, '  app │ }'])
})

test('any record fits any screen, says that it was folded, and is not changed', () => {
  const text = fc
    .tuple(fc.constantFrom('word ', '抹', '🍵', '\n', '\0', 'a\n'), fc.nat(150))
    .map(([piece, n]) => piece.repeat(n))
  const tagged = fc.constantFrom('Error', 'Map', 'Set', 'cut', 'text', 'binary', 'standIn', 'instance', 'Promise')
  const keys = fc.constantFrom('a', 'items', 'entries', 'fields', 'text', 'name', 'value', 'message', '$js:…')
  const data = plainData(text, keys)
  const value = fc.oneof(
    data,
    fc.tuple(tagged, fc.dictionary(keys, data)).map(([$js, tag]) => ({ ...tag, $js })),
  )
  const screen = fc.record({
    lines: fc.integer({ min: 1, max: 40 }),
    width: fc.integer({ min: 24, max: 160 }),
    useColors: fc.boolean(),
  })
  const property = fc.property(value, screen, (given, options) => {
    const before = JSON.stringify(given)
    const [shown, whole] = [options.lines, 0].map((lines) => render({ value: given }, { ...options, lines }))
    expect(rowsOf(shown, options.width)).toBeLessThanOrEqual(options.lines)
    // A malformed tag can hold much that is never shown, and is then taken for too long.
    const isTag = before.includes('"$js":')
    if (rowsOf(whole, options.width) <= options.lines && !isTag) expect(shown).toBe(whole)
    if (shown !== whole) expect(uncolored(shown)).toMatch(/… \d+ more/)
    expect(JSON.stringify(given)).toBe(before)
  })
  fc.assert(property, { seed: 1, numRuns: 40 })
})
