// The promise to users: what was written against a release keeps working. Each release is the oracle for its own surface.
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { fixture, folder, home, lines, messages, node, numbered, records, shell } from '../support/child.js'
import { RELEASES } from '../support/install.js'

const ENTRIES = ['', '/compat', '/register', '/transport', '/testing'].concat(
  ['pretty', 'plain', 'ndjson'].map((format) => `/transports/${format}`),
)

/** A value that differs from the default, for each released option. */
const GLOBAL_OPTIONS = {
  filter: 'other',
  transports: ['plain'],
  fd: 'stdout',
  useColors: true,
  colors: ['red', 200],
  background: 'blue',
  colorWholeLine: true,
  time: { tty: 'none', plain: 'diff' },
  hideDate: true,
  showHidden: true,
  depth: 1,
  instanceDepth: 1,
  maxBytes: 4096,
  maxBinary: 1,
  sync: true,
  overflow: 'drop',
  caller: true,
  redact: ['password'],
}
const LOGGER_OPTIONS = {
  fd: 'stdout',
  color: 'red',
  background: 4,
  colorWholeLine: true,
  time: 'diff',
  enable: true,
  tty: false,
  plain: true,
  prefix: 'renamed',
}
const VARIABLES = {
  DEBUG: ['filter', 'a:*,-a:b'],
  DEBUG_TRANSPORT: ['transports', 'pretty, ndjson:stderr'],
  DEBUG_FD: ['fd', 'STDOUT'],
  DEBUG_COLORS: ['useColors', 'yes'],
  DEBUG_TIME: ['time', 'utc'],
  DEBUG_HIDE_DATE: ['hideDate', '1'],
  DEBUG_SHOW_HIDDEN: ['showHidden', 'enabled'],
  DEBUG_DEPTH: ['depth', '3'],
  DEBUG_INSTANCE_DEPTH: ['instanceDepth', '2'],
  DEBUG_MAX_BYTES: ['maxBytes', '64k'],
  DEBUG_MAX_BINARY: ['maxBinary', '4k'],
  DEBUG_SYNC: ['sync', 'on'],
  DEBUG_OVERFLOW: ['overflow', 'wait'],
  DEBUG_CALLER: ['caller', 'true'],
  DEBUG_REDACT: ['redact', 'password *token*'],
}
const FLAGS = [
  '',
  '--format pretty',
  '--format plain',
  '--format ndjson',
  `--filter 'shop:*,-shop:db'`,
  '--grep Ada',
  '--where value.total=90',
  '--since 2025-01-01T00:00:00Z',
  '--until 2026-01-01T00:00:00Z',
  '--summary',
]
const FLAGS_WITHOUT_A_FIXED_RESULT = ['--follow', '-f', '--listen', '--help', '-h', '--version', '-v']

/** What a release added to the lists above. Each later release has it too. */
const ADDED = {
  d2c698e: {
    options: { lines: 7, history: 'kept:*', historySize: 8192, attach: false },
    variables: {
      DEBUG_LINES: ['lines', '20'],
      DEBUG_HISTORY: ['history', 'kept:*'],
      DEBUG_HISTORY_SIZE: ['historySize', '64k'],
      DEBUG_ATTACH: ['attach', 'off'],
    },
    flags: ['--grep Ada -A 1', '--grep Ada -B 1', '--grep Ada -C 1'],
    records: 8,
  },
}
/** Oldest first. */
const ORDER = ['57ef377', 'd2c698e']

function surfaceOf(commit) {
  const added = ORDER.slice(0, ORDER.indexOf(commit) + 1).flatMap((release) => ADDED[release] ?? [])
  return {
    options: Object.assign({}, GLOBAL_OPTIONS, ...added.map(({ options }) => options)),
    variables: Object.assign({}, VARIABLES, ...added.map(({ variables }) => variables)),
    flags: [...FLAGS, ...added.flatMap(({ flags }) => flags)],
    records: added.reduce((sum, { records }) => sum + records, 33),
  }
}

test('every release has its place in the order', () => {
  expect(RELEASES.toSorted()).toEqual(ORDER.toSorted())
})

const LIST_MEMBERS = `const members = (object) => { const names = []
  for (let at = object; at && at !== Function.prototype && at !== Object.prototype; at = Object.getPrototypeOf(at)) names.push(...Object.getOwnPropertyNames(at))
  return names.filter((name) => !['arguments', 'caller', 'prototype'].includes(name)).map((name) => name + ': ' + typeof object[name]) };`

async function evaluate(code, env) {
  const head = `import { createRequire } from 'node:module'; const require = createRequire(import.meta.url); ${LIST_MEMBERS}`
  const run = await node(['app.mjs'], { cwd: folder({ 'app.mjs': head + code }), env })
  expect(run).toMatchObject({ stderr: '', code: 0 })
  return JSON.parse(run.stdout)
}

/** Expects every member of `released` in `current`. A tag, and the record itself, may gain members; user data may not. */
function expectKept(current, released, path, mayGain) {
  if (typeof released !== 'object' || released === null) return expect(current, path).toBe(released)
  expect(Array.isArray(current), path).toBe(Array.isArray(released))
  if (!mayGain && !released.$js) expect(Object.keys(current), path).toEqual(Object.keys(released))
  for (const key of Object.keys(released)) expectKept(current[key], released[key], `${path}.${key}`)
}

describe('generated calls give the bytes that d2c698e gave', () => {
  // The rule for machinery has changed, and with it the order in which a graph or a value that is cut opens.
  const NO_MACHINERY = { DEBUG_INSTANCE_DEPTH: '5' }

  test.each([
    {},
    { ...NO_MACHINERY, DEBUG_MAX_BYTES: '4k' },
    { DEBUG_DEPTH: '2', DEBUG_INSTANCE_DEPTH: '1' },
    { ...NO_MACHINERY, DEBUG_REDACT: 'password,*token*', DEBUG_COLORS: '1' },
    { ...NO_MACHINERY, DEBUG_REDACT: 'password', DEBUG_MAX_BYTES: '6k', DEBUG_SHOW_HIDDEN: '1' },
  ])('with %o', async (variables) => {
    const env = { DEBUG: 'app', DEBUG_TRANSPORT: 'ndjson:json,plain:text', ...variables }
    const [now, then] = await Promise.all(
      ['debugprint', 'debugprint-d2c698e'].map((name) => node([fixture('generated-calls.cjs'), name, '1500'], { env })),
    )
    expect(records(then.read('json'))).toHaveLength(1500)
    for (const file of ['json', 'text']) {
      const [ours, theirs] = [now, then].map((run) => lines(run.read(file)))
      const first = theirs.findIndex((line, at) => line !== ours[at])
      expect([ours[first], ours.length]).toEqual([theirs[first], theirs.length])
    }
  })
})

describe.each(RELEASES)('release %s', (commit) => {
  const released = `debugprint-${commit}`
  const surface = surfaceOf(commit)
  const both = (run) => Promise.all([run('debugprint'), run(released)])

  test.each(ENTRIES.flatMap((entry) => ['await import', 'require'].map((load) => [entry, load])))(
    'debugprint%s keeps its exports, with %s',
    async (entry, load) => {
      const [now, then] = await both((name) =>
        evaluate(`const entry = ${load}('${name}${entry}')
          console.log(JSON.stringify([typeof entry, ...members(entry), ...members(entry.default).map((name) => 'default.' + name)]))`),
      )
      expect(now).toEqual(expect.arrayContaining(then))
    },
  )

  test.each(['', '/compat'])('a logger of debugprint%s keeps its members', async (entry) => {
    const [now, then] = await both((name) =>
      evaluate(`console.log(JSON.stringify(members(require('${name}${entry}')('app'))))`),
    )
    expect(then).toContain('extend: function')
    expect(now).toEqual(expect.arrayContaining(then))
  })

  test('every option is taken, and reads back as it did', async () => {
    const [now, then] = await both((name) =>
      evaluate(`const createDebug = require('${name}'), options = ${JSON.stringify(surface.options)}
        createDebug.configure(options)
        const d = createDebug('app'); d.update(${JSON.stringify(LOGGER_OPTIONS)})
        console.log(JSON.stringify([d.namespace, d.color, d.enabled, Object.keys(options).map((name) => createDebug[name])]))`),
    )
    expect(now).toEqual(then)
    expect(now).toEqual(['renamed', 'red', true, Object.values(surface.options)])
  })

  test('every variable sets its option', async () => {
    const env = Object.fromEntries(Object.entries(surface.variables).map(([name, [, text]]) => [name, text]))
    const options = JSON.stringify(Object.values(surface.variables).map(([option]) => option))
    const [now, then] = await both((name) =>
      evaluate(`console.log(JSON.stringify(${options}.map((option) => require('${name}')[option])))`, env),
    )
    expect(then).not.toContain(null)
    expect(now).toEqual(then)
  })

  const command = (name, flags) => {
    const { bin } = JSON.parse(readFileSync(join(home, 'node_modules', name, 'package.json'), 'utf8'))
    return shell(`$NODE ${join(home, 'node_modules', name, bin.debugprint)} ${flags}`)
  }

  test.each(surface.flags)('the command shows what it did, with the flags "%s"', async (flags) => {
    const [now, then] = await both((name) => command(name, `${flags} $FIXTURES/format-1.ndjson`))
    expect(then.stdout).not.toBe('')
    expect([now.stdout, now.code]).toEqual([then.stdout, 0])
  })

  test('the command keeps its other flags', async () => {
    const { stdout } = await command('debugprint', '--help')
    expect(stdout.match(/--?\w+/g)).toEqual(expect.arrayContaining(FLAGS_WITHOUT_A_FIXED_RESULT))
  })

  test('calls give the same records, which only gain fields', async () => {
    const runs = await both((name) =>
      node([fixture('released-calls.cjs'), name, commit], { env: { DEBUG: 'app*', DEBUG_TRANSPORT: 'ndjson' } }),
    )
    const [now, then] = runs.map((run) => records(run.stdout).map(({ time, pid, diff, ...rest }) => rest))
    expect(then).toHaveLength(surface.records)
    expect(now).toHaveLength(then.length)
    for (const [at, record] of then.entries()) expectKept(now[at], record, record.caption ?? record.msg, true)
  })

  describe.each([
    [released, 'debugprint'],
    ['debugprint', released],
  ])('with %s loaded before %s in one process', (first, second) => {
    const run = (code, env) =>
      node(['app.cjs'], {
        cwd: folder({
          'app.cjs': `const copies = [require('${first}'), require('${second}')]; const [one, two] = copies\n${code}`,
        }),
        env,
      })

    test('they share one filter, the options, the context and captures', async () => {
      const { stdout, stderr } = await run(
        `const [a, b] = [one('a'), two('b')]
        a('off'); b('off'); one.enable('b'); a('off'); b('1'); two.addFilter('a'); a('2')
        one.configure({ redact: ['key'] }); two.withContext({ key: 1 }, () => a('3')); one.withContext({ id: 1 }, () => b('4'))
        Promise.all(['${first}', '${second}'].map((name, at) => require(name + '/testing').capture(at ? 'a' : 'b', () => at ? a('taken') : b('taken'))))
          .then((taken) => { console.error(taken.flat().length); two.disable(); a('off'); b('off') })`,
        { DEBUG: '', DEBUG_TRANSPORT: 'ndjson' },
      )
      expect(records(stdout).map(({ msg, context }) => [msg, context])).toEqual([
        ['1', undefined],
        ['2', undefined],
        ['3', { key: { $js: 'redacted' } }],
        ['4', { id: 1 }],
      ])
      expect(stderr).toBe('2\n')
    })

    test.each([
      ['stdout', 'ndjson'],
      ['a file', 'ndjson:out'],
      ['a module', './to-file.cjs'],
    ])('a flood to %s stays in order, through process.exit', async (where, transport) => {
      const result = await run(
        `require('fs').writeFileSync('to-file.cjs', "module.exports = () => require('fs').createWriteStream('out')")
        const loggers = copies.map((createDebug) => createDebug('app'))
        for (let n = 0; n < 30000; n++) loggers[n % 2]('line %d', n)
        process.exit(3)`,
        { DEBUG_TRANSPORT: transport },
      )
      expect(messages(where === 'stdout' ? result.stdout : result.read('out'))).toEqual(numbered(30_000))
      expect([lines(result.stderr), result.code]).toEqual([[], 3])
    })
  })
})
