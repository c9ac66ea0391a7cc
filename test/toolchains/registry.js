// A package registry on loopback. It offers the packed debugprint and the locked versions of everything else,
// so the package managers do real installations that need no network and that no new release can change.
import { execFileSync } from 'node:child_process'
import { createHash } from 'node:crypto'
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

/** The tarballs that a description has offered, by their path on the server. */
const tarballs = new Map()

function pack(folder) {
  if (folder === OWN_FOLDER) return readFileSync(inject('tarball'))
  const args = ['-cz', '--hard-dereference', '--exclude=node_modules', '-C', dirname(folder), basename(folder)]
  return execFileSync('tar', args, { maxBuffer: Infinity })
}

function offerTarball({ folder, manifest: { name, version } }, origin) {
  const path = `${name}/-/${basename(name)}-${version}.tgz`
  if (!tarballs.has(path)) tarballs.set(path, pack(folder))
  return { tarball: `${origin}/${path}`, shasum: createHash('sha1').update(tarballs.get(path)).digest('hex') }
}

function describePackage(name, origin) {
  const copies = PACKAGES.filter(({ manifest }) => manifest.name === name)
  if (copies.length === 0) return undefined
  const byVersion = (describe) => Object.fromEntries(copies.map((copy) => [copy.manifest.version, describe(copy)]))
  return JSON.stringify({
    name,
    'dist-tags': { latest: copies[0].manifest.version },
    time: byVersion(() => PUBLISHED),
    versions: byVersion((copy) => ({ ...copy.manifest, dist: offerTarball(copy, origin) })),
  })
}

/** Resolves with the registry's address. It does not keep the process alive. */
export async function startRegistry() {
  const server = createServer((request, response) => {
    const path = decodeURIComponent(request.url.slice(1))
    const body = tarballs.get(path) ?? describePackage(path, `http://${request.headers.host}`)
    response.writeHead(body ? 200 : 404, { 'content-type': `application/${tarballs.has(path) ? 'gzip' : 'json'}` })
    response.end(body ?? '{}')
  })
  await once(server.listen(0, '127.0.0.1').unref(), 'listening')
  return `http://127.0.0.1:${server.address().port}`
}
