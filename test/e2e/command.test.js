import { appendFileSync, readFileSync, renameSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { gzipSync } from 'node:zlib'
import { describe, expect, test } from 'vitest'
import {
  app,
  cli,
  fixture,
  folder,
  lines,
  messages,
  node,
  onTerminal,
  PRELUDE,
  shell,
  start,
  undated,
  until,
} from '../support/child.js'

const START = Date.UTC(2025, 11, 21, 12)
const line = (ms, namespace, fields) =>
  JSON.stringify({
    level: 20,
    time: START + ms,
    pid: 1,
    hostname: 'ci',
    namespace,
    diff: 0,
    ...(typeof fields === 'string' ? { msg: fields } : fields),
  })
const file = (...rows) => rows.map((row) => `${row}\n`).join('')
const command = (args, files, options) => node([cli, ...args], { cwd: folder(files), input: '', ...options })
const shownOf = async (...args) => lines(undated((await command(...args)).stdout))

const LOG = file(
  line(0, 'shop', 'héllo 🙂'),
  line(1000, 'shop:db', { caption: 'rows', value: { total: 90 }, context: { requestId: 'abc' } }),
  line(61_000, 'web', { value: { $js: 'instance', name: 'User', fields: { id: 7 } }, context: { requestId: 'x' } }),
)
const SHOWN = [
  'shop héllo 🙂',
  "shop:db « rows » { total: 90 } { requestId: 'abc' }",
  "web User { id: 7 } { requestId: 'x' }",
]

describe('the text', () => {
  const code = `d({ deep: { list: Array(30).fill('word') }, e: new Error('x') }, 'c'); d('got %o and', { a: 1n }, new Map([[1, 'x'.repeat(70)]]))`

  test('equals live plain output', async () => {
    const live = await app(code, { env: { DEBUG_TRANSPORT: 'plain,ndjson:log' } })
    expect((await node([cli, 'log'], { cwd: live.cwd })).stdout).toBe(live.stderr)
  })

  test('equals live pretty output on a terminal', async () => {
    const cwd = folder({ 'app.mjs': PRELUDE + code })
    const live = await onTerminal('$NODE app.mjs', { cwd, columns: 60, env: { DEBUG_TRANSPORT: 'pretty,ndjson:log' } })
    expect(live.stdout).toContain('\x1b[')
    expect((await onTerminal('$NODE $CLI log', { cwd, columns: 60 })).stdout).toBe(live.stdout)
  })

  test('is folded on a terminal as it is live, and whole in a pipe', async () => {
    const cwd = folder({ 'app.mjs': `${PRELUDE}d(Array.from({ length: 500 }, (_, n) => 'x'.repeat(40) + n))` })
    const env = { DEBUG_TRANSPORT: 'pretty,ndjson:log', DEBUG_LINES: '20' }
    const live = await onTerminal('$NODE app.mjs', { cwd, env })
    expect(lines(live.stdout).length).toBeLessThanOrEqual(20)
    expect((await onTerminal('$NODE $CLI log', { cwd, env })).stdout).toBe(live.stdout)
    expect(lines((await node([cli, '--format', 'pretty', 'log'], { cwd, env })).stdout)).toHaveLength(502)
  })

  test("of the first format's records stays as it is", async () => {
    const run = await node([cli, fixture('format-1.ndjson')])
    expect(run).toMatchObject({ stdout: readFileSync(fixture('format-1.txt'), 'utf8'), stderr: '' })
  })
})

describe('files as they arrive', () => {
  const utf16 = Buffer.from(`\ufeff${LOG.replaceAll('\n', '\r\n')}`, 'utf16le')
  test.each([
    ['as written', LOG],
    ['gzip', gzipSync(LOG)],
    ['a byte-order mark', `\ufeff${LOG}`],
    ['UTF-16', utf16],
    ['UTF-16 without a mark', utf16.subarray(2)],
    ['big-endian UTF-16', Buffer.from(utf16).swap16()],
    ['gzip of UTF-16', gzipSync(utf16)],
    ['CRLF and blank lines', `\n${LOG.replaceAll('\n', '\r\n \r\n')}`],
    ['no last newline', LOG.trimEnd()],
    ['a CI timestamp', LOG.replace(/^(?=.)/gm, '2025-12-21T12:00:00.1234567Z ')],
  ])('%s, from a file and from stdin', async (_, log) => {
    expect(await shownOf(['log'], { log })).toEqual(SHOWN)
    expect(await shownOf([], {}, { input: log })).toEqual(SHOWN)
  })

  test('a prefix that names a service leads each line', async () => {
    const log = LOG.replace(/^(?=.)/gm, '\x1b[36m{web}-1  |\x1b[0m ')
    expect(await shownOf(['log'], { log })).toEqual(SHOWN.map((text) => `{web}-1  | ${text}`))
  })

  const foreign = [
    '  Server ready\t(1)',
    '{"level":30,"time":1,"msg":"pino"}',
    '[1]',
    line(0, 'a', { msg: 7 }),
    line(0, 'a', {}),
    line(1e18, 'a', 'far'),
  ]
  const mixed = `${file(line(0, 'a', 'one'), ...foreign, line(0, 'a', 'two'))}{"level":20,"ti`

  test('other lines and broken records pass through in place', async () => {
    expect(await shownOf(['log'], { log: mixed })).toEqual(['a one', ...foreign, 'a two', '{"level":20,"ti'])
  })

  test('--format ndjson keeps only records, and says so', async () => {
    const run = await command(['--format', 'ndjson', 'log'], { log: mixed })
    expect(run).toMatchObject({
      stdout: file(line(0, 'a', 'one'), line(0, 'a', 'two')),
      stderr: "debugprint: left out 7 lines that are not debugprint's records\n",
    })
  })

  test('a record behind one that was cut off is shown, and so is the stump', async () => {
    expect(await shownOf(['log'], { log: `{"level":20,"ti${line(0, 'a', 'next')}` })).toEqual([
      '{"level":20,"ti',
      'a next',
    ])
  })

  test('so is a line that the program had not finished', async () => {
    expect(await shownOf(['log'], { log: `loading...${line(0, 'a', 'next')}` })).toEqual(['loading...', 'a next'])
  })

  test('malformed and unknown tags show as the objects they are', async () => {
    const log = file(
      line(0, 'a', {
        value: [
          { $js: 'Map', entries: 1 },
          { $js: 'later', a: 1 },
        ],
      }),
    )
    expect(await shownOf(['log'], { log })).toEqual(["a [ { '$js': 'Map', entries: 1 }, { '$js': 'later', a: 1 } ]"])
  })

  test.each([['--format=pretty'], ['--format=plain'], ['--format=ndjson'], ['--summary']])(
    'control characters never come out with %s',
    async (flag) => {
      const bad = '\x1b]0;title\x07\x9b2J\r\x7f'
      const tags = ['function', 'Error', 'binary', 'cut', 'text', 'Date'].map(($js) => ({
        $js,
        name: bad,
        type: bad,
        message: bad,
        hex: bad,
        unit: bad,
        value: bad,
        text: { text: bad, more: bad },
      }))
      const log = file(
        bad,
        line(0, bad, { msg: bad, caller: bad, context: { [bad]: bad } }),
        line(9, 'a', { caption: bad, value: tags }),
      )
      const { stdout } = await command([flag, 'log'], { log })
      expect(stdout).toContain('title')
      expect(stdout).not.toMatch(/[\0-\t\v-\x1f\x7f-\x9f]/)
    },
  )

  test('an endless line is skipped in little memory', async () => {
    const run = await shell(
      `(cat log; head -c 400000000 /dev/zero | tr '\\0' x; echo; cat log) | $NODE --max-old-space-size=100 $CLI`,
      { cwd: folder({ log: LOG }) },
    )
    expect(lines(undated(run.stdout))).toEqual([...SHOWN, ...SHOWN])
    expect(run.stderr).toMatch(/^debugprint: stdin: skipped a line longer than 32 MiB.*\n$/)
  })

  test.each(['[', '{"$js":"Set","items":['])('nesting of 100,000 %s does not overflow the stack', async (open) => {
    const deep = line(0, 'a', { value: 'HERE' }).replace(
      '"HERE"',
      open.repeat(1e5) + (open === '[' ? ']' : ']}').repeat(1e5),
    )
    const run = await command(['--grep', '.', 'log'], { log: file(deep) + LOG })
    expect(lines(undated(run.stdout)).slice(-3)).toEqual(SHOWN)
    expect(run).toMatchObject({ stderr: '', code: 0 })
  })

  test('a legacy code page gets a notice', async () => {
    const run = await command(['log'], { log: Buffer.from(file(line(0, 'a', 'café')), 'latin1') })
    expect([undated(run.stdout), run.stderr]).toEqual([
      'a caf\ufffd\n',
      expect.stringContaining('log: some bytes are not UTF-8'),
    ])
  })

  test('a gzip file that is cut off shows what it has, and says so', async () => {
    const run = await command(['log'], { log: gzipSync(LOG).subarray(0, -8) })
    expect([lines(undated(run.stdout)), run.stderr, run.code]).toEqual([SHOWN, expect.stringContaining('cut off'), 1])
  })
})

describe('selecting', () => {
  test.each([
    [
      ['--filter', 'shop:*'],
      [0, 1],
    ],
    [['--filter', 'shop:*,-shop:db'], [0]],
    [['--filter', '-shop*'], [2]],
    [
      ['--grep', 'total: 9|é'],
      [0, 1],
    ],
    [['--grep', 'hostname'], []],
    [['--grep', 'shop', '--grep', 'abc'], [1]],
    [
      ['--since', `${START + 1000}`],
      [1, 2],
    ],
    [
      ['--since', '2025-12-21T12:00:01Z'],
      [1, 2],
    ],
    [
      ['--until', '2025-12-21T13:00:01+01:00'],
      [0, 1],
    ],
    [['--since', '5m'], []],
    [
      ['--until', '5m'],
      [0, 1, 2],
    ],
    [['--where', 'context.requestId=abc'], [1]],
    [['--where', 'value.id=7', '--where', 'pid=1'], [2]],
  ])('%j', async (args, kept) => {
    expect(await shownOf([...args, 'log'], { log: LOG })).toEqual(kept.map((at) => SHOWN[at]))
  })

  test('-C shows the records around a match, with a mark between groups that NDJSON leaves out', async () => {
    const log = file(...[...'abxcdexf'].map((msg, at) => line(at, 'n', msg)))
    expect((await shownOf(['--grep', 'x', '-C', '1', 'log'], { log })).join()).toBe('n b,n x,n c,--,n e,n x,n f')
    const run = await command(['--where', 'msg=x', '-B1', '--format', 'ndjson', 'log'], { log })
    expect(messages(run.stdout).join('')).toBe('bxex')
  })

  test('a match is marked on a terminal, and its context is not', async () => {
    const cwd = folder({ log: LOG })
    const { stdout } = await onTerminal('$NODE $CLI --where value.total=90 --grep rows -C1 log', { cwd })
    expect([...stdout.matchAll(/\x1b\[7m(.*?)\x1b\[27m/g)].map(([, text]) => text)).toEqual(['rows', 'total: ', '90'])
    expect(lines(stdout)).toHaveLength(3)
  })

  test('from a file without records gets a notice', async () => {
    expect((await command(['--filter', 'a', 'log'], { log: 'plain text' })).stderr).toContain('found no records')
  })

  test('several files are merged by time, with other lines in their place', async () => {
    const rows = (namespace, first) =>
      Array.from({ length: 3000 }, (_, n) => line(first + n * 2, namespace, `${first + n * 2}`))
    const [a, b] = [rows('a', 0), rows('b', 1)]
    a.splice(2, 0, 'after 2')
    const expected = Array.from({ length: 6000 }, (_, n) => `${'ab'[n % 2]} ${n}`)
    expected.splice(3, 0, 'after 2')
    expect(await shownOf(['a', 'b'], { a: file(...a), b: gzipSync(file(...b)) })).toEqual(expected)
  })
})

test('--follow waits for half a line, and goes on across a rename and a truncation', async () => {
  const run = start(process.execPath, [cli, '--follow', 'log'], {
    cwd: folder({ log: file(line(0, 'a', 'one')) + line(1, 'a', 'two').slice(0, 30) }),
  })
  const path = join(run.cwd, 'log')
  const seen = (word) => until(() => run.stdout.includes(word))
  await seen('one')
  appendFileSync(path, file(line(1, 'a', 'two').slice(30)))
  await seen('two')
  renameSync(path, `${path}.1`)
  appendFileSync(`${path}.1`, file(line(2, 'a', 'three')))
  writeFileSync(path, file(line(3, 'a', 'four')))
  await seen('four')
  writeFileSync(path, file(line(4, 'a', 'five, which is longer')))
  await seen('five')
  expect(lines(undated(run.stdout))).toEqual(['a one', 'a two', 'a three', 'a four', 'a five, which is longer'])
})

test.each(['tcp://:0', 'udp://127.0.0.1:0', 'unix://s.sock'])(
  '--listen %s tells its senders apart',
  async (address) => {
    const run = start(process.execPath, [cli, '--listen', address])
    await until(() => run.stderr.includes('\n'))
    const [url] = /(tcp:\/\/127\.0\.0\.1|udp:\/\/127\.0\.0\.1|unix:\/\/\/).*/.exec(run.stderr)
    const senders = await Promise.all(
      [1, 2].map(() => node([fixture('ending.mjs'), 20], { env: { DEBUG_TRANSPORT: `ndjson:${url}` } })),
    )
    await until(() => lines(run.stdout).length === 40)
    for (const { child } of senders)
      expect(lines(run.stdout).filter((text) => text.includes(`:${child.pid}] `))).toHaveLength(20)
  },
)

describe('--summary', () => {
  test('shows namespaces, activity and gaps', async () => {
    const { stdout } = await command(['--summary', 'log'], { log: `${LOG + file(line(61_001, 'web', 'bye'))}other\n` })
    expect(stdout).toMatch(
      /^4 records \(\d+ B\), and 1 other line\n2025-12-21T12:00:00.000Z to 2025-12-21T12:01:01.001Z \(61.0s\)/,
    )
    expect(stdout).toMatch(/^web +2 +\d+ B {2}·{29}█\nshop +1 +106 B {2}█·{29}$/m)
    expect(stdout).toMatch(
      /longest gaps\n {2}60.0s\n.*12:00:01.000Z shop:db « rows ».*\n.*12:01:01.000Z web User.*\n {2}1.0s\n/,
    )
  })

  test("lists a program's spans, and the one that never ended", async () => {
    const code = `for (let n = 0; n < 3; n++) d.span('query', () => n); d.span('wait', () => new Promise(() => {}))`
    const { cwd } = await app(code, { env: { DEBUG_TRANSPORT: 'ndjson:log' } })
    const { stdout } = await node([cli, '--summary', 'log'], { cwd })
    expect(stdout).toMatch(/^span +count +median +p99 +total +unended\nquery +3( +[\d.]+m?s){3}\nwait +0 +- +- +- +1$/m)
    expect(undated(stdout)).toContain('spans that never ended\n    app ▸ wait\n')
  })

  test('shows progress on a terminal only', async () => {
    const slowly = '(sleep 1; cat log; sleep 0.3; cat log) | $NODE $CLI --summary'
    const cwd = folder({ log: LOG })
    expect((await onTerminal(slowly, { cwd })).stdout).toMatch(/reading: \d+ B.*\r\x1b\[K6 records/)
    expect((await shell(slowly, { cwd })).stderr).toBe('')
  })
})

describe('as a Unix tool', () => {
  test('it has help and a version', async () => {
    expect((await command(['--help'])).stdout).toMatch(/^Usage: debugprint[\s\S]*Examples:/)
    expect((await command(['--version'])).stdout).toBe(`${JSON.parse(readFileSync('package.json', 'utf8')).version}\n`)
    expect((await onTerminal('$NODE $CLI')).stdout).toMatch(/^Usage: /)
  })

  test.each([
    [['--colour'], /--colour/],
    [['--format'], /--format.*missing/],
    [['--format', 'xml'], /--format: "xml" is not/],
    [['--since', 'noon'], /--since: "noon" is neither/],
    [['--grep', '('], /--grep: Invalid regular expression/],
    [['--where', 'a~b'], /--where: cannot understand "a~b"/],
    [['--listen', '5170'], /--listen: 5170 is not tcp/],
    [['--format', 'html', '--follow'], /--format html needs an end/],
    [['--grep', 'a', '-A', 'x'], /-A: "x" is not a number/],
    [['-C', '2'], /need --grep or --where/],
    [['--summary', '--follow'], /--summary needs an end/],
  ])('%j gives exit code 2 and the cause', async (args, cause) => {
    expect(await command(args)).toMatchObject({ code: 2, stdout: '', stderr: expect.stringMatching(cause) })
  })

  test.each([['missing'], ['.'], ['--follow', 'missing']])(
    'an unreadable file gives exit code 1: %s',
    async (...args) => {
      expect(await command(args)).toMatchObject({
        code: 1,
        stderr: expect.stringMatching(/^debugprint: cannot read (missing|\.): E.*\n$/),
      })
    },
  )

  test('it is quiet under head', async () => {
    expect(await shell('$NODE $CLI log | head -1', { cwd: folder({ log: LOG.repeat(20_000) }) })).toMatchObject({
      code: 0,
      stderr: '',
    })
  })
})
