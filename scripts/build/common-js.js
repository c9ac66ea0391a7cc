// The package as CommonJS: what Node runs, and what Jest and older bundlers take.
import { readFileSync } from 'node:fs'
import { resolve } from 'node:path'
import { transform } from 'esbuild'
import { bundle, generated, LAZY_CREATE_REQUIRE } from './bundle.js'
import {
  BROWSER_ENTRIES,
  exportsOf,
  isCallable,
  LAZY_ENTRIES,
  LITE_ENTRY,
  STAND_INS,
  TESTING_ENTRY,
  TOOL_ENTRIES,
  WITH_MEMBERS,
} from './entries.js'
import { allOf, CORE, ENGINE, sharedWithEngine, splitInto } from './layers.js'

const OUTPUT = {
  format: 'cjs',
  dir: 'dist',
  entryFileNames: '[name].cjs',
  chunkFileNames: '[name].cjs',
  esModule: true,
  generatedCode: { symbols: false },
}

/** Each file takes time to load, so these are fewer than those of the ES modules. */
const LAYERS = {
  'shared-core': allOf(...CORE, 'generated:with-members'),
  'shared-node': allOf('src/node/host.ts'),
  'shared-compat': allOf('src/compat/factory.ts'),
  'shared-encoder': sharedWithEngine('src/edge.ts', 'src/compat-browser.ts'),
  'shared-browser': allOf('src/browser/edge.ts'),
  engine: allOf(ENGINE),
  'shared-flavour': allOf('src/compat/node-flavour.ts'),
  'shared-forks': allOf('src/compat/forks.ts'),
  'shared-transport': allOf('src/contract/printer.ts'),
}

/** Keeps the engine out of what every program loads. Bundlers follow this `require` without help. */
const LAZY_ENGINE = {
  name: 'lazy-engine',
  load: {
    filter: { id: /load-engine\.ts$/ },
    handler: () => `export const loadEngine = () => require('./engine.cjs').nodeEngine`,
  },
  resolveId: { filter: { id: /^\.\/engine\.cjs$/ }, handler: (id) => ({ id, external: true }) },
}

const TSCONFIG = readFileSync(new URL('../../tsconfig.json', import.meta.url), 'utf8')

/** Browserify cannot parse `??=`. rolldown could only spell that out together with other syntax, which would be slower. */
const WITHOUT_LOGICAL_ASSIGNMENT = {
  name: 'without-logical-assignment',
  transform: {
    filter: { id: /\.ts$/, code: /(\?\?|\|\||&&)=/ },
    async handler(source) {
      const { code } = await transform(source, {
        loader: 'ts',
        tsconfigRaw: TSCONFIG,
        supported: { 'logical-assignment': false },
      })
      return { code, map: null }
    },
  },
}

// Within someone's ESM bundle there is no `__filename`.
const OWN_FILE = { 'import.meta.url': `typeof __filename === 'string' ? __filename : undefined` }

/** An entry whose one export is what `require` returns. */
async function callableEntry(entry) {
  const names = (await exportsOf(entry)).filter((name) => name !== 'default').join(', ')
  return `import main, { ${names} } from ${JSON.stringify(resolve(entry))}
    import { withMembers } from 'generated:with-members'
    export default withMembers(main, { default: main, ${names} })`
}

async function bundleEntries(entries, layers = {}, embedded = {}) {
  // A layer is an entry too, if an empty one: its exports are then plain properties, which are faster than getters.
  const sources = Object.fromEntries(Object.keys(layers).map((name) => [name, 'export {}']))
  for (const name of Object.keys(entries).filter(isCallable)) sources[name] = await callableEntry(entries[name])
  const input = Object.fromEntries(Object.keys(sources).map((name) => [name, `generated:${name}`]))
  for (const name of Object.keys(entries)) if (!isCallable(name)) input[name] = entries[name]
  const plugins = [
    LAZY_CREATE_REQUIRE,
    LAZY_ENGINE,
    WITHOUT_LOGICAL_ASSIGNMENT,
    generated({ ...sources, 'with-members': `export ${WITH_MEMBERS}` }),
  ]
  return bundle({ input, embedded, define: OWN_FILE, plugins }, { ...OUTPUT, codeSplitting: splitInto(layers) })
}

export function buildCommonJs(embedded) {
  const { edge, 'compat-browser': compat } = BROWSER_ENTRIES
  const entries = {
    ...LAZY_ENTRIES,
    ...STAND_INS,
    ...TOOL_ENTRIES,
    ...TESTING_ENTRY,
    edge,
    'compat-browser': compat,
    engine: ENGINE,
  }
  return Promise.all([bundleEntries(entries, LAYERS, embedded), bundleEntries(LITE_ENTRY)])
}
