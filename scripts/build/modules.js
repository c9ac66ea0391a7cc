// The package as ES modules: what bundlers and browsers take, and the command.
import { bundle } from './bundle.js'
import { BROWSER_ENTRIES, LAZY_ENTRIES, LITE_ENTRY, TESTING_ENTRY } from './entries.js'
import { allOf, CORE, sharedWithEngine, splitInto } from './layers.js'

const LAYERS = {
  'shared-core': allOf(...CORE),
  'shared-compat': allOf('src/compat/factory.ts'),
  'shared-encoder': sharedWithEngine('src/browser.ts'),
  'shared-variables': sharedWithEngine('src/edge.ts', 'src/compat-browser.ts'),
  'shared-renderer': allOf('src/contract/renderers.ts'),
  'shared-browser': allOf('src/browser/host.ts'),
  'browser-main': allOf('src/browser/main.ts'),
  'browser-edge': allOf('src/browser/edge.ts'),
  'shared-tools': sharedWithEngine('src/cli/main.ts'),
  engine: allOf('src/node/host.ts'),
}

const OUTPUT = { format: 'esm', dir: 'dist', entryFileNames: '[name].js', chunkFileNames: '[name].js' }

export function buildModules(embedded) {
  // Node's own `import` goes to the CommonJS files: see stubs.js.
  const forBundlers = Object.entries(LAZY_ENTRIES).map(([name, entry]) => [`${name}-module`, entry])
  const input = { ...Object.fromEntries(forBundlers), ...TESTING_ENTRY, ...BROWSER_ENTRIES, cli: 'src/cli/main.ts' }
  return Promise.all([
    bundle({ input, embedded }, { ...OUTPUT, codeSplitting: splitInto(LAYERS) }),
    bundle({ input: LITE_ENTRY }, { ...OUTPUT, comments: true }),
  ])
}
