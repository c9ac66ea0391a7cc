// Builds dist/. docs/architecture.md says why it has the files that it has.
import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { fileURLToPath } from 'node:url'
import { buildForBrowsers } from './build/browser.js'
import { buildForNode } from './build/node.js'
import { buildTypes } from './build/types.js'

/**
 * To keep lines short, esbuild breaks strings with a backslash. Rollup's CommonJS plugin indents the line that follows,
 * and so puts a tab into the string.
 */
function rejoinStrings(file) {
  const rejoined = readFileSync(file, 'utf8').replace(/\\./gs, (pair) => (pair === '\\\n' ? '' : pair))
  writeFileSync(file, rejoined)
}

process.chdir(fileURLToPath(new URL('..', import.meta.url)))

rmSync('dist', { recursive: true, force: true })
await Promise.all([buildForNode(), buildForBrowsers()])
for (const file of readdirSync('dist')) if (file.endsWith('.cjs')) rejoinStrings(`dist/${file}`)
buildTypes()
