// A package registry on loopback. It offers the packed debugprint and the locked versions of everything else,
// so the package managers do real installations that need no network and that no new release can change.
import { execFileSync } from 'node:child_process'
import { once } from 'node:events'
import { existsSync, readFileSync } from 'node:fs'
import { createServer } from 'node:http'
import { basename, dirname, join, resolve } from 'node:path'
import { inject } from 'vitest'
import { home } from '../support/child.js'
import { TOOLS } from './install-tools.js'

// Package managers hold back versions that are only hours old.
const PUBLISHED = '2020-01-01T00:00:00.000Z'
const OWN_FOLDER = join(home, 'node_modules/debugprint')

const readJson = (...path) => JSON.parse(readFileSync(join(...path), 'utf8'))

/** The installed packages of a project, without those that only its developers need. */
function packageFolders(root) {
  return Object.entries(readJson(root, 'package-lock.json').packages)
    .filter(([path, { dev }]) => path && !dev && existsSync(join(root, path)))
    .map(([path]) => join(root, path))
}

const PACKAGES = [OWN_FOLDER, ...packageFolders(resolve('.')), ...packageFolders(TOOLS)].map((folder) => ({
  folder,
  manifest: readJson(folder, 'package.json'),
}))

function describePackage(name, origin) {
  const manifests = PACKAGES.map(({ manifest }) => manifest).filter((manifest) => manifest.name === name)
  if (manifests.length === 0) return undefined
  const byVersion = (value) => Object.fromEntries(manifests.map((manifest) => [manifest.version, value(manifest)]))
  const tarball = ({ version }) => `${origin}/${name}/-/${basename(name)}-${version}.tgz`
  return JSON.stringify({
    name,
    'dist-tags': { latest: manifests[0].version },
    time: byVersion(() => PUBLISHED),
    versions: byVersion((manifest) => ({ ...manifest, dist: { tarball: tarball(manifest) } })),
  })
}

function packTarball(name, file) {
  const { folder } =
    PACKAGES.find(({ manifest }) => manifest.name === name && file === `${basename(name)}-${manifest.version}.tgz`) ??
    {}
  if (!folder) return undefined
  if (folder === OWN_FOLDER) return readFileSync(inject('tarball'))
  const args = ['-cz', '--hard-dereference', '--exclude=node_modules', '-C', dirname(folder), basename(folder)]
  return execFileSync('tar', args, { maxBuffer: Infinity })
}

/** Resolves with the registry's address. It does not keep the process alive. */
export async function startRegistry() {
  const server = createServer((request, response) => {
    const [name, file] = decodeURIComponent(request.url.slice(1)).split('/-/')
    const body = file ? packTarball(name, file) : describePackage(name, `http://${request.headers.host}`)
    response.writeHead(body ? 200 : 404, { 'content-type': file ? 'application/octet-stream' : 'application/json' })
    response.end(body ?? '{}')
  })
  await once(server.listen(0, '127.0.0.1').unref(), 'listening')
  return `http://127.0.0.1:${server.address().port}`
}
