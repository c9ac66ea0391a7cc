// Questions to logs that real programs have written.
import { readdirSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import {
  app,
  cli,
  fixture,
  folder,
  lines,
  messages,
  node,
  numbered,
  onTerminal,
  PRELUDE,
  shell,
  start,
  undated,
  until,
} from '../support/child.js'

const logs = {}
/** The service's stderr with these variables. It runs once for each. */
async function serviceLog(env) {
  logs[JSON.stringify(env)] ??= (
    await node([fixture('mixed-shop.mjs')], { env: { DEBUG: 'shop:*,router', ...env } })
  ).stderr
  return logs[JSON.stringify(env)]
}
const NDJSON = { DEBUG_TRANSPORT: 'ndjson:stderr' }

const ask = (log, args, env) => node([cli, ...args.split(' '), 'log'], { cwd: folder({ log }), env })
/** The message of each JSON line, and the namespace and next word of each text record. */
const gist = ({ stdout }) =>
  lines(undated(stdout).replace(/^\d{4}-\S+ /gm, ''))
    .filter((text) => text[0] !== ' ')
    .map((text) => (text[0] === '{' ? JSON.parse(text).msg : text.split(' ', 2).join(' ')))

describe.each([
  ['NDJSON', NDJSON],
  ['the plain format', {}],
  ['single lines with local times', { DEBUG_ONE_LINE: '1', DEBUG_TIME: 'local,diff', TZ: 'Asia/Tokyo' }],
])('a log of %s, pino, bunyan and npm debug', (_, env) => {
  test('gives one request from all of them', async () => {
    const run = await ask(await serviceLog(env), '--where context.requestId=b --records-only')
    expect(gist(run)).toEqual([
      'shop:http ▸',
      'incoming',
      'shop:db ▸',
      'shop:db «',
      'shop:db ◂',
      'charged',
      'shop:http ◂',
    ])
  })

  test('gives namespaces, errors and slow spans', async () => {
    const log = await serviceLog(env)
    expect(gist(await ask(log, '--filter router,billing --records-only')).sort()).toEqual([
      ...Array(3).fill('charged'),
      ...Array(3).fill('router dispatching'),
    ])
    expect(gist(await ask(log, '--errors'))).toEqual(['shop:db ◂', 'failed', 'RangeError: the'])
    const { stdout } = await ask(log, '--where duration>300 --where requestId=B -i --records-only')
    expect(gist({ stdout })).toEqual(['shop:db ◂', 'shop:http ◂'])
  })
})

test("plain shows other loggers' lines as they are, and NDJSON leaves them out", async () => {
  const log = await serviceLog({})
  expect(lines((await ask(log, '--format plain')).stdout)).toEqual(lines(log))
  const run = await ask(await serviceLog(NDJSON), '--format ndjson')
  expect(lines(run.stdout).map((text) => JSON.parse(text).namespace.split(':')[0])).toEqual(Array(15).fill('shop'))
  expect(run.stderr).toMatch(/left out \d+ lines/)
})

test('a terminal shows a JSON line as a record, under the tag of its request', async () => {
  const cwd = folder({ log: await serviceLog(NDJSON) })
  const line = '$NODE $CLI --where requestId=b --records-only --hide value log'
  const { stdout } = await onTerminal(line, { cwd, columns: 120, env: { NO_COLOR: '1' } })
  expect(stdout).toMatch(/^ {2}\[b] .*billing WARN charged { cents: 5 }/m)
  const full = await onTerminal(line, { cwd, columns: 120, env: { NO_COLOR: '1', DEBUG_CONTEXT: 'full' } })
  expect(full.stdout).toMatch(/^ {2}billing WARN charged { requestId: 'b', cents: 5 }/m)
})

test('--tree shows a request with its spans, and --summary the slowest', async () => {
  const log = await serviceLog(NDJSON)
  const { stdout } = await ask(log, '--tree --where requestId=b --records-only --hide value.rows --hide context')
  expect(lines(undated(stdout).replace(/ *\+\d+ms | [\d.]+m?s$/gm, ''))).toEqual([
    'shop:http ▸ GET',
    '├─ (unnamed) INFO incoming',
    '├─ shop:db ▸ query',
    '│  └─ shop:db « rows » {}',
    '└─ billing WARN charged',
  ])
  expect((await ask(log, '--summary')).stdout).toMatch(
    /\nslowest spans\n(.*\n)* +[\d.]+m?s {2}\S+Z shop:db query { requestId: 'b' }\n/,
  )
})

test("pino's file and ours are merged by time", async () => {
  const code = `import pino from 'pino'; const log = pino(pino.destination({ dest: 'pino.log', sync: true }))
    for (const n of [0, 1, 2, 3]) { n % 2 ? log.info(\`\${n}\`) : d(\`\${n}\`); await new Promise((go) => setTimeout(go, 5)) }`
  const { cwd } = await app(code, { env: { DEBUG_TRANSPORT: 'ndjson:ours.log' } })
  expect(gist(await node([cli, 'pino.log', 'ours.log'], { cwd }))).toEqual(['app 0', '1', 'app 2', '3'])
})

test("Express 4's debug output is selected by namespace and time", async () => {
  const { stderr } = await app(`import express from 'express4'; express().get('/', () => {})`, {
    env: { DEBUG: 'express:*' },
  })
  const routes = lines(stderr).filter((text) => text.includes(' express:router:route '))
  expect(routes.length).toBeGreaterThan(0)
  expect(lines((await ask(stderr, '--filter express:router:route --since 1h')).stdout)).toEqual(routes)
  expect(await ask(stderr, '--until 1h')).toMatchObject({ stdout: '', stderr: '' })
})

test("records come whole through node --test's TAP", async () => {
  const texts = ['a\nb', 'C:\\new #1 "x"']
  const cwd = folder({ 'a.test.mjs': `${PRELUDE}for (const text of ${JSON.stringify(texts)}) d(text)` })
  const run = await shell('$NODE --test --test-reporter=tap a.test.mjs | $NODE $CLI --format ndjson', {
    cwd,
    env: { DEBUG_TRANSPORT: 'ndjson' },
  })
  expect(messages(run.stdout)).toEqual(texts)
})

test('a CI log is selected by the time before each line', async () => {
  const log = ['Run npm test', '', '  ok'].map((text, at) => `2025-12-21T12:00:0${at}.1234567Z ${text}\n`)
  expect(await ask(log.join(''), '--since 2099-01-01')).toMatchObject({ stdout: '', stderr: '' })
  expect((await ask(log.join(''), '--since 2025-12-21T12:00:02Z')).stdout).toBe(log[2])
})

test('a time without a zone gets a notice that says how it was taken', async () => {
  const log = '2025-12-21T12:00:00.000Z app hi\n'
  const run = await ask(log, '--since 2025-12-21T12:00:00.000', { TZ: 'Asia/Tokyo' })
  expect(run.stderr).toMatch(/local time \(Asia\/Tokyo\), which is 2025-12-21T03:00:00.000Z; add Z/)
  expect((await ask(log, '--since 2025-12-21', { TZ: 'Asia/Tokyo' })).stderr).toContain('midnight in UTC')
  expect(await ask(log, '--since 2025-12-21T12:00:00Z', { TZ: 'Asia/Tokyo' })).toMatchObject({
    stdout: log,
    stderr: '',
  })
})

test('the display variables give the text that the program writes with them', async () => {
  const env = { DEBUG_ONE_LINE: '1', DEBUG_TIME: 'local', TZ: 'Asia/Tokyo' }
  const code = `const cart = { a: 1, b: 1 }, changed = d.watch(cart); d(new Error('no')); cart.a = cart.b = 2; changed('paid')`
  const live = await app(code, { env: { ...env, DEBUG_TRANSPORT: 'plain,ndjson:log' } })
  expect(lines(live.stderr)).toEqual([expect.stringContaining('+09:00 app Error'), expect.stringContaining('a: 1 → 2')])
  expect((await node([cli, 'log'], { cwd: live.cwd, env })).stdout).toBe(live.stderr)
})

test('a record of changes is drawn from its changes', async () => {
  const head = { level: 20, time: 0, pid: 1, hostname: 'ci', namespace: 'app', diff: 0 }
  const log = JSON.stringify({ ...head, msg: 'for older readers', changes: [{ path: 'cents', from: 1004, to: 904 }] })
  expect(undated((await ask(log, '--where changes[*].path=cents --grep 904')).stdout)).toBe('app cents: 1004 → 904\n')
})

test('--tail --follow goes on through the rolls of a set that is named by a glob', async () => {
  const env = { DEBUG_TRANSPORT: 'rolling:logs/debug.log?size=4k&keep=1000' }
  const write = (from, to) => `for (let n = ${from}; n < ${to}; n++) d('line ' + n)`
  const cwd = folder({ 'first.mjs': PRELUDE + write(0, 600), 'second.mjs': PRELUDE + write(600, 2000) })
  await node(['first.mjs'], { cwd, env })
  const names = readdirSync(join(cwd, 'logs')).sort()
  expect(names).toContain('debug.10.log')
  const run = start(
    process.execPath,
    [cli, '--tail', '590', '-f', '--format', 'ndjson', ...names.map((name) => `logs/${name}`)],
    { cwd },
  )
  await until(() => run.stdout.includes('line 599'))
  await node(['second.mjs'], { cwd, env })
  await until(() => run.stdout.includes('line 1999"}\n'))
  expect([messages(run.stdout), run.stderr]).toEqual([numbered(2000).slice(10), ''])
})

test('files of a set that were not named are not read', async () => {
  const cwd = folder({ 'a.log': 'new\n', 'a.1.log': 'old\n', 'a.2.log': 'older\n' })
  expect((await node([cli, 'a.log', 'a.1.log'], { cwd })).stdout).toBe('old\nnew\n')
  expect((await node([cli, 'a.log', 'a.2.log'], { cwd })).stdout).toBe('older\nnew\n')
})

test('--follow can start while a set is rolling', async () => {
  const code = `let n = 0, more = true; process.stdin.on('end', () => { more = false }).resume()
    while (more && n < 10_000) { d('line ' + n++); if (n % 20 === 0) await new Promise((go) => setTimeout(go, 5)) }
    d('end')`
  const env = { DEBUG_TRANSPORT: 'rolling:debug.log?size=8k&keep=1000' }
  const writer = start(process.execPath, ['app.mjs'], { cwd: folder({ 'app.mjs': PRELUDE + code }), env })
  const { cwd } = writer
  await until(() => readdirSync(cwd).includes('debug.3.log'))
  const run = start('bash', ['-c', `exec "$0" "$1" -f --format ndjson debug*.log`, process.execPath, cli], { cwd })
  await until(() => run.stdout !== '')
  writer.child.stdin.end()
  await until(() => run.stdout.includes('"end"}\n'))
  // A roll between the shell's glob and the command's start takes the oldest file out of the names.
  const shown = messages(run.stdout).slice(0, -1)
  const first = Number(shown[0].split(' ')[1])
  expect(shown).toEqual(numbered(first + shown.length).slice(first))
})

test('--tail --follow on a pipe shows the last of what is there, and then goes on', async () => {
  const run = start(process.execPath, [cli, '--tail', '1', '-f'])
  run.child.stdin.write('one\ntwo\n')
  await until(() => run.stdout !== '')
  run.child.stdin.end('three\nfour\n')
  expect((await run.ended).stdout).toBe('two\nthree\nfour\n')
})

test('a live pipe does not keep its last text record waiting', async () => {
  const run = start(process.execPath, [cli, '--filter', 'app'])
  run.child.stdin.write('2025-12-21T12:00:00.000Z app hi\n')
  await until(() => run.stdout !== '')
  expect(undated(run.stdout)).toBe('app hi\n')
})

test.each([
  ['--tree --summary', /--tree is drawn as text/],
  ['--tail x', /--tail: "x" is not a number/],
  ['--hide time', /DEBUG_TIME=none/],
  ['--where duration>slow', /"slow" is none/],
  ['-i', /-i needs/],
])('%s is refused', async (args, cause) => {
  expect(await ask('', args)).toMatchObject({ code: 2, stdout: '', stderr: expect.stringMatching(cause) })
})

describe('a slip in a flag', () => {
  test('a filter that matches nothing names a namespace of the log', async () => {
    const log = await serviceLog(NDJSON)
    expect((await ask(log, '--filter shop')).stderr).toMatch(
      /nothing matches --filter, .* such as (shop:\w+|router)\n$/,
    )
    expect((await ask(log, '--filter shop:* --grep absent')).stderr).toBe('')
  })

  test('a value may start with a dash where it cannot be an option', async () => {
    expect((await ask('a -> b\nc\n', '--grep ->')).stdout).toBe('a -> b\n')
    expect((await ask('a\n', '--tail -5')).stderr).toContain('--tail: "-5" is not a number of records')
  })
})
