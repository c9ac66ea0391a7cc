import { execFileSync } from 'node:child_process'
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { installFromCondaForge } from '../conda-forge.js'

const { platform, arch } = process
const CACHE = resolve('.cache/runtimes')

// Exact versions, so that a runtime's next release cannot turn the tests red.
const NODE_VERSIONS = { node20: '20.20.2', node22: '22.22.3', node24: '24.16.0', node26: '26.10.0' }
/** conda-forge's Node does its reading and writing through this shared library. */
const LIBUV = 'libuv=1.52.1'
// `bun` and `deno` on npm fetch these packages in an install script, which newer versions of npm do not run.
const NPM_PACKAGES = {
  bun: `npm:@oven/bun-${platform}-${arch === 'arm64' ? 'aarch64' : arch}@1.5.0`,
  deno: `npm:@deno/${platform}-${arch}${platform === 'linux' ? '-glibc' : ''}@2.9.6`,
}

const nodeFolder = (version) => join(CACHE, `node-${version}`)
const nodeBinary = (version) => join(nodeFolder(version), 'bin/node')

export const BINARIES = {
  ...Object.fromEntries(Object.entries(NODE_VERSIONS).map(([name, version]) => [name, nodeBinary(version)])),
  bun: join(CACHE, 'node_modules/bun/bin/bun'),
  deno: join(CACHE, 'node_modules/deno/deno'),
}

function installBunAndDeno() {
  const manifest = JSON.stringify({ private: true, dependencies: NPM_PACKAGES })
  const manifestPath = join(CACHE, 'package.json')
  if ([BINARIES.bun, BINARIES.deno].every(existsSync) && readFileSync(manifestPath, 'utf8') === manifest) return
  writeFileSync(manifestPath, manifest)
  execFileSync('npm', ['install', '--no-bin-links', '--no-package-lock', '--ignore-scripts'], {
    cwd: CACHE,
    stdio: 'inherit',
  })
}

/** Fetches the runtimes, once. */
export default function installRuntimes() {
  mkdirSync(CACHE, { recursive: true })
  for (const version of Object.values(NODE_VERSIONS)) {
    if (!existsSync(nodeBinary(version))) installFromCondaForge(nodeFolder(version), [`nodejs=${version}`, LIBUV])
  }
  installBunAndDeno()
}
