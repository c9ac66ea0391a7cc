// Builds the engine that Node loads. Compiling all of it takes longer than a hundred records do, so it is two files:
// engine.cjs writes text and plain data, and engine-deferred.cjs is only compiled when one of its functions is called.
import { readdirSync, readFileSync } from 'node:fs'
import { dirname, relative, resolve } from 'node:path'
import { build } from 'esbuild'
import { writeToDist } from './entries.js'
import { COMMON_JS, lazyCreateRequire } from './options.js'

const FIRST_FILE = 'engine.cjs'
const SECOND_FILE = 'engine-deferred.cjs'

/**
 * The sources of the second file. Other sources get a forwarding function in place of each function or class that they
 * import from these. Importing a constant fails the build.
 */
const DEFERRED = [
  /^core\/span\./,
  /^encode\/(?!(entry|outline|probe|record-start|redact\/names)\.|fast\/(?!tape-encoder\.))/,
  /^node\/(attach\/|history\/|call-site\.|watch-promise\.)/,
  /^render\/(fold\/|(leaf|line|pieces|screen-layout|table|terminal|value)\.)/,
  /^sink\/relay-sink\./,
]
const ENGINE_FOLDERS = ['render', 'encode', 'core', 'sink', 'node']

/** esbuild only splits ES modules, which have neither `exports` nor `require`. These names stand for them. */
const DEFINITIONS = `var FIRST_EXPORTS=exports,REQUIRE_SECOND=()=>require("./${SECOND_FILE}"),
REQUIRE_MODULE=()=>require("node:module");`

/** Modules that only the build has. `buildEngine` defines `FIRST_PARTS`. */
const FIRST_ENTRY = `import { nodeEngine } from './src/node/engine.js'
  import { createRenderer } from './src/render/line.js'
  Object.assign(FIRST_EXPORTS, { nodeEngine, createRenderer })`
const FORWARD = `import { deferFile } from './src/platform/deferred-file.js'
  const load = deferFile('${FIRST_FILE}', '${SECOND_FILE}', REQUIRE_SECOND)
  let second
  export const forward = (name) => function (...args) {
    second ??= load()(FIRST_PARTS())
    return new.target ? new second[name](...args) : second[name](...args)
  }`

const isDeferred = (file) => DEFERRED.some((pattern) => pattern.test(relative('src', file).replaceAll('\\', '/')))
const sourceOf = (folder, path) => resolve(folder, path.replace(/js$/, 'ts'))

/** For each deferred source, the functions and classes that other sources import from it. */
function findForwarded() {
  const files = ENGINE_FOLDERS.flatMap((folder) =>
    readdirSync(`src/${folder}`, { recursive: true }).map((file) => resolve('src', folder, file)),
  )
  const importers = files.filter((file) => file.endsWith('.ts') && !isDeferred(file))
  const forwarded = new Map()
  for (const [folder, code] of [['.', FIRST_ENTRY], ...importers.map((file) => [dirname(file), readFileSync(file)])]) {
    for (const [, names, path] of `${code}`.matchAll(/(?:import|export) \{([^}]*)\} from '([^']+)'/g)) {
      const file = sourceOf(folder, path)
      if (!isDeferred(file)) continue
      const callables = readFileSync(file, 'utf8').match(/(?<=^export (function|class) )\w+/gm) ?? []
      const imported = names.match(/\w+/g).filter((name) => callables.includes(name))
      forwarded.set(file, new Set([...(forwarded.get(file) ?? []), ...imported]))
    }
  }
  return forwarded
}

/** Supplies the two entries, and puts the forwarding functions in place. */
function linking(forwarded) {
  const exportLines = [...forwarded].map(([file, names]) => `export { ${[...names]} } from ${JSON.stringify(file)}`)
  // As both entries reach the first one's code, esbuild puts it in a shared chunk, which exports what the second needs.
  const modules = { first: FIRST_ENTRY, second: [`import 'build:first'`, ...exportLines].join('\n'), forward: FORWARD }
  const generated = (contents) => ({ contents, resolveDir: '.' })
  return {
    name: 'linking',
    setup(bundler) {
      bundler.onResolve({ filter: /^build:/ }, ({ path }) => ({ path: path.split(':')[1], namespace: 'build' }))
      bundler.onLoad({ filter: /./, namespace: 'build' }, ({ path }) => generated(modules[path]))
      bundler.onResolve({ filter: /^\..*\.js$/ }, ({ path, importer, resolveDir }) => {
        const file = sourceOf(resolveDir, path)
        return forwarded.has(file) && !isDeferred(importer) ? { path: file, namespace: 'forwarded' } : undefined
      })
      bundler.onLoad({ filter: /./, namespace: 'forwarded' }, ({ path }) => {
        const lines = [...forwarded.get(path)].map((name) => `export const ${name} = /*@__PURE__*/ forward('${name}')`)
        return generated([`import { forward } from 'build:forward'`, ...lines].join('\n'))
      })
    },
  }
}

/** `code` with its one statement that matches `pattern` replaced. `replace` gets its names as pairs: `a as b` is `[a, b]`. */
function replaceStatement(code, pattern, replace) {
  if (code.match(pattern)?.length !== 1) throw new Error(`esbuild's output does not have ${pattern} exactly once`)
  const pairOf = (item) => [item.match(/[\w$]+/g)[0], item.match(/[\w$]+/g).at(-1)]
  return code.replace(pattern, (_, list) => replace(list.split(',').map(pairOf)))
}

const IMPORT = /\bimport\s*\{([^}]*)\}\s*from\s*"\.\/shared\.js";/g
const EXPORT = /\bexport\s*\{([^}]*)\};/g
const asObject = (pairs) => `{${pairs.map(([local, name]) => `${name}:${local}`)}}`

/** One character beyond ASCII makes V8 keep a whole file as UTF-16, which is slower to load. esbuild leaves those in regular expressions. */
function toAscii(code) {
  return code.replace(/[^\0-\x7f]/g, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`)
}

/** Splits the engine as ES modules, and then rewrites their import and export statements for CommonJS. */
export async function buildEngine(define) {
  const { banner, ...options } = COMMON_JS
  const { outputFiles } = await build({
    ...options,
    format: 'esm',
    define: { ...options.define, ...define },
    plugins: [lazyCreateRequire('REQUIRE_MODULE()'), linking(findForwarded())],
    entryPoints: { first: 'build:first', second: 'build:second' },
    splitting: true,
    chunkNames: 'shared',
    outdir: 'dist',
    write: false,
  })
  const [shared, second] = ['shared.js', 'second.js'].map((name) => outputFiles.find(({ path }) => path.endsWith(name)))
  const first = replaceStatement(shared.text, EXPORT, (pairs) => `function FIRST_PARTS(){return ${asObject(pairs)}}`)
  writeToDist(FIRST_FILE, [banner.js + DEFINITIONS, toAscii(first)])

  const destructured = (pairs) => `var {${pairs.map((pair) => pair.join(':'))}}=FIRST_PARTS;`
  const linked = replaceStatement(second.text, IMPORT, destructured)
  const body = replaceStatement(linked, EXPORT, (pairs) => `return ${asObject(pairs)}`)
  // The parentheses have V8 compile the function at once. Otherwise it would parse all of it twice.
  writeToDist(SECOND_FILE, ['"use strict";module.exports=(function(FIRST_PARTS){', toAscii(body), '})'])
}
