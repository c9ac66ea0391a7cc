import { execFileSync } from 'node:child_process'
import { cpSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { afterAll, beforeAll, describe, expect, inject, test } from 'vitest'
import {
  folder,
  lines,
  messages,
  numbered,
  onTerminal,
  records,
  shell,
  start,
  uncolored,
  undated,
  until,
} from '../support/child.js'
import { PRELOADED } from '../support/programs.js'
import { LIBRARIES, ROUNDABOUT } from '../support/roundabout.js'
import { streamCollector } from '../support/servers.js'
import { BINARIES } from './binaries.js'

// A real installation, with no links into the checkout.
const cwd = mkdtempSync(join(tmpdir(), 'debugprint-runtimes-'))
const QUIET = { DENO_NO_UPDATE_CHECK: '1', DO_NOT_TRACK: '1', HOME: cwd }

beforeAll(() => {
  cpSync('test/fixtures', cwd, { recursive: true })
  writeFileSync(join(cwd, 'package.json'), '{}')
  writeFileSync(
    join(cwd, 'value.mjs'),
    `import createDebug from 'debugprint'; createDebug('app')({ m: new Map([['k', 7n]]), b: Buffer.from('hi') }, 'c')`,
  )
  writeFileSync(
    join(cwd, 'caller.mjs'),
    `import createDebug from 'debugprint'\nconst d = createDebug('app')\nd(1);\n[1].forEach(d)`,
  )
  writeFileSync(join(cwd, 'value.cjs'), `require('debugprint/compat')('app')('%o', { a: 1 })`)
  writeFileSync(
    join(cwd, 'typed.mts'),
    `import { defineTransport } from 'debugprint/transport'; export default defineTransport((record): void => console.log(record.msg))`,
  )
  writeFileSync(
    join(cwd, 'lite.mjs'),
    `import lite from 'debugprint/lite'; const d = lite('app'); d('alone %j %o', [1], { a: 1 }); await import('debugprint'); d('two', 'strings')`,
  )
  for (const [name, source] of Object.entries(LIBRARIES)) writeFileSync(join(cwd, name), source)
  writeFileSync(
    join(cwd, 'register.mjs'),
    `import 'debugprint/register'; await import('./library.mjs'); (await import('./library.cjs')).default()`,
  )
  execFileSync('npm', ['install', '--no-audit', '--no-fund', inject('tarball'), 'debug@4.4.3'], { cwd })
})
afterAll(() => rmSync(cwd, { recursive: true, force: true }))

describe.each(Object.keys(BINARIES))('%s', (name) => {
  const command = `${BINARIES[name]}${name === 'deno' ? ' run -A' : ''}`
  const run = (line, env) => shell(`${command} ${line}`, { cwd, env: { ...QUIET, ...env } })
  const VALUE = "« c » { m: Map(1) { 'k' => 7n }, b: <Buffer 68 69> }"

  test('has the three formats, and compat', async () => {
    const { stdout, stderr } = await run('value.mjs', { DEBUG_TRANSPORT: 'pretty,plain,ndjson' })
    expect(undated(stderr)).toBe(`  app ${VALUE} +0ms\napp ${VALUE}\n`)
    expect(records(stdout)).toMatchObject([{ caption: 'c', value: { m: { $js: 'Map' } } }])
    expect(undated((await run('value.cjs')).stderr)).toBe('app { a: 1 }\n')
  })

  test('has lite, which prints by itself and then joins debugprint', async () => {
    const { stdout, stderr } = await run('lite.mjs', { DEBUG_TRANSPORT: 'ndjson' })
    expect([undated(stderr), messages(stdout)]).toEqual(['app alone [1] { a: 1 }\n', ['two strings']])
  })

  test('register reaches what is loaded after it', async () => {
    const { stdout, stderr } = await run('register.mjs', { DEBUG: 'library', DEBUG_TRANSPORT: 'ndjson' })
    expect([messages(stdout), stderr]).toEqual([['hello', 'hello'], ''])
  })

  test('is pretty on a terminal', async () => {
    const { stdout } = await onTerminal(`${command} value.mjs`, { cwd, env: QUIET })
    expect([uncolored(stdout), stdout.includes('\x1b[1m')]).toEqual([`  app ${VALUE} +0ms\n`, true])
  })

  test.each(['exit', 'normally', 'throw'])(
    'delivers a flood to a slow pipe and a file when it ends by %s',
    async (ending) => {
      const ended = await run(`ending.mjs 100000 ${ending} | (sleep 0.5; cat)`, {
        DEBUG_TRANSPORT: `ndjson,ndjson:${name}-${ending}.log`,
      })
      expect(messages(ended.stdout)).toEqual(numbered(100_000))
      expect([ended.read(`${name}-${ending}.log`) === ended.stdout, ended.code]).toEqual([
        true,
        { exit: 3, normally: 0, throw: 1 }[ending],
      ])
    },
  )

  test('delivers a flood while the main thread spins', async () => {
    const [binary, ...args] = `${command} ending.mjs 20000 spin`.split(' ')
    const running = start(binary, args, { cwd, env: { ...QUIET, DEBUG_TRANSPORT: 'ndjson' } })
    // A reader that keeps up would hide lines that wait for the event loop.
    running.child.stdout.pause()
    await sleep(1000)
    running.child.stdout.resume()
    await until(() => running.stdout.endsWith('line 19999"}\n'))
    expect(messages(running.stdout)).toEqual(numbered(20_000))
  })

  test('finds the call site, also behind a built-in function', async () => {
    const { stdout } = await run('caller.mjs', { DEBUG_TRANSPORT: 'ndjson', DEBUG_CALLER: '1' })
    expect(records(stdout).map(({ caller }) => caller)).toEqual(['caller.mjs:3:1', 'caller.mjs:4:5'])
  })

  test.each(['exit', 'normally'])('feeds a module and a socket when it ends by %s', async (ending) => {
    const collector = await streamCollector()
    const { stdout, stderr } = await run(`ending.mjs 2000 ${ending}`, {
      DEBUG_TRANSPORT: `./print-transport.mjs,ndjson:${collector.url}`,
    })
    expect(stderr).toBe('')
    await until(collector.idle)
    expect([messages(stdout), messages(collector.text())]).toEqual([numbered(2000), numbered(2000)])
  })

  test('takes a TypeScript module without tsx, or says what is missing', async () => {
    const { stdout, stderr } = await run('ending.mjs 1', { DEBUG_TRANSPORT: './typed.mts' })
    if (name === 'node20') expect(lines(undated(stderr))).toEqual([expect.stringContaining('needs tsx'), 'app line 0'])
    else expect(stdout).toBe('line 0\n')
  })
})

describe('Deno without permissions', () => {
  test('imports without a prompt, and is silent', async () => {
    writeFileSync(
      join(cwd, 'both.mjs'),
      `import a from 'debugprint'; import b from 'debugprint/compat'; a('app')('x'); b('app')('x'); console.log('done')`,
    )
    expect(await onTerminal(`${BINARIES.deno} run both.mjs`, { cwd, env: QUIET })).toMatchObject({
      stdout: 'done\n',
      code: 0,
    })
  }, 20_000)

  test('logs a flood when it may only read the environment', async () => {
    const { stdout } = await onTerminal(`${BINARIES.deno} run --allow-env ending.mjs 5000 exit | cat`, {
      cwd,
      env: { ...QUIET, DEBUG_TRANSPORT: 'ndjson' },
    })
    expect(messages(stdout)).toEqual(numbered(5000))
  }, 20_000)

  test.each([
    ['DEBUG', [expect.stringContaining('debugprint: DEBUG_REDACT cannot be read'), "app { password: 'hunter2' }"]],
    ['DEBUG*', ['app { password: [redacted] }']],
  ])('redacts, or says that it does not, when it may read %s', async (allowed, expected) => {
    writeFileSync(join(cwd, 'secret.mjs'), `import create from 'debugprint'; create('app')({ password: 'hunter2' })`)
    const env = { ...QUIET, DEBUG_REDACT: 'password' }
    const { stderr } = await start(BINARIES.deno, ['run', `--allow-env=${allowed}`, 'secret.mjs'], { cwd, env }).ended
    expect(undated(stderr).trimEnd().split('\n')).toEqual(expected)
  })
})

test.each(PRELOADED)(
  'on the newest Node, with %s debugprint/register, %s gives NDJSON',
  async (flag, name, namespace, source) => {
    const env = { DEBUG: '*', DEBUG_TRANSPORT: 'ndjson' }
    const run = await start(BINARIES.node26, [flag, 'debugprint/register', name], {
      cwd: folder({ [name]: source }),
      env,
    }).ended
    expect(records(run.stdout).map((record) => record.namespace)).toContain(namespace)
    expect(run).toMatchObject({ stderr: '', code: 0 })
  },
)

describe.each(['node22', 'node24', 'node26'])('register on %s', (runtime) => {
  test.each(ROUNDABOUT)('reaches debug through %s', async (_way, flags, name, source) => {
    const options = { cwd: folder({ ...LIBRARIES, [name]: source }), env: { DEBUG: '*', DEBUG_TRANSPORT: 'ndjson' } }
    const run = await start(BINARIES[runtime], [...flags, name], options).ended
    expect([messages(run.stdout), run.stderr, run.code]).toEqual([['hello'], '', 0])
  })
})

test('the package installs from a git URL, command included', async () => {
  const cwd = mkdtempSync(join(tmpdir(), 'debugprint-git-'))
  const line = `echo '{}' >package.json && npm install --no-audit --no-fund "git+file://$CHECKOUT" >&2 &&
    DEBUG_TRANSPORT=ndjson node -e "require('debugprint')('app')('installed')" | npx debugprint`
  const run = await shell(line, { cwd, env: { ...process.env, DEBUG: 'app', CHECKOUT: process.cwd() } })
  rmSync(cwd, { recursive: true })
  expect(undated(run.stdout), run.stderr).toBe('app installed\n')
}, 600_000)

test.each(Object.keys(BINARIES).filter((name) => name.startsWith('node')))(
  'on %s, register reaches obug, and the copy within Vite',
  async (name) => {
    const project = folder({
      'index.html': '<p>',
      'build.mjs': `import { createDebug } from 'obug'; import { build } from 'vite'; createDebug('app')('a'); await build({ logLevel: 'error' })`,
    })
    const env = { DEBUG: 'app,vite:config', DEBUG_TRANSPORT: 'ndjson' }
    const run = await start(BINARIES[name], ['--import', 'debugprint/register', 'build.mjs'], { cwd: project, env })
      .ended
    expect([...new Set(records(run.stdout).map((record) => record.namespace))]).toEqual(['app', 'vite:config'])
    expect([run.stderr, run.code]).toEqual(['', 0])
  },
)
