// Builds dist/. docs/architecture.md says why it has the files that it has.
import { chmodSync, rmSync } from 'node:fs'
import { fileURLToPath } from 'node:url'
import { buildCommonJs } from './build/common-js.js'
import { embeddedCode } from './build/embedded.js'
import { buildModules } from './build/modules.js'
import { writeStubs } from './build/stubs.js'
import { buildTypes } from './build/types.js'

process.chdir(fileURLToPath(new URL('..', import.meta.url)))

rmSync('dist', { recursive: true, force: true })
const embedded = await embeddedCode()
await Promise.all([buildModules(embedded), buildCommonJs(embedded)])
await writeStubs()
buildTypes()
chmodSync('dist/cli.js', 0o755)
