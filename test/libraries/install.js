import { execFileSync } from 'node:child_process'
import { existsSync, readFileSync, writeFileSync } from 'node:fs'

const LOCK_FILE = new URL('package-lock.json', import.meta.url)
const INSTALLED_LOCK_FILE = new URL('node_modules/.installed-lock.json', import.meta.url)

/** Installs the corpus's packages, unless those of this lock file are there already. */
export function installLibraries() {
  const lock = readFileSync(LOCK_FILE, 'utf8')
  if (existsSync(INSTALLED_LOCK_FILE) && readFileSync(INSTALLED_LOCK_FILE, 'utf8') === lock) return
  execFileSync('npm', ['ci', '--ignore-scripts', '--no-audit', '--no-fund', '--loglevel=error'], {
    cwd: new URL('.', import.meta.url),
    stdio: ['ignore', 'ignore', 'inherit'],
  })
  writeFileSync(INSTALLED_LOCK_FILE, lock)
}
