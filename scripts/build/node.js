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

/** Keeps the engine out of an entry point. Both forms are ones that bundlers follow without help. */
function separateEngine(format) {
  const contents =
    format === 'esm'
      ? `import { nodeEngine } from './engine.js'; export const loadEngine = () => nodeEngine`
      : `export const loadEngine = () => require('./engine.cjs').nodeEngine`
  return {
    name: 'separate-engine',
    setup(bundler) {
      bundler.onLoad({ filter: /load-engine\.ts$/ }, () => ({ contents }))
      bundler.onResolve({ filter: /^\.\/engine\.c?js$/ }, ({ path }) => ({ path, external: true }))
    },
  }
}

function buildBothFormats(name, entry, define) {
  const esm = { ...FOR_NODE, format: 'esm', define, plugins: [separateEngine('esm')] }
  const cjs = {
    ...COMMON_JS,
    define: { ...COMMON_JS.define, ...define },
    plugins: [...COMMON_JS.plugins, separateEngine('cjs')],
  }
  const callable = fromCommonJs(`import * as named from './${entry}'; module.exports = (${AS_CALLABLE})(named)`)
  return Promise.all([
    build({ ...esm, entryPoints: [entry], outfile: `dist/${name}.js` }),
    build({ ...cjs, ...(isCallable(name) ? callable : { entryPoints: [entry] }), outfile: `dist/${name}.cjs` }),
  ])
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

/** These depend on CommonJS packages anyway, so one CommonJS file serves both formats. */
async function buildTransportEntries() {
  const file = 'transport-kit.cjs'
  await build({ ...COMMON_JS, ...combined(TRANSPORT_ENTRIES), outfile: `dist/${file}` })
  for (const [name, entry] of Object.entries(TRANSPORT_ENTRIES)) {
    const from = pathFrom(name, file)
    const exported = isCallable(name) ? 'default' : `const { ${(await exportsOf(entry)).join(', ')} } =`
    writeToDist(`${name}.js`, [`import kit from '${from}'`, `export ${exported} kit['${name}']()`])
    writeToDist(`${name}.cjs`, [`module.exports = require('${from}')['${name}']()`])
  }
}

export async function buildForNode() {
  const { version } = JSON.parse(readFileSync('package.json', 'utf8'))
  const define = { ...(await embeddedCode()), VERSION: JSON.stringify(version) }
  await Promise.all([
    ...Object.entries({ ...NODE_ENTRIES, engine: 'src/node/engine.ts' }).map(([name, entry]) =>
      buildBothFormats(name, entry, define),
    ),
    buildTransportEntries(),
    build({ ...FOR_NODE, entryPoints: ['src/cli/main.ts'], format: 'esm', define, outfile: 'dist/cli.js' }),
  ])
  chmodSync('dist/cli.js', 0o755)
}
