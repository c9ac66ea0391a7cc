// Installs the packages of ./tools, once for each version of its lock file. They are too heavy for every `npm ci`.
import { execFileSync } from 'node:child_process'
import { cpSync, existsSync, readFileSync, writeFileSync } from 'node:fs'
import { join, resolve } from 'node:path'

const SOURCE = 'test/toolchains/tools'
export const TOOLS = resolve('.cache/toolchains')

export default function installTools() {
  const lock = readFileSync(join(SOURCE, 'package-lock.json'), 'utf8')
  const installed = join(TOOLS, 'installed-lock.json')
  if (existsSync(installed) && readFileSync(installed, 'utf8') === lock) return
  cpSync(SOURCE, TOOLS, { recursive: true })
  // No links to commands, because two versions of Yarn would claim the same name.
  execFileSync('npm', ['ci', '--ignore-scripts', '--no-bin-links', '--no-audit', '--no-fund'], {
    cwd: TOOLS,
    stdio: 'inherit',
  })
  writeFileSync(installed, lock)
}
