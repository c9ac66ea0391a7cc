import { describe, expect, test } from 'vitest'
import type { DebugRecord } from '../../../src/record/record.js'
import { consoleArguments } from '../../../src/render/console.js'
import { createRenderer } from '../../../src/render/line.js'
import type { RenderOptions, TimeStyle } from '../../../src/render/options.js'
import { message, record, TIME, uncolored } from './records.js'

function pretty(fields: Partial<DebugRecord>, options?: RenderOptions): string {
  return createRenderer('pretty', { time: 'none', ...options })(record(fields))
}

/** The line with each coloured number in angle brackets, and no other colour. */
function marked(fields: Partial<DebugRecord>, options?: RenderOptions): string {
  const line = pretty(fields, { useColors: true, color: 'none', ...options })
  return uncolored(line.replace(/\x1b\[38;5;130m(.*?)\x1b\[39m/g, '<$1>'))
}

describe('time', () => {
  test.each<[TimeStyle, number, string]>([
    ['diff', 12, 'app a +12ms'],
    ['diff', -5000, 'app a -5s'],
    ['none', 12, 'app a'],
    ['iso', 12, '2026-01-02T03:04:05.006Z app a'],
    ['iso,diff', 0, '2026-01-02T03:04:05.006Z app a +0ms'],
    ['utc,diff', 90_000, 'Fri, 02 Jan 2026 03:04:05 GMT app a +2m'],
  ])('%s with a diff of %i, in plain and in a console', (time, diff, expected) => {
    expect(createRenderer('plain', { time })(record({ msg: 'a', diff }))).toBe(expected)
    expect(consoleArguments({ namespace: 'app', time: TIME, diff, body: ['a'] }, { time })).toEqual([expected])
  })

  test('and the namespace follow each record', () => {
    const render = createRenderer('plain', {})
    const lines = [record({ msg: 'a' }), record({ msg: 'b', time: TIME + 1, namespace: 'db' })].map(render)
    expect(lines).toEqual(['2026-01-02T03:04:05.006Z app a', '2026-01-02T03:04:05.007Z db b'])
  })
})

describe('the objects in a message', () => {
  const withoutPlaces = (fields: Partial<DebugRecord>) => ({ ...fields, argsAt: undefined })

  test('are coloured where the record says, not where their text first stands', () => {
    expect(marked(message('expected [ 1 ] got ', [[1], 'o'], ' [ 1 ]'))).toBe('  app expected [ 1 ] got [ <1> ] [ 1 ]')
  })

  test('show once each if they look alike, also in a file without argsAt', () => {
    const fields = message([[1], 'o'], ' and ', [[1], 'O'], '!')
    expect([marked(fields), marked(withoutPlaces(fields))]).toEqual(Array(2).fill('  app [ <1> ] and [ <1> ]!'))
  })

  test('stay on one line with %o and wrap with %O, also in a file without argsAt', () => {
    const value = { a: 'x'.repeat(40), b: 'y'.repeat(40) }
    const fields = message([value, 'o'], '\n', [value, 'O'])
    const rows = (given: Partial<DebugRecord>, width: number) => pretty(given, { width }).split('\n').length
    expect([rows(fields, 60), rows(fields, 200)]).toEqual([5, 2])
    expect([rows(withoutPlaces(fields), 60), rows(withoutPlaces(fields), 200)]).toEqual([5, 2])
  })

  test('are found at the end, in a file without argsAt', () => {
    expect(marked(withoutPlaces(message('[ 1 ] is ', [[1], 'O'])))).toBe('  app [ 1 ] is [ <1> ]')
  })

  test('wrap by what stands before them on their line', () => {
    const [long, value] = ['x'.repeat(25), [{ key: 'value' }, 'O'] as const]
    expect(pretty(message(long, value), { width: 40 })).toContain("{\n  app │   key: 'value'")
    expect(pretty(message('x'.repeat(9), value, value), { width: 46 })).toContain("}{\n  app │   key: 'value'")
    expect(pretty(message(long, '\n', value), { width: 40 })).toContain("│ { key: 'value' }")
    expect(pretty({ caption: long, value: value[0] }, { width: 40 })).toContain("{\n  app │   key: 'value'")
  })

  test.each([[null], [[0, 99, 'o']], [[3, 1, 'o']], [[-1, 3, 'o']], [[0.5, 3, 'o']], ['0']])(
    'stay text if their place is %j',
    (place) => {
      expect(marked({ msg: '[ 1 ] a', args: [[1]], argsAt: [place as never] })).toBe('  app [ 1 ] a')
    },
  )

  test('that overlap show once', () => {
    const fields = message([[1], 'o'])
    expect(marked({ ...fields, args: [[1], [1]], argsAt: [...fields.argsAt, ...fields.argsAt] })).toBe('  app [ <1> ]')
  })
})

test('a first line leaves room for its diff', () => {
  const rows = (time: TimeStyle) => pretty({ value: { key: 'x'.repeat(20) } }, { width: 40, time }).split('\n').length
  expect([rows('none'), rows('diff')]).toEqual([1, 3])
})

test("a message's own colours end with it, and a whole line's colours leave the gutter alone", () => {
  expect(pretty({ msg: '\x1b[41ma', caller: 'b' }, { useColors: true })).toContain('\x1b[41ma\x1b[0m ')
  const whole = pretty({ msg: 'a\nb' }, { useColors: true, colorWholeLine: true, background: 'blue', color: 'none' })
  expect(whole).toMatch(/\x1b\[44ma\x1b\[0m\n.* \x1b\[44mb\x1b\[0m$/)
})

test('stand-ins show their class in the value and in the context', () => {
  const standIns = [['value'], ['context', 'user']].map((path) => ({ path, name: 'Id' }))
  expect(pretty({ value: 'a', context: { user: 'b' }, standIns })).toBe("  app Id 'a' { user: Id 'b' }")
})

test('a span shows what it threw, even if that is null', () => {
  const end = { msg: '◂ load 1.0ms', span: { id: 1, name: 'load' }, duration: 1 }
  expect(pretty(end)).toBe('  app ◂ load 1.0ms')
  expect(pretty({ ...end, error: null })).toBe('  app ◂ load 1.0ms threw null')
  expect(pretty(end, { useColors: true, color: 'red' })).toContain('\x1b[31m◂ load \x1b[0m\x1b[1m1.0ms\x1b[0m')
  expect(marked({ ...end, error: { code: 7 } })).toBe('  app ◂ load 1.0ms threw { code: <7> }')
})

test('a record from the history is marked in the pretty margin, and plain lines stay as they are', () => {
  expect(pretty({ msg: 'a', history: true })).toBe('↺ app a')
  expect(createRenderer('plain', { time: 'none' })(record({ msg: 'a', history: true }))).toBe('app a')
})

test('logged text cannot pass for another record', () => {
  expect(pretty({ msg: '│ a\n  db b', namespace: '$&' })).toBe('  $& \\│ a\n  $& │   db b')
  expect(pretty({ value: 1, context: { a: { $js: 'text', text: 'b\nc' } }, caller: 'x\n' })).toBe(
    '  app 1 { a: b\\n  c } x\\n',
  )
})

test('on a screen, the frames of Node and of dependencies are muted', () => {
  const stack = 'Error: no\n    at f (/app/a.js:1:1)\n    at g (/app/node_modules/b.js:1:1)\n    at node:fs:1:1'
  const lines = pretty({ value: { $js: 'Error', name: 'Error', message: 'no', stack } }, { useColors: true, width: 80 })
  expect(lines.split('\n').map((line) => line.includes(';244m'))).toEqual([false, false, true, true])
})

test('the text formats do not show the fields of a trace', () => {
  const trace = { trace_id: 'ab'.repeat(16), span_id: 'cd'.repeat(8), trace_flags: '01' }
  for (const format of ['pretty', 'plain'] as const) {
    const draw = createRenderer(format, {})
    expect(draw(record({ msg: 'a', ...trace }))).toBe(draw(record({ msg: 'a' })))
  }
})

test('a console shows the local time, which names the same instant', () => {
  const [line] = consoleArguments({ namespace: 'app', time: 1e12, diff: 0, body: ['a'] }, { time: 'local' })
  const [, date] = /^(\S+[+-]\d\d:\d\d) app a$/.exec(line as string) ?? []
  expect(Date.parse(date)).toBe(1e12)
})

test('with oneLine, the text for a console has no line break', () => {
  expect(consoleArguments({ namespace: 'app', time: 0, diff: 0, body: ['a\nb'] }, { oneLine: true })).toEqual([
    'app a\\nb',
  ])
})
