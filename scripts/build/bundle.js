// The one way in which sources become files: bundled by rolldown, with their names and their layout.
import { readFileSync } from 'node:fs'
import { isAbsolute } from 'node:path'
import { rolldown } from 'rolldown'

const GENERATED = 'generated:'
const { version } = JSON.parse(readFileSync(new URL('../../package.json', import.meta.url), 'utf8'))

/** Supplies modules that only the build has. `sources` has their code by name; `generated:name` imports one. */
export const generated = (sources) => ({
  name: 'generated',
  resolveId: { filter: { id: /^generated:/ }, handler: (id) => id },
  load: { filter: { id: /^generated:/ }, handler: (id) => sources[id.slice(GENERATED.length)] },
})

/** Loading `node:module` takes time, so CommonJS puts it off until something needs it. */
export const LAZY_CREATE_REQUIRE = [
  {
    name: 'lazy-create-require',
    resolveId: {
      filter: { id: /^node:module$/ },
      handler: (_id, importer) => (importer.endsWith('builtin.ts') ? 'generated:create-require' : undefined),
    },
  },
  generated({
    'create-require': `export const createRequire = (from) =>
      (process.getBuiltinModule?.('node:module') ?? require('node:module')).createRequire(from)`,
  }),
]

/** Node's modules and the dependencies stay outside. */
const leavePackages = {
  name: 'leave-packages',
  resolveId: {
    filter: { id: /^[^.\0]/ },
    handler: (id, importer) =>
      importer && !isAbsolute(id) ? { id, external: true, moduleSideEffects: false } : undefined,
  },
}

/** `sideEffects` in package.json speaks of dist/. Left to itself, rolldown would take it to say that no source has any. */
const keepSideEffects = {
  name: 'keep-side-effects',
  transform: { filter: { id: /\.ts$/ }, handler: () => ({ moduleSideEffects: true }) },
}

/**
 * Bundles `input`, and resolves with the chunks. They are written if `output` has a `dir`.
 * `embedded` has the code of the modules that supply constants which the sources only declare.
 */
export async function bundle({ input, plugins = [], define, embedded = {} }, output) {
  const inject = Object.fromEntries(Object.keys(embedded).map((name) => [name, [GENERATED + name, name]]))
  const build = await rolldown({
    input,
    platform: 'neutral',
    plugins: [plugins, generated(embedded), leavePackages, keepSideEffects],
    preserveEntrySignatures: 'allow-extension',
    transform: { target: 'es2022', define: { VERSION: JSON.stringify(version), ...define }, inject },
    // Named constants keep their names.
    optimization: { inlineConst: false },
    checks: { pluginTimings: false },
    onLog(level, log, report) {
      report(level === 'warn' ? 'error' : level, log)
    },
  })
  const result = await build[output.dir ? 'write' : 'generate']({
    minify: false,
    minifyInternalExports: false,
    // One character beyond ASCII makes V8 keep a whole file as UTF-16, which is slower to load.
    charset: 'ascii',
    comments: { annotation: true, jsdoc: false },
    polyfillRequire: false,
    strict: output.format !== 'esm',
    ...output,
  })
  await build.close()
  return result.output
}
