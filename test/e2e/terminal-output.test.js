import createDebug, { configure } from 'debugprint'
import { renderPretty } from 'debugprint/transport'
import { describe, expect, test } from 'vitest'
import {
  app,
  folder,
  lines,
  node,
  numbered,
  onTerminal,
  PRELUDE,
  records,
  shell,
  uncolored,
  undated,
} from '../support/child.js'
import { output, recordOf, shown, writer } from '../support/live.js'

const cart = () => folder({ 'app.mjs': `${PRELUDE}d({ total: 90 }, 'after discount')` })
const ISO = /^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d\.\d{3}Z /

describe('the default', () => {
  test('is pretty and coloured on a terminal', async () => {
    const { stdout } = await onTerminal('$NODE app.mjs', { cwd: cart() })
    expect(uncolored(stdout)).toBe('  app « after discount » { total: 90 } +0ms\n')
    expect(stdout).toMatch(/\x1b\[38;5;\d+m\x1b\[1mapp\x1b\[0m.*\x1b\[38;5;130m90/)
  })

  test.each(['import', 'require'])('is plain and dated elsewhere, through %s', async (how) => {
    const cwd = folder({
      'app.cjs': `(async () => ${how === 'import' ? `(await import('debugprint')).default` : `require('debugprint')`}('app')({ total: 90 }, 'after discount'))()`,
    })
    const { stdout, stderr } = await node(['app.cjs'], { cwd })
    expect([stdout, stderr.replace(ISO, 'DATE ')]).toEqual(['', 'DATE app « after discount » { total: 90 }\n'])
  })
})

test('jq and pino-pretty read what ndjson writes', async () => {
  const run = await shell(
    'DEBUG_TRANSPORT=ndjson $NODE app.mjs >log; jq .value.total log; $NODE ../node_modules/pino-pretty/bin.js <log',
    { cwd: cart() },
  )
  expect(run.stdout).toMatch(/^90\n\[.*\] DEBUG \(\d+\):[\s\S]*"total": 90/)
})

describe('colour', () => {
  test.each([
    [{ FORCE_COLOR: '1' }, false, true],
    [{ NO_COLOR: '1' }, true, false],
    [{ FORCE_COLOR: '0' }, true, false],
    [{ TERM: 'dumb' }, true, false],
    [{ TERM: 'dumb', FORCE_COLOR: '1' }, true, true],
    [{ DEBUG_COLORS: 'on', NO_COLOR: '1' }, false, true],
    [{ DEBUG_COLORS: 'no', FORCE_COLOR: '1' }, true, false],
    [{ DEBUG_TRANSPORT: 'pretty' }, false, false],
    [{ DEBUG_TRANSPORT: 'ndjson', FORCE_COLOR: '1' }, true, false],
  ])('with %j, on a terminal: %s, is %s', async (env, terminal, colored) => {
    const { stdout } = await (terminal ? onTerminal : shell)('$NODE app.mjs 2>&1', { cwd: cart(), env })
    expect([stdout.includes('after discount'), stdout.includes('\x1b')]).toEqual([true, colored])
  })

  test('is decided for each destination', async () => {
    const run = await onTerminal('$NODE app.mjs', { cwd: cart(), env: { DEBUG_TRANSPORT: 'pretty,plain:out' } })
    expect(run.stdout).toContain('\x1b[')
    expect(run.read('out').replace(ISO, 'DATE ')).toBe('DATE app « after discount » { total: 90 }\n')
  })

  test('changes neither date nor diff, nor they it', async () => {
    const show = async (env) => (await app(`d('a')`, { env: { DEBUG_COLORS: '1', ...env } })).stderr
    const all = await Promise.all(
      [{}, { DEBUG_HIDE_DATE: '1' }, { DEBUG_TIME: 'diff' }, { DEBUG_TIME: 'utc' }].map(show),
    )
    expect(all.map(uncolored)).toEqual([
      expect.stringMatching(ISO),
      'app a\n',
      'app a +0ms\n',
      expect.stringMatching(/GMT app a\n$/),
    ])
    expect(all.every((text) => text.includes('\x1b['))).toBe(true)
  })

  test('reaches objects in text', () => {
    expect(output('plain', (d) => d('got %o and', { a: 1 }, ['s']), { useColors: true })).toMatch(
      /got { a: \x1b\[38;5;130m1\x1b\[39m } and \[ \x1b\[38;5;28m's'/,
    )
  })

  test('goes to the argument, and not to text that looks like it', () => {
    const line = output('plain', (d) => d('expected [ 1 ] got %o', [1]), { useColors: true })
    expect(line).toContain('expected [ 1 ] got [ \x1b[38;5;130m1')
  })

  test('codes in text pass where there is colour, and are dropped elsewhere', () => {
    const log = (d) => d('\x1b[31mred\x1b[2J')
    expect(output('plain', log, { useColors: true })).toContain('\x1b[31mred\\x1B[2J\x1b[0m')
    expect(output('plain', log)).toBe('app red\\x1B[2J\n')
  })

  test('of the default palette has a contrast of 3 to white and to black', () => {
    const luminance = (color) => {
      const levels = [36, 6, 1].map((step) => [0, 95, 135, 175, 215, 255][Math.floor((color - 16) / step) % 6] / 255)
      const [red, green, blue] = levels.map((level) => level && ((level + 0.055) / 1.055) ** 2.4)
      return 0.2126 * red + 0.7152 * green + 0.0722 * blue + 0.05
    }
    expect(createDebug.colors.filter((color) => 1.05 / luminance(color) < 3 || luminance(color) / 0.05 < 3)).toEqual([])
  })
})

describe('layout', () => {
  const order = { id: 1, customer: { name: 'Ada Lovelace', address: { city: 'London', geo: [51.5, -0.12] } } }

  test.each([
    [
      120,
      ["  app { id: 1, customer: { name: 'Ada Lovelace', address: { city: 'London', geo: [ 51.5, -0.12 ] } } } +0ms"],
    ],
    [
      70,
      [
        '  app {',
        '  app │   id: 1,',
        '  app │   customer: {',
        "  app │     name: 'Ada Lovelace',",
        "  app │     address: { city: 'London', geo: [ 51.5, -0.12 ] }",
        '  app │   }',
        '  app │ } +0ms',
      ],
    ],
  ])('follows a terminal of %i columns', async (columns, expected) => {
    const { stdout } = await onTerminal('$NODE app.mjs', {
      cwd: folder({ 'app.mjs': `${PRELUDE}d(${JSON.stringify(order)})` }),
      columns,
    })
    expect(lines(uncolored(stdout))).toEqual(expected)
  })

  test('sets many short items in columns', () => {
    const rows = lines(shown(Array.from({ length: 40 }, (_, n) => n * 3)))
    expect(rows).toHaveLength(5)
    expect(rows[1]).toMatch(/^ {4}0, {3}3, {3}6, {3}9, {2}12,/)
  })

  test('breaks a long string at its newlines', () => {
    expect(shown({ sql: `${'a'.repeat(50)}\n${'b'.repeat(50)}` })).toBe(
      `{\n  sql: '${'a'.repeat(50)}\\n' +\n    '${'b'.repeat(50)}'\n}`,
    )
  })

  test('escapes control characters in every field', async () => {
    const run = await app(`createDebug('a\\x1bb', { enable: true })({ 'k\\r': 'v\\n' }, 'c\\n'); d('one\\ntwo\\r')`)
    expect(undated(run.stderr)).toBe("a\\x1Bb « c\\n » { 'k\\r': 'v\\n' }\napp one\n    two\\r\n")
  })

  test('keeps C1 controls in NDJSON from a terminal', async () => {
    const { stdout } = await onTerminal('$NODE app.mjs', {
      cwd: folder({ 'app.mjs': `${PRELUDE}d('\\x9b2J')` }),
      env: { DEBUG_TRANSPORT: 'ndjson' },
    })
    expect([stdout.includes('\x9b'), records(stdout)[0].msg]).toEqual([false, '\x9b2J'])
  })
})

test('DEBUG_TIME=iso,diff shows both, and a clock that steps back gives a negative diff', async () => {
  const run = await app(`d('a'); const now = Date.now(); Date.now = () => now - 5000; d('b')`, {
    env: { DEBUG_TIME: 'iso,diff' },
  })
  expect(lines(run.stderr).map((line) => line.replace(ISO, 'DATE '))).toEqual(['DATE app a +0ms', 'DATE app b -5s'])
})

describe('a long record', () => {
  const ROWS = `const rows = Array.from({ length: 5000 }, (_, id) =>
    ({ id, customer: 'Ada Lovelace', email: id + '@example.com', total: id / 4, paid: true }));`
  const inFolder = (code) => folder({ 'app.mjs': PRELUDE + ROWS + code })
  const screenRows = (text, columns) =>
    lines(uncolored(text)).reduce((rows, line) => rows + Math.ceil(line.length / columns), 0)

  test.each([80, 160])('takes at most 100 rows of %i columns, whatever makes it long', async (columns) => {
    const calls = [
      'd(rows)',
      `d({ body: 'x'.repeat(1e6) })`,
      `d('x'.repeat(1e6))`,
      `d('%o', rows)`,
      `d('%j', rows)`,
      `withContext({ rows }, () => d('a'))`,
      `d(new AggregateError(rows.slice(0, 200).map((row) => new Error(row.email)), 'all failed'))`,
    ]
    const { stdout } = await onTerminal('$NODE app.mjs', { cwd: inFolder(calls.join(`; d('next');`)), columns })
    const shown = uncolored(stdout).split(/^ {2}app next.*$/m)
    expect(shown.map((text) => screenRows(text, columns) <= 100 && /… \d+ more/.test(text))).toEqual(
      calls.map(() => true),
    )
    expect(shown.map((text) => text.includes('DEBUG_LINES=0'))).toEqual(calls.map((_call, at) => at === 0))
    expect(shown[0]).toMatch(/'0@example.com'.*'4999@example.com'/s)
  })

  test.each([
    ['DEBUG_LINES=20 $NODE app.mjs', 20],
    ['DEBUG_LINES=0 $NODE app.mjs', 5004],
    ['DEBUG_TRANSPORT=plain $NODE app.mjs', 35_002],
    ['DEBUG_TRANSPORT=pretty $NODE app.mjs 2>&1 | cat', 35_002],
    ['DEBUG_TRANSPORT=ndjson $NODE app.mjs | jq .value[].id | cat', 5000],
  ])('with %s takes %i lines', async (command, count) => {
    const { stdout } = await onTerminal(command, { cwd: inFolder('d(rows)') })
    expect(lines(stdout)).toHaveLength(count)
  })

  test('names the option if that set the limit, and is whole in a file beside the terminal', async () => {
    const run = await onTerminal('$NODE app.mjs', {
      cwd: inFolder('configure({ lines: 10 }); d(rows)'),
      env: { DEBUG_LINES: '0', DEBUG_TRANSPORT: 'pretty,pretty:out' },
    })
    expect([lines(run.stdout).length, lines(run.read('out')).length]).toEqual([10, 35_002])
    expect(run.stdout).toContain('configure({ lines: 0 }) shows all')
  })

  test('is whole from the public renderer, unless it is given a limit', () => {
    const record = recordOf([numbered(3000).join('\n')])
    const [whole, first, again] = [{}, { lines: 9 }, { lines: 9 }].map((options) => renderPretty(record, options))
    expect([lines(whole).length, lines(first).length <= 9, again]).toEqual([3000, true, first])
  })
})

test('a getter runs once for a plain line, and a secret is masked, whichever way the line is written', () => {
  let runs = 0
  const counted = (rest) => ({
    get n() {
      return ++runs
    },
    ...rest,
  })
  const log = (d) => {
    d(counted({}))
    d(counted({ password: 's' }))
    d('got', counted({ text: '抹' }))
  }
  expect(lines(output('plain', log, { redact: ['password'] }))).toEqual([
    'app { n: 1 }',
    'app { n: 2, password: [redacted] }',
    "app got { n: 3, text: '抹' }",
  ])
})

describe('options', () => {
  const logged = (options, tty = true) => {
    const fd = writer({ isTTY: tty })
    configure({ useColors: tty })
    createDebug('app', { enable: true, fd, ...options })('a')
    return fd.written.join('')
  }

  test.each([
    [{ color: 'red' }, '  \x1b[31m\x1b[1mapp\x1b[0m a \x1b[31m+0ms\x1b[0m\n'],
    [{ color: 200, background: 'blue', time: 'none' }, '  \x1b[38;5;200m\x1b[44m\x1b[1mapp\x1b[0m a\n'],
    [{ color: 'none', time: { tty: 'none' } }, '  \x1b[1mapp\x1b[0m a\n'],
    [{ color: 'green', colorWholeLine: true, time: 'none' }, '  \x1b[32m\x1b[1mapp\x1b[0m \x1b[32ma\x1b[0m\n'],
    [{ tty: false }, ''],
    [{ enable: false }, ''],
  ])('%j on a terminal', (options, expected) => {
    expect(logged(options)).toBe(expected)
  })

  test('tty and plain each silence their own mode', () => {
    expect([logged({ plain: false }, false), undated(logged({ tty: false }, false))]).toEqual(['', 'app a\n'])
  })

  test('a global change reaches the loggers that do not override it', () => {
    const fd = writer()
    createDebug.fd = fd
    const [follows, own] = [createDebug('a', { enable: true }), createDebug('b', { enable: true, time: 'none' })]
    follows('1')
    createDebug.time = { plain: 'diff' }
    follows('2')
    own('3')
    own.update({ time: undefined, prefix: 'c' })
    own('4')
    expect(undated(fd.written.join('')).replace(/\d+ms/g, 'ms')).toBe('a 1\na 2 +ms\nb 3\nc 4 +ms\n')
    expect(createDebug.time).toEqual({ tty: 'diff', plain: 'diff' })
  })

  test('the palette and inspectOpts can be set', () => {
    createDebug.colors = ['cyan']
    createDebug.inspectOpts.depth = 0
    expect([createDebug('app').color, createDebug.depth, shown([[1]])]).toEqual([
      'cyan',
      0,
      '[ [Array … 1 more item] ]',
    ])
  })

  test.each([
    [{ dept: 1 }, /an option must be one of .*depth.*, not "dept"/],
    [{ depth: -1 }, /depth must be a whole number, not -1/],
    [{ colors: [] }, /colors must be an array of/],
    [{ time: { tty: 'moon' } }, /time must be iso, utc, local, diff, none/],
    [{ transports: 'pretty' }, /transports must be an array/],
    [{ transports: ['prety'] }, /prety is neither a format nor a module/],
    [{ transports: [{ module: 'pino-pretty', options: { messageFormat() {} } }] }, /cannot be sent to its thread/],
    [{ fd: 999 }, /descriptor 999 is not open/],
  ])('configure refuses %j, and changes nothing', (options, message) => {
    expect(() => configure({ maxBinary: 1, ...options })).toThrow(message)
    expect(createDebug.maxBinary).toBeUndefined()
  })

  test("a program for neo-debug gives neo-debug's output", async () => {
    const program = (name) => `const neo = require('${name}')
      neo.fd = process.stdout; neo.filter = 'a:*,-a:no'; neo.time = 'none'; neo.colors = ['red', 'blue']; neo.background = 'none'
      const [one, no, forced] = [neo('a:one', { color: 'green' }), neo('a:no'), neo('b', { enable: true, colorWholeLine: true })]
      one('%s has %d', 'Ada', 3, { ok: true }); no('hidden'); forced('forced')
      neo.addFilter('a:one', true); one('hidden'); neo.removeFilter('a:no', true); no('shown')
      forced.update({ prefix: 'c' }); forced('renamed'); forced.update({ plain: false }); forced('hidden')
      console.log(neo.getFilters(), neo.hasFilter('a:*'), neo.time)`
    const [theirs, ours] = await Promise.all(
      ['neo-debug', 'debugprint'].map((name) => node(['app.cjs'], { cwd: folder({ 'app.cjs': program(name) }) })),
    )
    expect(ours.stdout).toBe(theirs.stdout)
    expect(lines(ours.stdout)).toHaveLength(5)
  })
})
