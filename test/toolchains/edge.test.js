// Hosts that have a `process.env` and get the build without Node's modules.
import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { buildSync } from 'esbuild'
import { describe, expect, test } from 'vitest'
import { lines, node, records } from '../support/child.js'
import { folderWith } from './projects.js'
import { cellUnder } from './recipes.js'

const MAIN_PROGRAM = `import createDebug from 'debugprint'
  const d = createDebug('app'); d({ user: { password: 'hunter2' } }, 'login'); d('%s of %d', '100%c', 2)`
const PROGRAM = `${MAIN_PROGRAM}
  import compat from 'debugprint/compat'; compat('old')('%o', { password: 'hunter2' })`
const REDACT = { DEBUG_REDACT: 'password', DEBUG_TIME: 'none' }
const LINES = ['app « login » { user: { password: [redacted] } }', 'app 100%c of 2']
const noticeAbout = (setting) => expect.stringContaining(`debugprint: ${setting} is ignored`)

/** Bundles the program as Next.js does for middleware, and runs it in Vercel's edge runtime. */
function atTheEdge(env, conditions = ['edge-light', 'worker', 'browser'], program = PROGRAM) {
  const cwd = folderWith(['edge-runtime'], {
    'app.js': program,
    'host.cjs': `const { EdgeRuntime } = require('edge-runtime')
      new EdgeRuntime({ extend: (context) => Object.assign(context, { process: { env: { ...process.env } } }) })
        .evaluate(require('fs').readFileSync('bundle.js', 'utf8'))`,
  })
  const paths = { entryPoints: [join(cwd, 'app.js')], outfile: join(cwd, 'bundle.js') }
  buildSync({ ...paths, bundle: true, platform: 'neutral', format: 'iife', conditions })
  return node(['host.cjs'], { cwd, env })
}

describe('in an edge runtime', () => {
  test('lines are clean and redacted', async () => {
    const run = await atTheEdge(REDACT)
    expect([lines(run.stdout), run.stderr]).toEqual([LINES, ''])
  })

  test('the format and the limits apply, also to compat', async () => {
    const run = await atTheEdge({ ...REDACT, DEBUG: 'app,old', DEBUG_TRANSPORT: 'NDJSON', DEBUG_DEPTH: '0' })
    const [login, , old] = records(run.stdout)
    expect([login.value.user.$js, old.msg, run.stderr]).toEqual([expect.any(String), '{ password: [redacted] }', ''])
  })

  test.each([{ DEBUG_FD: 'stderr' }, { DEBUG_TRANSPORT: 'plain:stderr' }])('%j uses console.error', async (env) => {
    const run = await atTheEdge({ ...REDACT, ...env })
    expect([run.stdout, lines(run.stderr)]).toEqual(['', LINES])
  })

  test.each([
    ['DEBUG_TRANSPORT', 'ndjson:debug.log', 'DEBUG_TRANSPORT=ndjson:debug.log'],
    ['DEBUG_TRANSPORT', 'plain,pino-pretty', 'DEBUG_TRANSPORT=pino-pretty'],
    ['DEBUG_FD', '3', 'DEBUG_FD=3'],
    ['DEBUG_CALLER', '1', 'DEBUG_CALLER'],
    ['DEBUG_COLORS', '1', 'DEBUG_COLORS'],
    ['DEBUG_DEPTH', 'deep', 'DEBUG_DEPTH=deep'],
  ])('%s=%s gets one notice, and the lines still show', async (name, value, setting) => {
    const run = await atTheEdge({ ...REDACT, [name]: value })
    expect([lines(run.stdout), lines(run.stderr)]).toEqual([LINES, [noticeAbout(setting)]])
  })

  test('history and attach get their notices while DEBUG is off', async () => {
    const run = await atTheEdge({ DEBUG: '', DEBUG_HISTORY: '*', DEBUG_ATTACH: '1' })
    expect([run.stdout, lines(run.stderr)]).toEqual([
      '',
      [noticeAbout('DEBUG_ATTACH'), expect.stringContaining('DEBUG_HISTORY is only sent by dump()')],
    ])
  })

  test('a file gets none while nothing logs', async () => {
    expect(await atTheEdge({ DEBUG: '', DEBUG_TRANSPORT: 'ndjson:out' })).toMatchObject({ stdout: '', stderr: '' })
  })

  test("compat says that npm debug's format is not redacted", async () => {
    const run = await atTheEdge({ ...REDACT, DEBUG: 'old' })
    expect(lines(run.stderr)).toEqual([expect.stringMatching(/^debugprint: .*not redacted/)])
    expect(run.stdout).toMatch(/^old {/)
  })

  test('even the build for pages redacts, and names the variables that it ignores', async () => {
    const run = await atTheEdge(REDACT, ['browser'], MAIN_PROGRAM)
    expect(lines(run.stdout).map((line) => line.replace(/ \+\d+m?s$/, ''))).toEqual(LINES)
    expect(lines(run.stderr)).toEqual([noticeAbout('DEBUG_TIME')])
  })
})

describe('a program for Node that rollup has bundled', () => {
  async function bundleAndRun(resolver) {
    const cwd = folderWith(['rollup', '@rollup/plugin-node-resolve'], { 'app.js': PROGRAM })
    writeFileSync(
      join(cwd, 'build.mjs'),
      `import { rollup } from 'rollup'; import { nodeResolve } from '@rollup/plugin-node-resolve'
      await (await rollup({ input: 'app.js', plugins: [${resolver}] })).write({ file: 'bundle.mjs' })`,
    )
    const build = await node(['build.mjs'], { cwd })
    expect([build.stderr, build.code]).toEqual(['', 0])
    return node(['bundle.mjs'], { cwd, env: { ...REDACT, DEBUG_TRANSPORT: 'plain:out' } })
  }

  test('with the default resolution redacts, and says that a file cannot be written', async () => {
    const run = await bundleAndRun('nodeResolve()')
    expect([lines(run.stdout), lines(run.stderr)]).toEqual([LINES, [noticeAbout('DEBUG_TRANSPORT=plain:out')]])
  })

  test("writes the file when it is asked for Node's build", async () => {
    const run = await bundleAndRun(cellUnder('runtimes', "Without Node's modules", 'rollup'))
    expect([lines(run.read('out')), run.stderr]).toEqual([LINES, ''])
  })

  test('runs the CommonJS build, threads included', async () => {
    const cwd = folderWith(['rollup', '@rollup/plugin-node-resolve', '@rollup/plugin-commonjs'], {
      'app.cjs': `require('debugprint')('app')({ user: { password: 'hunter2' } }, 'login'); require('debugprint/compat')`,
      't.cjs': `module.exports = () => require('fs').createWriteStream('relayed')`,
      'build.mjs': `import { rollup } from 'rollup'; import { nodeResolve } from '@rollup/plugin-node-resolve'
        import commonjs from '@rollup/plugin-commonjs'
        const plugins = [nodeResolve({ exportConditions: ['node'] }), commonjs()]
        await (await rollup({ input: 'app.cjs', plugins })).write({ file: 'bundle.cjs', format: 'cjs' })`,
    })
    await node(['build.mjs'], { cwd })
    const run = await node(['bundle.cjs'], { cwd, env: { ...REDACT, DEBUG_TRANSPORT: 'plain,./t.cjs' } })
    expect([lines(run.stderr), records(run.read('relayed')).length]).toEqual([[LINES[0]], 1])
  })
})
