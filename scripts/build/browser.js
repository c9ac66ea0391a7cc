// Builds the entry points for browsers and for other hosts without Node's modules.
import { basename, resolve } from 'node:path'
import { build } from 'esbuild'
import { BROWSER_ENTRIES, combined, writeToDist } from './entries.js'

const FOR_BROWSERS = {
  bundle: true,
  platform: 'browser',
  target: 'es2022',
  minify: true,
  write: false,
  logLevel: 'warning',
}

/** Pages rarely have a `process.env`, so their build leaves out the code that parses the variables. */
const PAGE_VARIABLES = {
  name: 'page-variables',
  setup(bundler) {
    bundler.onResolve({ filter: /^\.\/variables\.js$/ }, () => ({ path: resolve('src/browser/page-variables.ts') }))
  },
}

/** Writes each file with a source map that puts all of it on the ignore list, so that a console names the caller's line. */
async function buildIgnored(options) {
  for (const { path, text } of (await build({ ...FOR_BROWSERS, ...options })).outputFiles) {
    const file = basename(path)
    const code = text.trimEnd()
    // One segment for each line is all that an ignore list needs; real positions would be 130 KB for each file.
    const mappings = code
      .split('\n')
      .map(() => 'AAAA')
      .join(';')
    const source = { sources: ['debugprint'], sourcesContent: [''], names: [], mappings }
    writeToDist(file, [code, `//# sourceMappingURL=${file}.map`])
    writeToDist(`${file}.map`, [JSON.stringify({ version: 3, ...source, ignoreList: [0], x_google_ignoreList: [0] })])
  }
}

export async function buildForBrowsers() {
  const { browser, 'compat-browser': compat } = BROWSER_ENTRIES
  const commonJs = 'browser-kit.cjs'
  // A page may load this one as it is, so it stands alone.
  await buildIgnored({ entryPoints: [browser], format: 'esm', outfile: 'browser.js', plugins: [PAGE_VARIABLES] })
  // The same entry with all the variables, for edge runtimes, and compat. What they have in common is a third file.
  await buildIgnored({
    entryPoints: { edge: browser, 'compat-browser': compat },
    format: 'esm',
    splitting: true,
    chunkNames: 'browser-kit',
    outdir: 'dist',
  })
  await buildIgnored({ ...combined(BROWSER_ENTRIES), format: 'cjs', outfile: commonJs })
  for (const name of Object.keys(BROWSER_ENTRIES)) {
    writeToDist(`${name}.cjs`, [`module.exports = require('./${commonJs}')['${name}']()`])
  }
}
