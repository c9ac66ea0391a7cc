// Installs this suite's packages, once for each version of its lock file.
import { execFileSync } from 'node:child_process'
import { copyFileSync, existsSync, readFileSync } from 'node:fs'

const here = (name) => new URL(name, import.meta.url)

export default function installServices() {
  const [wanted, installed] = [here('package-lock.json'), here('node_modules/.installed-lock.json')]
  if (existsSync(installed) && readFileSync(installed).equals(readFileSync(wanted))) return
  execFileSync('npm', ['ci', '--ignore-scripts', '--no-audit', '--no-fund', '--loglevel=error'], {
    cwd: here('.'),
    stdio: 'inherit',
  })
  copyFileSync(wanted, installed)
}
