// Builds dist/. docs/architecture.md says why it has the files that it has.
import { rmSync } from 'node:fs'
import { fileURLToPath } from 'node:url'
import { buildForBrowsers } from './build/browser.js'
import { buildForNode } from './build/node.js'
import { buildTypes } from './build/types.js'

process.chdir(fileURLToPath(new URL('..', import.meta.url)))

rmSync('dist', { recursive: true, force: true })
await Promise.all([buildForNode(), buildForBrowsers()])
buildTypes()
