// Builds the entry points for Node, the engine that they load, and the command.
import { chmodSync, readFileSync } from 'node:fs'
import { build } from 'esbuild'
import { embeddedCode } from './embedded.js'
import {
  AS_CALLABLE,
  combined,
  fromCommonJs,
  isCallable,
  NODE_ENTRIES,
  pathFrom,
  TRANSPORT_ENTRIES,
  writeToDist,
} from './entries.js'
import { COMMON_JS, FOR_NODE } from './options.js'

/**
 * Keeps the engine out of an entry point, in ways that bundlers follow without help. An ES module cannot load another
 * later and at once, so it leaves that to a line of CommonJS. Bundlers take the ES twin of that line instead, by the
 * `module` condition in package.json, since not all of them read CommonJS.
 */
function separateEngine(contents) {
  return {
    name: 'separate-engine',
    setup(bundler) {
      bundler.onLoad({ filter: /load-engine\.ts$/ }, () => ({ contents }))
      bundler.onResolve({ filter: /^(#load-engine|\.\/engine\.cjs)$/ }, ({ path }) => ({ path, external: true }))
    },
  }
}

const REQUIRE_ENGINE = `() => require('./engine.cjs').nodeEngine`

function buildEntry(name, entry) {
  const callable = fromCommonJs(`import * as named from './${entry}'; module.exports = (${AS_CALLABLE})(named)`)
  return Promise.all([
    build({
      ...FOR_NODE,
      format: 'esm',
      plugins: [separateEngine(`export { default as loadEngine } from '#load-engine'`)],
      entryPoints: [entry],
      outfile: `dist/${name}.js`,
    }),
    build({
      ...COMMON_JS,
      plugins: [...COMMON_JS.plugins, separateEngine(`export const loadEngine = ${REQUIRE_ENGINE}`)],
      ...(isCallable(name) ? callable : { entryPoints: [entry] }),
      outfile: `dist/${name}.cjs`,
    }),
  ])
}

/** The engine as CommonJS, which Node loads, and as ES modules for bundlers. The command shares a file with those. */
async function buildEngineAndCommand() {
  const { version } = JSON.parse(readFileSync('package.json', 'utf8'))
  const define = { ...(await embeddedCode()), VERSION: JSON.stringify(version) }
  await Promise.all([
    build({
      ...COMMON_JS,
      ...fromCommonJs(`export { nodeEngine } from './src/node/engine.js'
        export { createRenderer } from './src/render/line.js'`),
      define: { ...COMMON_JS.define, ...define },
      outfile: 'dist/engine.cjs',
    }),
    build({
      ...FOR_NODE,
      format: 'esm',
      define,
      entryPoints: { engine: 'src/node/engine.ts', cli: 'src/cli/main.ts' },
      splitting: true,
      chunkNames: 'engine-kit',
      outdir: 'dist',
    }),
  ])
  writeToDist('load-engine.cjs', [`module.exports = ${REQUIRE_ENGINE}`])
  writeToDist('load-engine.js', [`import { nodeEngine } from './engine.js'`, 'export default () => nodeEngine'])
  chmodSync('dist/cli.js', 0o755)
}

async function exportsOf(entry) {
  const { metafile } = await build({
    entryPoints: [entry],
    format: 'esm',
    metafile: true,
    write: false,
    outdir: 'dist',
  })
  return Object.values(metafile.outputs)[0].exports
}

/** The renderers are half of what the transport entries need, and the engine has them already. */
const RENDERER_FROM_ENGINE = {
  name: 'renderer-from-engine',
  setup(bundler) {
    bundler.onResolve({ filter: /\/render\/line\.js$/ }, () => ({ path: './engine.cjs', external: true }))
  },
}

/** These depend on CommonJS packages anyway, so one CommonJS file serves both formats. */
async function buildTransportEntries() {
  const file = 'transport-kit.cjs'
  await build({
    ...COMMON_JS,
    ...combined(TRANSPORT_ENTRIES),
    plugins: [...COMMON_JS.plugins, RENDERER_FROM_ENGINE],
    outfile: `dist/${file}`,
  })
  for (const [name, entry] of Object.entries(TRANSPORT_ENTRIES)) {
    const from = pathFrom(name, file)
    const exported = isCallable(name) ? 'default' : `const { ${(await exportsOf(entry)).join(', ')} } =`
    writeToDist(`${name}.js`, [`import kit from '${from}'`, `export ${exported} kit['${name}']()`])
    writeToDist(`${name}.cjs`, [`module.exports = require('${from}')['${name}']()`])
  }
}

export async function buildForNode() {
  const entries = Object.entries(NODE_ENTRIES).map(([name, entry]) => buildEntry(name, entry))
  await Promise.all([...entries, buildEngineAndCommand(), buildTransportEntries()])
}
