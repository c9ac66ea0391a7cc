// Builds the entry points for browsers and for other hosts without Node's modules.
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

/** Writes a file with a source map that puts all of it on the ignore list, so that a console names the caller's line. */
async function buildIgnored(file, options) {
  const code = (await build({ ...FOR_BROWSERS, ...options })).outputFiles[0].text.trimEnd()
  // One segment for each line is all that an ignore list needs; real positions would be 130 KB for each file.
  const mappings = code
    .split('\n')
    .map(() => 'AAAA')
    .join(';')
  const source = { sources: ['debugprint'], sourcesContent: [''], names: [], mappings }
  writeToDist(file, [code, `//# sourceMappingURL=${file}.map`])
  writeToDist(`${file}.map`, [JSON.stringify({ version: 3, ...source, ignoreList: [0], x_google_ignoreList: [0] })])
}

export async function buildForBrowsers() {
  const commonJs = 'browser-kit.cjs'
  await buildIgnored(commonJs, { ...combined(BROWSER_ENTRIES), format: 'cjs' })
  for (const [name, entry] of Object.entries(BROWSER_ENTRIES)) {
    // A page may load one of these as it is, so each stands alone.
    await buildIgnored(`${name}.js`, { entryPoints: [entry], format: 'esm' })
    writeToDist(`${name}.cjs`, [`module.exports = require('./${commonJs}')['${name}']()`])
  }
}
