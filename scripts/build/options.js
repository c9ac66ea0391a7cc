// esbuild's options for code that runs on Node.
export const FOR_NODE = {
  bundle: true,
  platform: 'node',
  target: 'node20',
  packages: 'external',
  // Less to install and to read at start-up. Short lines keep Node's report of an uncaught error readable.
  minify: true,
  lineLimit: 160,
  logLevel: 'warning',
}

/** Gets `node:module` only when it is needed, as loading it takes time. */
const LAZY_CREATE_REQUIRE = {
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
}

// Our CommonJS inside someone's ESM bundle has neither `require` nor `__filename`, so it must not need them to load.
export const COMMON_JS = {
  ...FOR_NODE,
  format: 'cjs',
  define: { 'import.meta.url': 'ownFile' },
  banner: { js: '"use strict";var ownFile=typeof __filename==="string"?__filename:void 0;' },
  plugins: [LAZY_CREATE_REQUIRE],
}
