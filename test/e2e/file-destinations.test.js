import { readdirSync, utimesSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import {
  app,
  fixture,
  folder,
  lines,
  messages,
  node,
  numbered,
  PRELUDE,
  records,
  shell,
  undated,
} from '../support/child.js'

const to = (transport) => ({ env: { DEBUG_TRANSPORT: transport } })

describe('a file', () => {
  test.each(['logs/deep/debug.log', 'my logs/a b.log', 'C:\\logs\\debug.log'])(
    'is made with its folder: %s',
    async (path) => {
      expect(messages((await app(`d('a')`, to(`ndjson:${path}`))).read(path))).toEqual(['a'])
    },
  )

  test('is appended to, below a line that a crash cut off', async () => {
    const cwd = folder({ out: 'old\n{"level":2' })
    utimesSync(join(cwd, 'out'), 1, 1)
    const run = await node([fixture('ending.mjs'), 1], { cwd, ...to('plain:out') })
    expect(undated(run.read('out'))).toBe('old\n{"level":2\napp line 0\n')
  })

  test('stays where it was when the working directory changes', async () => {
    const run = await app(`d('a'); process.chdir('..'); configure({ depth: 3 }); d('b')`, to('ndjson:out'))
    expect(messages(run.read('out'))).toEqual(['a', 'b'])
  })

  test.each([5, 20_000])('is followed through a rename, with %i records on each side', async (count) => {
    const run = await app(
      `import { renameSync } from 'node:fs'
       for (let n = 0; n < ${count * 2}; n++) { if (n === ${count}) renameSync('out', 'old'); d('line %d', n) }`,
      to('ndjson:out'),
    )
    expect(messages(run.read('old') + run.read('out'))).toEqual(numbered(count * 2))
    expect(messages(run.read('out'))).toContain(`line ${count}`)
  })

  test('is followed through a truncation and a removal', async () => {
    const run = await app(
      `import fs from 'node:fs'
       d('a'); fs.truncateSync('logs/out'); d('b'); fs.copyFileSync('logs/out', 'copy')
       fs.rmSync('logs', { recursive: true }); d('c')`,
      to('ndjson:logs/out'),
    )
    expect([messages(run.read('copy')), messages(run.read('logs/out'))]).toEqual([['b'], ['c']])
  })

  test.each(['app.mjs/out', '.'])('that cannot be opened gets one notice, and stderr the records: %s', async (path) => {
    const run = await app(`d('a'); createDebug('app')('b')`, to(`ndjson:${path}`))
    expect(lines(undated(run.stderr))).toEqual([
      expect.stringContaining(`debugprint: cannot open ${path}, so records go to stderr: E`),
      'app a',
      'app b',
    ])
    expect(run.code).toBe(0)
  })

  test('goes on after a call that overflowed the stack', async () => {
    const run = await app(`const dive = () => { d('x'); dive() }; try { dive() } catch {} d('after')`, {
      env: { DEBUG_TRANSPORT: 'ndjson:out', DEBUG_SYNC: '1' },
    })
    expect(messages(run.read('out')).at(-1)).toBe('after')
  })

  test('that is a device is let go when it is no longer configured', async () => {
    const run = await app(
      `import { readdirSync } from 'node:fs'
       const open = () => { for (const to of ['/dev/null', 'out']) { configure({ transports: ['ndjson:' + to] }); d('x') } return readdirSync('/dev/fd').length }
       console.log(open() === open())`,
    )
    expect(run.stdout).toBe('true\n')
  })

  test('that is a named pipe without a reader does not hang the program', async () => {
    const run = await shell('mkfifo pipe; $NODE $FIXTURES/ending.mjs 1', to('ndjson:pipe'))
    expect(lines(undated(run.stderr))).toEqual([expect.stringContaining('cannot open pipe'), 'app line 0'])
  })
})

describe('a descriptor', () => {
  test.each([
    ['DEBUG_TRANSPORT=ndjson:3', '3>out'],
    ['DEBUG_TRANSPORT=ndjson DEBUG_FD=3', '3>&1 | cat >out'],
    ['DEBUG_TRANSPORT=ndjson:stderr', '2>out'],
    ['DEBUG_TRANSPORT=ndjson:-', '>out'],
    ["HOME=$PWD DEBUG_TRANSPORT='ndjson:~/out'", ''],
    ['DEBUG_TRANSPORT=ndjson:/dev/stdout', '>out'],
  ])('takes the records: %s', async (variables, way) => {
    const run = await shell(`${variables} $NODE $FIXTURES/ending.mjs 6000 exit ${way}`)
    expect(messages(run.read('out'))).toEqual(numbered(6000))
  })

  test("that is closed, read-only or Node's own is refused", async () => {
    const code = `for (let fd = 3; fd < 30; fd++) try { configure({ fd }); console.log(fd) } catch (error) { console.error(error.message) }`
    const run = await shell('$NODE app.mjs 3<app.mjs', { cwd: folder({ 'app.mjs': PRELUDE + code }) })
    expect(run.stdout).toBe('')
    expect(run.stderr).toMatch(
      /descriptor 3 is not open for writing[\s\S]*is one of Node's own[\s\S]*descriptor 29 is not open/,
    )
  })

  test("that is a fork's channel is refused", async () => {
    const run = await app(
      `import { fork } from 'node:child_process'
       if (process.send) { d('a'); process.send('intact') }
       else fork('app.mjs', { env: { ...process.env, DEBUG_FD: '3' } }).on('message', (text) => console.log(text))`,
    )
    expect(lines(undated(run.stderr))).toEqual([
      expect.stringMatching(/DEBUG_FD.*descriptor 3 (is one of Node's own|may be the channel)/),
      'app a',
    ])
    expect(run.stdout).toBe('intact\n')
  })
})

describe('reconfiguring', () => {
  test('in a flood loses and repeats nothing, and lets go of the old files', async () => {
    const run = await app(
      `import { readdirSync, readlinkSync } from 'node:fs'
       for (let n = 0; n < 30000; n++) { if (n % 6000 === 0) configure({ transports: ['ndjson:logs/' + n / 6000] }); d('line %d', n) }
       configure({ transports: ['plain'] }); d('done'); await new Promise((resolve) => setTimeout(resolve, 1500))
       console.log(readdirSync('/proc/self/fd').filter((fd) => { try { return readlinkSync('/proc/self/fd/' + fd).includes('logs') } catch {} }).length)`,
    )
    const all = readdirSync(join(run.cwd, 'logs')).flatMap((name) => records(run.read(`logs/${name}`)))
    expect(all.map((record) => record.msg)).toEqual(numbered(30_000))
    expect(run.stdout).toBe('0\n')
  })

  test('away from a module and back again loses and repeats nothing', async () => {
    const run = await app(
      `for (let n = 0; n < 3000; n++) {
         if (n % 1000 === 0) configure({ transports: [n === 1000 ? 'ndjson' : ${JSON.stringify(fixture('print-transport.mjs'))}] })
         d('line %d', n)
       }
       process.exit()`,
    )
    expect(messages(run.stdout).sort()).toEqual(numbered(3000).sort())
  })
})
