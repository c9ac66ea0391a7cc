// Builds dist/: one file for each entry point and module format, because every further file costs start-up time.
import { execFileSync } from 'node:child_process'
import { chmodSync, cpSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { dirname, join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { build } from 'esbuild'

process.chdir(fileURLToPath(new URL('..', import.meta.url)))

const NODE_ENTRIES = {
  index: 'src/index.ts',
  compat: 'src/compat.ts',
  register: 'src/register.ts',
  transport: 'src/transport.ts',
  testing: 'src/testing.ts',
  'transports/pretty': 'transports/pretty.ts',
  'transports/plain': 'transports/plain.ts',
  'transports/ndjson': 'transports/ndjson.ts',
}
const BROWSER_ENTRIES = { browser: 'src/browser.ts', 'compat-browser': 'src/compat-browser.ts' }

/** For `require`, these entries are their default export, with the named exports as its properties. */
const CALLABLE = /^(index|compat|browser|compat-browser|transports\/.*)$/

// Our CommonJS inside someone's ESM bundle has neither `require` nor `__filename`, so it must not need them to load.
const commonJs = {
  format: 'cjs',
  define: { 'import.meta.url': 'ownFile' },
  banner: { js: '"use strict";var ownFile=typeof __filename==="string"?__filename:void 0;' },
  plugins: [
    {
      name: 'lazy-create-require',
      setup(bundler) {
        bundler.onResolve({ filter: /^node:module$/ }, ({ importer }) =>
          importer.endsWith('builtin.ts') ? { path: 'module', namespace: 'lazy' } : { external: true },
        )
        bundler.onLoad({ filter: /./, namespace: 'lazy' }, () => ({
          contents: `export const createRequire = (from) =>
            (process.getBuiltinModule?.('node:module') ?? require('node:module')).createRequire(from)`,
        }))
      },
    },
  ],
}
const forNode = {
  bundle: true,
  platform: 'node',
  target: 'node20',
  packages: 'external',
  // Less to read at start-up, and no comment's stray character to make the source a two-byte string. Names stay, for stack traces.
  minifyWhitespace: true,
  lineLimit: 160,
  logLevel: 'warning',
}

function commonJsSource(name, entry) {
  const contents = `import main, * as named from './${entry}'
    for (const key of Object.keys(named)) if (!(key in main)) Object.defineProperty(main, key, { value: named[key], writable: true, configurable: true })
    module.exports = main`
  if (!CALLABLE.test(name)) return { entryPoints: [entry] }
  return { stdin: { contents, resolveDir: '.' }, logOverride: { 'commonjs-variable-in-esm': 'silent' } }
}

async function buildForNode() {
  const thread = await build({
    ...forNode,
    ...commonJs,
    entryPoints: ['src/sink/thread/main.ts'],
    minify: true,
    write: false,
  })
  const define = { THREAD_SOURCE: JSON.stringify(thread.outputFiles[0].text) }
  for (const [name, entry] of Object.entries(NODE_ENTRIES)) {
    await build({ ...forNode, entryPoints: [entry], format: 'esm', define, outfile: `dist/${name}.js` })
    await build({
      ...forNode,
      ...commonJs,
      ...commonJsSource(name, entry),
      define: { ...commonJs.define, ...define },
      outfile: `dist/${name}.cjs`,
    })
  }
  const { version } = JSON.parse(readFileSync('package.json', 'utf8'))
  await build({
    ...forNode,
    entryPoints: ['src/cli/main.ts'],
    format: 'esm',
    define: { VERSION: JSON.stringify(version) },
    outfile: 'dist/cli.js',
  })
  chmodSync('dist/cli.js', 0o755)
}

async function buildForBrowsers() {
  const options = {
    bundle: true,
    platform: 'browser',
    target: 'es2022',
    minify: true,
    sourcemap: true,
    logLevel: 'warning',
  }
  for (const [name, entry] of Object.entries(BROWSER_ENTRIES)) {
    await build({ ...options, entryPoints: [entry], format: 'esm', outfile: `dist/${name}.js` })
    await build({ ...options, ...commonJsSource(name, entry), format: 'cjs', outfile: `dist/${name}.cjs` })
    // With our files on the ignore list, a console shows the caller's line beside each message.
    for (const file of [`dist/${name}.js.map`, `dist/${name}.cjs.map`]) {
      const map = JSON.parse(readFileSync(file, 'utf8'))
      const all = map.sources.map((_, at) => at)
      writeFileSync(file, JSON.stringify({ ...map, ignoreList: all, x_google_ignoreList: all }))
    }
  }
}

/** The same declarations twice, since a folder's package.json decides whether TypeScript reads them as ESM or CommonJS. */
function buildTypes() {
  const tsc = join(dirname(createRequire(import.meta.url).resolve('typescript/package.json')), 'bin/tsc')
  const flags = [
    '--noEmit',
    'false',
    '--noCheck',
    '--declaration',
    '--emitDeclarationOnly',
    '--outDir',
    'dist/types/esm',
  ]
  execFileSync(process.execPath, [tsc, ...flags], { stdio: 'inherit' })
  pruneTypes()
  cpSync('dist/types/esm', 'dist/types/cjs', { recursive: true })
  writeFileSync('dist/types/cjs/package.json', '{ "type": "commonjs" }\n')

  for (const [name, entry] of Object.entries(NODE_ENTRIES)) {
    if (!CALLABLE.test(name)) continue
    const from = `${name.includes('/') ? '../' : './'}types/cjs/${entry.replace(/ts$/, 'js')}`
    const exported = readFileSync(entry, 'utf8').matchAll(/^export type \{(.*?)\}/gms)
    const types = [...exported].flatMap(([, names]) => names.match(/\w+/g))
    const lines = [
      `import type * as entry from '${from}'`,
      'declare const main: typeof entry.default & Omit<typeof entry, keyof typeof entry.default>',
      `declare namespace main {${types.map((type) => `\n  type ${type} = entry.${type}`).join('')}\n}`,
      'export = main',
    ]
    mkdirSync(dirname(`dist/${name}`), { recursive: true })
    writeFileSync(`dist/${name}.d.cts`, `${lines.join('\n')}\n`)
  }
}

/** Removes the declarations that no entry point refers to. */
function pruneTypes() {
  const root = 'dist/types/esm'
  const wanted = new Set(Object.values(NODE_ENTRIES).map((entry) => join(root, entry.replace(/ts$/, 'd.ts'))))
  for (const file of wanted) {
    for (const [, path] of readFileSync(file, 'utf8').matchAll(/['"](\.[^'"]+)\.js['"]/g)) {
      wanted.add(join(dirname(file), `${path}.d.ts`))
    }
  }
  for (const file of readdirSync(root, { recursive: true })) {
    if (file.endsWith('.d.ts') && !wanted.has(join(root, file))) rmSync(join(root, file))
  }
}

rmSync('dist', { recursive: true, force: true })
await buildForNode()
await buildForBrowsers()
buildTypes()
