// Builds and packs the package, and unpacks it into an empty folder, where the tests' child processes run.
import { execFileSync } from 'node:child_process'
import { cpSync, mkdirSync, mkdtempSync, readdirSync, realpathSync, rmSync, symlinkSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { basename, join, resolve } from 'node:path'

/** The commits that were released. Each is installed beside the current package, as `debugprint-<commit>`. */
export const RELEASES = readdirSync('test/released').map((file) => basename(file, '.tgz'))

function unpack(tarball, target) {
  mkdirSync(target, { recursive: true })
  execFileSync('tar', ['-xzf', tarball, '-C', target, '--strip-components=1'])
}

export default function install({ provide }) {
  const home = realpathSync(mkdtempSync(join(tmpdir(), 'debugprint-test-')))
  // Packing builds, through the `prepare` script.
  execFileSync('npm', ['pack', '--silent', '--pack-destination', home], { stdio: ['ignore', 'ignore', 'inherit'] })
  const tarball = join(home, readdirSync(home)[0])
  unpack(tarball, join(home, 'node_modules/debugprint'))
  for (const release of RELEASES)
    unpack(`test/released/${release}.tgz`, join(home, `node_modules/debugprint-${release}`))
  // Dependencies and peers are linked, so that the tests need no network.
  for (const name of readdirSync('node_modules')) {
    if (name[0] !== '.') symlinkSync(resolve('node_modules', name), join(home, 'node_modules', name))
  }
  cpSync('test/fixtures', join(home, 'fixtures'), { recursive: true })
  provide('home', home)
  provide('tarball', tarball)
  return () => rmSync(home, { recursive: true, force: true })
}
