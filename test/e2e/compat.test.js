import { serialize } from 'node:v8'
import theirs from 'debug'
import ours from 'debugprint/compat'
import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { app, fixture, folder, lines, node, onTerminal, records, shell, undated } from '../support/child.js'

const of = (units, maxLength) => fc.string({ unit: fc.constantFrom(...units), maxLength })
const name = of(['a', 'b', ':', '.', '*', 'é'], 3)
// Data holds neither `%` nor control characters: those are the stated differences.
const word = of([...'ab \'"\\é世\n\t', 'a long stretch of words '], 6)
const data = fc.anything({
  key: word,
  values: [word, fc.double(), fc.integer(), fc.boolean(), fc.constantFrom(null, undefined, 10n)],
  withMap: true,
  withSet: true,
  maxDepth: 3,
  maxKeys: 3,
})
const format = of(
  ['%s', '%d', '%i', '%f', '%o', '%O', '%c', '%h', '%n', '%z', '%%', '%', ' ', 'text', '\n', '\x1b[31m'],
  5,
)
const error = word.map((message) => new Error(message))
const scenario = fc.record({
  filter: fc.oneof(fc.constant('*'), of(['a', 'b', ':', '.', '*', '*', ',', ' ', '-'], 7)),
  namespace: name,
  child: fc.option(fc.oneof(fc.tuple(name), fc.tuple(name, fc.constantFrom('', '/')))),
  hook: fc.constantFrom(null, null, 'log', 'own log', 'formatArgs', 'forced'),
  calls: fc.array(
    fc.record({
      pause: fc.constantFrom(0, 3, 999, 1500, 1e5, 1e7, 1e9),
      args: fc.oneof(
        fc
          .tuple(fc.oneof(format, format, data, error), fc.array(data, { maxLength: 3 }))
          .map(([first, rest]) => [first, ...rest]),
        fc.tuple(fc.constant('json %j'), fc.array(fc.oneof(word, fc.integer()))),
      ),
    }),
    { maxLength: 4 },
  ),
})

describe('beside npm debug', () => {
  test.each([
    {},
    { DEBUG_COLORS: 'yes' },
    { DEBUG_COLORS: '1', FORCE_COLOR: '3', DEBUG_DEPTH: '0' },
    { DEBUG_HIDE_DATE: 'true', DEBUG_DEPTH: 'null', DEBUG_SHOW_HIDDEN: 'enabled' },
    {
      DEBUG_COLORS: 'off',
      DEBUG_MAX_ARRAY_LENGTH: '1',
      DEBUG_BREAK_LENGTH: '20',
      DEBUG_SORTED: 'on',
      DEBUG_COMPACT: 'false',
    },
  ])('it writes the same bytes with %j', async (env) => {
    const cwd = folder({ cases: serialize(fc.sample(scenario, { seed: 44 + Object.keys(env).length, numRuns: 600 })) })
    const [expected, actual] = await Promise.all(
      ['debug', 'debugprint/compat'].map((library) =>
        node([fixture('differential.cjs'), library, 'cases'], { cwd, env }),
      ),
    )
    expect([expected.code, lines(expected.stderr).length > 300]).toEqual([0, true])
    expect(actual.stderr.split('\n')).toEqual(expected.stderr.split('\n'))
    expect(actual.stdout.split('\n')).toEqual(expected.stdout.split('\n'))
  })

  test('it writes the same bytes on a terminal', async () => {
    const cwd = folder({ 'app.cjs': `require(process.argv[2])('app')('got %O', { list: Array(30).fill('word') })` })
    const [expected, actual] = await Promise.all(
      ['debug', 'debugprint/compat'].map((library) => onTerminal(`$NODE app.cjs ${library}`, { cwd })),
    )
    expect(expected.stdout).toContain('\x1b[')
    expect(actual.stdout).toBe(expected.stdout)
  })

  test('it has the same properties', () => {
    expect(Object.keys(ours).sort()).toEqual(Object.keys(theirs).sort())
    expect(Object.keys(ours('a')).sort()).toEqual(Object.keys(theirs('a')).sort())
  })

  test('its humanize is the same', () => {
    const duration = fc
      .tuple(
        fc.constantFrom('1', '-2.5', '.5', 'x', '1.'),
        fc.constantFrom('', 'ms', ' s', 'm', ' Hours', 'd', 'w', 'yrs', 'q'),
      )
      .map((parts) => parts.join(''))
    const property = fc.property(
      fc.oneof(duration, fc.integer(), fc.integer({ min: -2e5, max: 2e5 })),
      fc.boolean(),
      (value, long) => {
        expect(ours.humanize(value, { long })).toBe(theirs.humanize(value, { long }))
      },
    )
    fc.assert(property, { seed: 44, numRuns: 1000 })
  })
})

describe('code that was written for debug 2', () => {
  const old = (code) =>
    app(
      `import debug from 'debugprint/compat'; const [a, b] = [debug('a.b:c'), debug('b')]; a('off'); b('off'); ${code}`,
    )

  test('may push RegExps onto names and skips, or assign them', async () => {
    const run = await old(`debug.names.push(/^a\\.b:.*?$/, /b/); a('1'); b('2'); debug.skips = [/^b$/]; a('3'); b('off')
      console.log(debug.names.join(' '), debug.enabled('axb:c'), debug.skips.join()); debug.names.length = 0; a('off')`)
    expect([undated(run.stderr), run.stdout]).toEqual(['a.b:c 1\nb 2\na.b:c 3\n', 'app a.b:* *b* true b\n'])
  })

  test('gets a notice for a RegExp that is no pattern, and other loggers go on', async () => {
    const run = await old(`debug.names.push(/^(a|b)$/); b('off'); d('on')`)
    expect(lines(undated(run.stderr))).toEqual([
      expect.stringMatching(/^debugprint: .*\(a\|b\).* is ignored/),
      'app on',
    ])
  })
})

test("the main entry has the members that npm debug's users reach for", async () => {
  const run = await app(`import { debug } from 'debugprint'; debug.enable(debug.load() + ',-b'); debug.names.push(/^c$/)
    debug.debug('c')('1'); debug.default('app')(debug.coerce('2')); d.destroy(); debug.destroy(); console.log(debug.skips.join())`)
  expect([undated(run.stderr), run.stdout]).toEqual(['c 1\napp 2\n', 'b\n'])
})

test('a replaced log gets a notice that its lines are not redacted', async () => {
  const run = await app(
    `import debug from 'debugprint/compat'; debug.log = console.log; debug('app')('a'); debug('app')('b')`,
    {
      env: { DEBUG_REDACT: 'password', DEBUG_TRANSPORT: 'plain' },
    },
  )
  expect(lines(run.stderr)).toEqual([expect.stringMatching(/not redacted: .*replaced its log/)])
})

describe('where npm debug is at fault', () => {
  const compat = (code, options) =>
    app(`import compat from 'debugprint/compat'; const old = compat('app'); ${code}`, options)

  test('data is not expanded as a format', async () => {
    const run = await compat(
      `old('%o', { like: '%sam%' }, 5); old('%o', '100%%'); old(Object.assign(new Error(), { stack: '%d' }), 1)`,
    )
    expect(undated(run.stderr)).toBe("app { like: '%sam%' } 5\napp '100%%'\napp %d 1\n")
  })

  test('control characters are escaped, but for colour, tab and newline', async () => {
    expect(undated((await compat(`old('%s', '\\x1b[1m\\t\\n\\r\\x1b[2J')`)).stderr)).toBe(
      'app \x1b[1m\t\n\\r\\x1B[2J\n',
    )
  })

  test('FORCE_COLOR counts, and DEBUG may come late and quoted', async () => {
    const run = await compat(`process.env.DEBUG = '"app"'; old('a')`, { env: { DEBUG: undefined, FORCE_COLOR: '1' } })
    expect(run.stderr).toMatch(/\x1b\[.*app/)
  })

  test('nothing throws into the program', async () => {
    const run = await compat(`old('%j', 1n); compat.formatters.x = () => { throw new Error('bad') }; old('%x')`)
    expect(lines(undated(run.stderr))).toEqual([
      expect.stringMatching(/^debugprint: a line of app was lost.*BigInt/),
      'app [threw Error: bad]',
    ])
  })

  test('every line survives process.exit into a slow pipe', async () => {
    const cwd = folder({
      'app.cjs': `const d = require('debugprint/compat')('app'); for (let n = 0; n < 20000; n++) d('line %d', n); process.exit()`,
    })
    expect((await shell('$NODE app.cjs 2>&1 | (sleep 0.5; wc -l)', { cwd })).stdout.trim()).toBe('20000')
  })

  test('with a transport its calls are records, without captions or args', async () => {
    const run = await compat(
      `old('fetching', 'url'); old('%c%o', 'css', { a: 1 }); old({ a: 1 }); compat('app:db')('off')`,
      { env: { DEBUG_TRANSPORT: 'ndjson' } },
    )
    expect(records(run.stdout).map(({ msg, caption, value, args }) => ({ msg, caption, value, args }))).toEqual([
      { msg: 'fetching url' },
      { msg: '{ a: 1 }' },
      { value: { a: 1 } },
    ])
  })
})

test("a logger that has been used follows our enable and not npm debug's, whatever other loggers do", async () => {
  const source = `const compat = require('debugprint/compat'), used = compat('lib'), unused = compat('lib')
    used('first use'); require('debug').enable('lib'); used('a'); compat('other'); used('b'); unused('c')
    compat.enable('lib'); used('d')`
  const run = await node(['app.cjs'], { cwd: folder({ 'app.cjs': source }), env: { DEBUG: '', DEBUG_HIDE_DATE: '1' } })
  expect(run.stderr).toBe('lib c\nlib d\n')
})
