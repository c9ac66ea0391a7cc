// The guarantees on slow and failing disks, near the limits of the process, and under the permission model.
import { execFileSync } from 'node:child_process'
import { join } from 'node:path'
import { build } from 'esbuild'
import { describe, expect, test } from 'vitest'
import { fixture, folder, home, lines, messages, numbered, records, runtime, shell, undated } from '../support/child.js'

const env = { DEBUG_TRANSPORT: 'ndjson:out' }
const flood = (count) => `for (let n = 0; n < ${count}; n++) d('line %d', n);`
const SLEEP = 'const sleep = (ms) => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ms);'
const REPORT_THREADS = `process.on('worker', () => console.log('thread'));`

/** Runs `code` as CommonJS. `before` runs before the package is loaded, so it can stand in for a disk. */
function program(before, code, { line = '$NODE app.cjs', files, ...options } = {}) {
  const source = `const fs = require('fs'); ${SLEEP} ${before}\nconst d = require('debugprint')('app'); ${code}`
  return shell(line, { cwd: folder({ 'app.cjs': source, ...files }), env, ...options })
}

describe('a flood', () => {
  test.each(['ndjson:out', 'ndjson:out,plain:other'])('on a slow disk is left to the ring: %s', async (transports) => {
    const run = await program(
      'const { writeSync } = fs; let writes = 0; fs.writeSync = (...args) => (writes++, sleep(1), writeSync(...args))',
      `${flood(30_000)} console.log(writes)`,
      { env: { DEBUG_TRANSPORT: transports } },
    )
    expect(messages(run.read('out'))).toEqual(numbered(30_000))
    expect(Number(run.stdout)).toBeLessThan(15_000)
  })

  test.each([3000, 12_000])('of %i loses at most 300 to a kill while its thread is starting', async (count) => {
    const run = await program(
      `const threads = require('worker_threads'); const { Worker } = threads
       threads.Worker = function (_, options) { return new Worker('for (;;);', options) }`,
      `${flood(count)} sleep(20); process.kill(process.pid, 'SIGKILL')`,
    )
    const arrived = messages(run.read('out'))
    expect(arrived).toEqual(numbered(arrived.length))
    expect(count - arrived.length).toBeLessThanOrEqual(300)
  })

  test('to a full disk does not grow in memory', async () => {
    const run = await program(
      '',
      `const pulse = () => { for (let n = 0; n < 300; n++) d('x'); sleep(0.1) }
       const peak = (pulses) => { while (pulses--) pulse(); return process.memoryUsage.rss() / 1e6 }
       const warm = peak(2000); console.log(peak(6000) - warm)`,
      { line: `trap '' XFSZ; ulimit -f 20000; $NODE app.cjs` },
    )
    expect(lines(run.stderr)).toEqual([expect.stringContaining('cannot write to out')])
    expect(Number(run.stdout)).toBeLessThan(20)
  })

  test('ends under a frozen Date', async () => {
    const code = `Date.now = () => 1; ${flood(20_000)}
      setTimeout(() => { d('line 20000'); process.kill(process.pid, 'SIGKILL') }, 500)`
    expect(messages((await program('', code)).read('out'))).toEqual(numbered(20_001))
  })
})

describe('near a limit of the process', () => {
  /** Shell code for a limit that is `megabytes` above what an idle Node takes by this `measure`. */
  const above = (measure, megabytes) =>
    `$(($($NODE -p "parseInt(fs.readFileSync('/proc/self/status', 'utf8').split('${measure}:')[1])") + ${megabytes * 1024}))`

  test.each([
    ['address space', '-v 1500000'],
    ['memory', `-d ${above('VmData', 300)}`],
    ['descriptors', '-n 32'],
  ])('a flood starts no thread, and loses nothing: %s', async (_, limit) => {
    const code = `${REPORT_THREADS} ${flood(30_000)} setTimeout(() => console.log('done'), 300)`
    const run = await program('', code, { line: `ulimit ${limit}; $NODE app.cjs` })
    expect(run).toMatchObject({ code: 0, stdout: 'done\n', stderr: '' })
    expect(messages(run.read('out'))).toEqual(numbered(30_000))
  })

  test('a flood without a thread survives a hang and a kill', async () => {
    const run = await shell('ulimit -n 32; $NODE $FIXTURES/ending.mjs 20000 kill', { env })
    expect(messages(run.read('out'))).toEqual(numbered(20_000))
  })

  test('a module that has no room for its thread gets a notice, and stderr its records', async () => {
    const run = await program('', `d('a')`, {
      line: `ulimit -v ${above('VmSize', 450)}; $NODE app.cjs`,
      env: { DEBUG_TRANSPORT: fixture('print-transport.mjs') },
    })
    expect(lines(undated(run.stderr))).toEqual([expect.stringMatching(/needs a thread.*address space/), 'app a'])
    expect(run.code).toBe(0)
  })

  test("a module gets a notice when the user's other processes leave no room for its thread", async () => {
    // The limit does not hold for root, who runs the programs as a user that has no other processes.
    const user = process.getuid() === 0 ? 54_321 : process.getuid()
    const cwd = folder({
      'app.cjs': `const others = []
        for (let other; (other = require('child_process').spawn('sleep', ['60'], { stdio: 'ignore' }).on('error', () => {})).pid; ) others.push(other)
        others.pop().on('exit', () => { require('debugprint')('app')('a'); for (const other of others) other.kill() }).kill()`,
      'threads.cjs': `let count = 0
        for (const pid of require('fs').readdirSync('/proc')) try {
          const status = require('fs').readFileSync('/proc/' + pid + '/status', 'utf8')
          if (status.includes('Uid:\\t${user}\\t')) count += parseInt(status.split('Threads:')[1])
        } catch {}
        process.stdout.write(String(count))`,
    })
    execFileSync('chmod', ['a+rx', home, cwd])
    const run = await shell('ulimit -u $(($($NODE threads.cjs) + 30)); $NODE app.cjs', {
      cwd,
      uid: user,
      env: { DEBUG_TRANSPORT: fixture('print-transport.mjs') },
    })
    expect(lines(undated(run.stderr))).toEqual([expect.stringMatching(/needs a thread.*ulimit -u/), 'app a'])
    expect(run.code).toBe(0)
  })

  const withoutDescriptors = (code) => `const held = []; try { for (;;) held.push(fs.openSync('app.cjs')) } catch {}
    ${code}; held.forEach((fd) => fs.closeSync(fd));`
  const line = 'ulimit -n 100; $NODE app.cjs'

  test('files that cannot be opened for lack of descriptors are tried again', async () => {
    const run = await program('', `${withoutDescriptors(`d('a'); d('b')`)} d('c')`, {
      line,
      env: { DEBUG_TRANSPORT: 'ndjson:out,ndjson:other' },
    })
    expect(lines(undated(run.stderr))).toEqual([
      expect.stringMatching(/cannot open out.*EMFILE/),
      expect.stringMatching(/cannot open other.*EMFILE/),
      'app a',
      'app b',
    ])
    expect([messages(run.read('out')), messages(run.read('other'))]).toEqual([['c'], ['c']])
  })

  test('a module that cannot start for lack of descriptors is tried again', async () => {
    const run = await program('', `${withoutDescriptors(`d('a')`)} d('b')`, {
      line,
      env: { DEBUG_TRANSPORT: fixture('print-transport.mjs') },
    })
    expect(lines(undated(run.stderr))).toEqual([expect.stringMatching(/needs a thread.*open files/), 'app a'])
    expect(messages(run.stdout)).toEqual(['b'])
  })

  test('a file that is rotated while there are no descriptors loses nothing', async () => {
    const run = await program('', `d('a'); fs.renameSync('out', 'old'); ${withoutDescriptors(`d('b')`)} d('c')`, {
      line,
    })
    expect([messages(run.read('old')), messages(run.read('out')), run.stderr]).toEqual([['a', 'b'], ['c'], ''])
  })
})

describe('a file', () => {
  test('is written when the check for rotation throws', async () => {
    const run = await program(
      '',
      `d('a'); fs.renameSync('logs', 'old'); fs.symlinkSync('logs', 'logs'); ${flood(20_000)}
       process.kill(process.pid, 'SIGKILL')`,
      { env: { DEBUG_TRANSPORT: 'ndjson:logs/out' } },
    )
    expect(messages(run.read('old/out'))).toEqual(['a', ...numbered(20_000)])
    expect(run.stderr).not.toContain('debugprint:')
  })

  test('is opened again when the program has closed its descriptor', async () => {
    const run = await program(
      'const { openSync } = fs; let last; fs.openSync = (...args) => (last = openSync(...args))',
      `d('a'); fs.closeSync(last); d('b'); d('c')`,
    )
    expect([messages(run.read('out')), run.stderr]).toEqual([['a', 'b', 'c'], ''])
  })

  test('is followed where file ids are above 2^53', async () => {
    const run = await program(
      `const ids = new Map()
       for (const name of ['statSync', 'fstatSync']) {
         const real = fs[name]
         fs[name] = (file, options) => {
           const stats = real(file, options)
           if (!stats) return stats
           if (!ids.has(String(stats.ino))) ids.set(String(stats.ino), 2n ** 62n + BigInt(ids.size))
           const ino = ids.get(String(stats.ino))
           return Object.assign(stats, { ino: options?.bigint ? ino : Number(ino) })
         }
       }`,
      `d('a'); fs.renameSync('out', 'old'); fs.writeFileSync('out', ''); d('b')`,
    )
    expect([messages(run.read('old')), messages(run.read('out'))]).toEqual([['a'], ['b']])
  })

  test.each(['$NODE app.cjs', 'DEBUG_TRANSPORT=ndjson $NODE app.cjs >out'])(
    "is written while the functions of fs are a test's stubs: %s",
    async (line) => {
      const stub = `for (const name in fs) if (name.endsWith('Sync')) fs[name] = () => { throw new Error('a stub') };`
      const run = await program('', stub + flood(20_000), { line })
      expect([messages(run.read('out')), run.stderr]).toEqual([numbered(20_000), ''])
    },
  )
})

describe("a descriptor of ours that the program closes, and that the program's next file gets,", () => {
  const REUSE = `const target = (fd) => { try { return fs.readlinkSync('/proc/self/fd/' + fd) } catch {} }
    const reuse = (path) => fs.readdirSync('/proc/self/fd').map(Number).filter((fd) => fd > 2 && target(fd) === path)
      .map((fd) => { fs.closeSync(fd); while (fs.openSync('data.csv', 'a') < fd); return fd });`
  const FILE = `fs.realpathSync('out')`

  describe.each([1, 20_000])('after %i records', (count) => {
    test.each([
      ['a file', '$NODE app.cjs', FILE],
      ['a file behind a symbolic link', 'ln -s real out; $NODE app.cjs', FILE],
      ['a pipe', 'DEBUG_TRANSPORT=ndjson $NODE app.cjs | cat >out', 'target(1)'],
      [
        'a named pipe',
        'mkfifo fifo; exec 5<>fifo; cat fifo >out 5>&- & DEBUG_TRANSPORT=ndjson:fifo $NODE app.cjs; exec 5>&-; wait',
        `fs.realpathSync('fifo')`,
      ],
    ])('takes no more records: %s', async (_, line, path) => {
      const code = `${flood(count)} require('debugprint').flush().then(() => setTimeout(() => {
        reuse(${path}); ${flood(count)} }, 200))`
      const run = await program(REUSE, code, { line })
      expect([run.read('data.csv'), run.stderr, run.code]).toEqual(['', '', 0])
      expect(messages(run.read('out'))).toEqual([...numbered(count), ...numbered(count)])
    })
  })

  test('is not closed when its transport is', async () => {
    const code = `d('a'); const [fd] = reuse(${FILE})
      require('debugprint').configure({ transports: ['ndjson:other'] }); d('b'); fs.writeSync(fd, 'mine')`
    expect((await program(REUSE, code)).read('data.csv')).toBe('mine')
  })
})

test('an anonymous wrapper around createWriteStream is not taken for mock-fs', async () => {
  const wrap = 'const { createWriteStream } = fs; fs.createWriteStream = (...args) => createWriteStream(...args)'
  const run = await program(wrap, `d('a')`, { line: '$NODE --pending-deprecation --throw-deprecation app.cjs' })
  expect([messages(run.read('out')), run.stderr, run.code]).toEqual([['a'], '', 0])
})

describe('logging that is switched on while the functions of fs are stubs', () => {
  test.each([
    ['throw', `() => { throw new Error('a stub') }`],
    ['return nothing', '() => {}'],
    ['return text', `() => ''`],
  ])('that %s reaches stderr and a file, and leaves the stubs in place', async (_, stub) => {
    const run = await program(
      '',
      `const stub = ${stub}; for (const name in fs) if (name.endsWith('Sync')) fs[name] = stub
       require('debugprint').configure({ filter: 'app', transports: ['plain', 'ndjson:logs/out'] }); d('a')
       process.exitCode = fs.writeSync === stub && fs.readFileSync === stub ? 0 : 1`,
      { env: { DEBUG: '' } },
    )
    expect([undated(run.stderr), messages(run.read('logs/out')), run.code]).toEqual(['app a\n', ['a'], 0])
  })
})

describe('the first record', () => {
  test.each(['DEBUG_TRANSPORT=plain $NODE app.cjs 2>out', '$NODE app.cjs'])(
    'loads no streams or threads: %s',
    async (line) => {
      const code = `d({ a: 1 }); fs.writeSync(1, process.moduleLoadList.slice(before).join())`
      const run = await program('const before = process.moduleLoadList.length', code, { line })
      expect(lines(run.read('out'))).toHaveLength(1)
      expect(run.stdout).not.toMatch(/NativeModule (stream|worker_threads|tty|net|v8)\b/)
    },
  )

  test('goes to an object that has taken the place of the whole stream', async () => {
    const replace = `Object.defineProperty(process, 'stderr', { value: { write: (text) => fs.writeSync(1, text) } })`
    const run = await program(replace, `d('spied')`, { line: '$NODE app.cjs 2>out', env: {} })
    expect([run.read('out'), undated(run.stdout)]).toEqual(['', 'app spied\n'])
  })

  test('does not hide a spy that is installed after it', async () => {
    const code = `d('direct'); process.stderr.write = (text) => fs.writeSync(1, text); d('spied')`
    const run = await program('', code, { line: '$NODE app.cjs 2>out', env: {} })
    expect([undated(run.read('out')), undated(run.stdout)]).toEqual(['app direct\n', 'app spied\n'])
  })
})

test('a process that is restored from a start-up snapshot opens its destinations afresh', async () => {
  const cwd = folder({
    'entry.cjs': `const fs = require('fs'); const d = require('debugprint')('app'); ${flood(10_000)}
      require('v8').startupSnapshot.setDeserializeMainFunction(() => {
        for (let n = 0; n < 20; n++) fs.openSync('innocent', 'a')
        ${flood(10_000)} console.log(process.pid)
      })`,
    'restored/innocent': '',
  })
  await build({ entryPoints: [join(cwd, 'entry.cjs')], bundle: true, platform: 'node', outfile: join(cwd, 'all.js') })
  const line = '$NODE --snapshot-blob blob --build-snapshot all.js && cd restored && $NODE --snapshot-blob ../blob'
  const run = await shell(line, { cwd, env })
  expect([run.stderr.includes('debugprint:'), run.code, run.read('restored/innocent')]).toEqual([false, 0, ''])
  expect([messages(run.read('out')), messages(run.read('restored/out'))]).toEqual([numbered(10_000), numbered(10_000)])
  expect([...new Set(records(run.read('restored/out')).map(({ pid }) => pid))]).toEqual([Number(run.stdout)])
})

describe('under the permission model', () => {
  const MODEL = execFileSync(runtime, ['-p', `process.allowedNodeEnvironmentFlags.has('--permission')`]).includes(
    'true',
  )
    ? '--permission'
    : '--experimental-permission'
  const files = {
    't.cjs': `const can = (action) => { try { action(); return true } catch { return false } }
      const { writeFileSync } = require('fs')
      module.exports = () => new (require('stream').Writable)({ write(_, __, done) {
        const actions = [() => writeFileSync('allowed/x', ''), () => writeFileSync('x', ''), () => require('child_process').execSync('true')]
        console.log(actions.map(can).join()); done()
      } })`,
    'allowed/x': '',
  }
  const flags = `${MODEL} --no-warnings --allow-worker '--allow-fs-read=*' --allow-fs-write $PWD/allowed/`

  test.each([`$NODE ${flags} app.cjs`, `NODE_OPTIONS="${flags.replaceAll("'", '')}" $NODE app.cjs`])(
    "a module has the program's permissions and no more: %s",
    async (line) => {
      const run = await program('', `d('a')`, { line, files, env: { DEBUG_TRANSPORT: './t.cjs' } })
      expect(run).toMatchObject({ stdout: 'true,false,false\n', stderr: '', code: 0 })
    },
  )

  test.each(['', '--allow-worker'])('a file with write permission only is written and followed %s', async (more) => {
    const read = `--allow-fs-read=$PWD/app.cjs --allow-fs-read=${home}/node_modules/ --allow-fs-read=$PWD/package.json`
    const run = await program('', `d('a'); fs.unlinkSync(process.cwd() + '/logs/out'); ${flood(20_000)}`, {
      line: `$NODE ${MODEL} --no-warnings ${more} ${read} --allow-fs-write=$PWD/logs/ app.cjs`,
      files: { 'logs/out': '', 'package.json': '{}' },
      env: { DEBUG_TRANSPORT: 'ndjson:logs/out' },
    })
    expect([run.stderr, messages(run.read('logs/out'))]).toEqual(['', numbered(20_000)])
  })
})

test("a module is resolved with the program's conditions", async () => {
  const run = await program('', `d('a')`, {
    line: '$NODE -C special app.cjs',
    files: {
      'package.json': JSON.stringify({ imports: { '#which': { special: './special.cjs', default: './none.cjs' } } }),
      'special.cjs': `module.exports = require(${JSON.stringify(join(home, 'node_modules/debugprint/dist/transports/ndjson.cjs'))})`,
      't.cjs': `module.exports = require('#which')`,
    },
    env: { DEBUG_TRANSPORT: './t.cjs' },
  })
  expect([run.stderr, messages(run.stdout)]).toEqual(['', ['a']])
})
