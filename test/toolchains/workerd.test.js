// Cloudflare's runtime, whose `process` and modules depend on a Worker's compatibility date and flags.
import { createRequire } from 'node:module'
import { join } from 'node:path'
import { buildSync } from 'esbuild'
import { expect, test } from 'vitest'
import { folder, lines, start } from '../support/child.js'
import { tool } from './projects.js'

const WORKERD = createRequire(import.meta.url)(tool('workerd')).default
const VARIABLES = { DEBUG: 'app,lib,old', DEBUG_TRANSPORT: 'ndjson', DEBUG_REDACT: 'password' }

const PROGRAM = `import createDebug, { withContext } from 'debugprint'; import compat from 'debugprint/compat'; import lite from 'debugprint/lite'
  const d = createDebug('app'), lib = lite('lib'), old = compat('old')
  const handle = (id) => withContext({ id }, async () => { await scheduler.wait(id); d({ password: 'hunter2' }) })
  export default { async test() { await Promise.all([handle(20), handle(1)]); lib('a'); old('b') } }`

/** Bundles as Wrangler does, and runs the Worker's `test` handler. Resolves with the lines of its console. */
async function inWorkerd(program, date, flags) {
  const bindings = Object.entries(VARIABLES).map(([name, text]) => `(name = "${name}", text = "${text}")`)
  const cwd = folder({
    'app.js': program,
    'config.capnp': `using Workerd = import "/workerd/workerd.capnp";
      const config :Workerd.Config = (services = [(name = "main", worker = (
        modules = [(name = "bundle", esModule = embed "bundle.js")], bindings = [${bindings}],
        compatibilityDate = "${date}", compatibilityFlags = ${JSON.stringify(flags)}))]);`,
  })
  const paths = { entryPoints: [join(cwd, 'app.js')], outfile: join(cwd, 'bundle.js') }
  const conditions = ['workerd', 'worker', 'browser']
  buildSync({ ...paths, bundle: true, format: 'esm', conditions, external: ['cloudflare:*', 'node:*'] })
  const run = await start(WORKERD, ['test', 'config.capnp'], { cwd }).ended
  expect(run.code, run.stderr).toBe(0)
  return lines(run.stdout + run.stderr).filter((line) => !/\[ (TEST|PASS) \]/.test(line))
}

test.each([
  ['2023-10-01', ['nodejs_compat'], true],
  ['2024-09-23', ['nodejs_compat'], true],
  ['2026-01-01', ['nodejs_compat'], true],
  ['2025-05-01', ['nodejs_als'], true],
  ['2025-05-01', [], false],
])('at %s with %j the variables apply, and that a context follows an await is %s', async (date, flags, follows) => {
  const all = (await inWorkerd(PROGRAM, date, flags)).map((line) => JSON.parse(line))
  const value = { password: { $js: 'redacted' } }
  expect(all).toMatchObject([{ value }, { value }, { namespace: 'lib' }, { namespace: 'old' }])
  expect(all.map((record) => record.context?.id)).toEqual(follows ? [1, 20, undefined, undefined] : Array(4).fill())
})

test('lite by itself follows DEBUG where it is in process.env', async () => {
  const program = `import lite from 'debugprint/lite'; export default { test() { lite('lib')('%s and %j', 'a', [1]) } }`
  expect(await inWorkerd(program, '2026-01-01', ['nodejs_compat'])).toEqual([
    expect.stringContaining('cannot mask'),
    expect.stringContaining('lib a and [1]'),
  ])
})
