// Logs as they reach the command: from live pipes, at great size, and in packed forms.
import { appendFileSync } from 'node:fs'
import { join } from 'node:path'
import { gzipSync } from 'node:zlib'
import { describe, expect, test } from 'vitest'
import { app, cli, folder, lines, node, PRELUDE, shell, start, undated, until } from '../support/child.js'

const line = (msg) =>
  JSON.stringify({ level: 20, time: Date.UTC(2025, 11, 21), pid: 1, hostname: 'ci', namespace: 'app', diff: 0, msg })
const runtimeLine = (tag, part) => `2025-12-21T12:00:00.123456789Z stdout ${tag} ${part}`

test("a program's log reads the same after each jq command", async () => {
  const code = `d('héllo "%s"', '🙂'); d({ tags: new Set([1.5]), at: new Date(0) }, 'cart'); d('got %o', [{ a: null }])`
  const { cwd, stderr } = await app(code, { env: { DEBUG_TRANSPORT: 'plain,ndjson:log' } })
  const filters = [
    '.',
    '-s .',
    '-sc .',
    '-C .',
    '-ac .',
    '-R .',
    `-c '.time /= 1000 | .pid |= tostring'`,
    `-s '{ hits: map({ _source: . }) }'`,
    `-r '[.time, tojson] | @csv'`,
  ]
  for (const filter of filters) {
    expect(await shell(`jq ${filter} log | $NODE $CLI`, { cwd }), filter).toMatchObject({ stdout: stderr, stderr: '' })
  }
})

describe('Ctrl-C', () => {
  const service = `${PRELUDE}const timer = setInterval(() => {}, 1000)
    process.on('SIGINT', () => setTimeout(() => { d('closing'); clearInterval(timer) }, 300))
    d('up')`

  test('lets the program log while it shuts down', async () => {
    const pipeline = `trap : INT; "${process.execPath}" app.mjs | "${process.execPath}" "${cli}"; echo "ended with $?"`
    const run = start('script', ['-qefc', pipeline, '/dev/null'], {
      cwd: folder({ 'app.mjs': service }),
      env: { SHELL: '/bin/bash', DEBUG_TRANSPORT: 'ndjson:stdout' },
    })
    await until(() => run.stdout.includes('up'))
    // The terminal turns this byte into a signal for the whole pipeline.
    run.child.stdin.write('\x03')
    expect((await run.ended).stdout).toMatch(/up.*closing.*ended with 0/s)
  })

  test('a second time ends the command at once', async () => {
    const run = start(process.execPath, [cli])
    run.child.stdin.write('up\n')
    await until(() => run.stdout === 'up\n')
    run.child.kill('SIGINT')
    await until(() => run.stderr.includes('Ctrl-C again'))
    run.child.kill('SIGINT')
    expect((await run.ended).signal).toBe('SIGINT')
  })

  test('ends --follow the first time', async () => {
    const run = start(process.execPath, [cli, '--follow', 'log'], { cwd: folder({ log: 'up\n' }) })
    await until(() => run.stdout === 'up\n')
    run.child.kill('SIGINT')
    expect((await run.ended).signal).toBe('SIGINT')
  })
})

test.each(['a pipe', '--follow'])('%s shows other lines while a record waits for its rest', async (kind) => {
  const run = start(process.execPath, [cli, ...(kind === '--follow' ? [kind, 'log'] : [])], {
    cwd: folder({ log: '' }),
  })
  const send = (text) =>
    kind === '--follow' ? appendFileSync(join(run.cwd, 'log'), text) : run.child.stdin.write(text)
  send(`${runtimeLine('P', line('one').slice(0, 40))}\nready\n[\n`)
  await until(() => run.stdout === 'ready\n[\n')
  send(`${runtimeLine('F', line('one').slice(40))}\n`)
  await until(() => run.stdout.includes('one'))
  expect(lines(undated(run.stdout))).toEqual(['ready', '[', 'app one'])
})

describe('in a small heap', () => {
  const SMALL = '$NODE --max-old-space-size=64 $CLI'
  const TEXT = line('x'.repeat(2000))

  test.each([
    ['an array on one line', `printf [; yes "$TEXT," | head -n 50000 | tr -d '\\n'; echo "$TEXT]"`],
    [
      'an array within an export',
      `printf '{\\n"events": [\\n'; yes "{\\"entry\\":"$'\\n'"$TEXT}," | head -n 100000; echo "$TEXT]}"`,
    ],
  ])('%s is read to its end', async (_, write) => {
    const run = await shell(`(${write}) | ${SMALL} --summary`, { env: { TEXT } })
    expect(run).toMatchObject({ stdout: expect.stringMatching(/^50,001 records \([\d.]+ MB\)\n/), stderr: '', code: 0 })
  })

  test.each([
    ['runtime lines', runtimeLine('P', 'x'.repeat(16_384)), runtimeLine('F', 'x')],
    ['envelopes', JSON.stringify({ log: 'x'.repeat(16_384), stream: 'stdout' }), '{"log":"x\\n","stream":"stdout"}'],
  ])('an endless run of partial %s is skipped', async (_, PART, LAST) => {
    const write = `echo "$LAST"; yes "$PART" | head -n 10000; echo "$LAST"; echo "$AFTER"`
    const run = await shell(`(${write}) | ${SMALL}`, { env: { PART, LAST, AFTER: line('after') } })
    expect(undated(run.stdout)).toBe('x\napp after\n')
    expect(run.stderr).toMatch(/^debugprint: stdin: skipped a line longer than 32 MiB.*\n$/)
  })

  test('the zeros that a rotator left are skipped', async () => {
    const run = await shell(`truncate -s 100M log; echo "$AFTER" >>log; ${SMALL} log`, {
      env: { AFTER: line('after') },
    })
    expect([undated(run.stdout), run.stderr]).toEqual(['app after\n', ''])
  })
})

test('a file that was gzipped twice is read', async () => {
  const run = await node([cli, 'log'], { cwd: folder({ log: gzipSync(gzipSync(line('one'))) }) })
  expect(undated(run.stdout)).toBe('app one\n')
})

test.each([
  ['PK\x03\x04\x14\0', 'unzip -p'],
  ['\x28\xb5\x2f\xfd\0', 'zstd -dc'],
  ['BZh91AY&SY', 'bzip2 -dc'],
  ['\xff\xfe\0\0{\0\0\0', 'iconv -f UTF-32'],
])('a file that starts with %j is refused, with the command that opens it', async (bytes, advice) => {
  const run = await node([cli, 'log'], { cwd: folder({ log: Buffer.from(bytes, 'latin1') }) })
  expect(run).toMatchObject({ stdout: '', stderr: expect.stringContaining(advice), code: 1 })
})
