// Projects as users have them: with linked tools, or installed by a real package manager.
import { execFile } from 'node:child_process'
import { mkdirSync, mkdtempSync, realpathSync, rmSync, symlinkSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { dirname, join } from 'node:path'
import { promisify } from 'node:util'
import { afterAll } from 'vitest'
import { folder, start } from '../support/child.js'
import { TOOLS } from './install-tools.js'
import { startRegistry } from './registry.js'

/** A path within one of the packages of ./tools. */
export const tool = (path) => join(TOOLS, 'node_modules', path)

/** A new folder that holds `files`, and has debugprint and the named tools installed. */
export function folderWith(tools, files) {
  const path = folder(files)
  for (const name of tools) {
    const link = join(path, 'node_modules', name)
    mkdirSync(dirname(link), { recursive: true })
    symlinkSync(tool(name), link)
  }
  return path
}

const YARN = [process.execPath, tool('@yarnpkg/cli-dist/bin/yarn.js')]
/** How each package manager installs, and how a project of its starts Node. */
const MANAGERS = {
  npm: { install: ['npm', 'install', '--no-audit', '--no-fund'], node: [process.execPath] },
  pnpm: { install: [process.execPath, tool('pnpm/bin/pnpm.cjs'), 'install'], node: [process.execPath] },
  'Yarn 1': { install: [process.execPath, tool('yarn/bin/yarn.js'), 'install'], node: [process.execPath] },
  'Yarn 4': { install: [...YARN, 'install'], node: [process.execPath], env: { YARN_NODE_LINKER: 'node-modules' } },
  'Yarn PnP': { install: [...YARN, 'install'], node: [...YARN, 'node'] },
}
export const MANAGER_NAMES = Object.keys(MANAGERS)

// Outside the tests' usual folder, where Node would find the checkout's packages in a parent folder.
const root = realpathSync(mkdtempSync(join(tmpdir(), 'debugprint-projects-')))
afterAll(() => rmSync(root, { recursive: true, force: true }))
let registry

/** The managers' settings: the loopback registry alone, caches of their own, and no call home. */
const settingsFor = (url) => ({
  '.npmrc': `registry=${url}\nupdate-notifier=false\n`,
  '.yarnrc': `registry "${url}"\ndisable-self-update-check true\n`,
  '.yarnrc.yml': `npmRegistryServer: ${url}\nunsafeHttpWhitelist: [127.0.0.1]\nenableTelemetry: false\n`,
})

/**
 * Installs a project with one of `MANAGER_NAMES`. Its dependencies can be debugprint and whatever ./tools has.
 * Resolves with its folder, and with `node(args, env)`, which runs Node there as a user of that manager would.
 */
export async function installProject(manager, manifest, files = {}) {
  registry ??= startRegistry()
  const cwd = mkdtempSync(join(root, 'project-'))
  const all = {
    'package.json': JSON.stringify({ private: true, ...manifest }),
    ...settingsFor(await registry),
    ...files,
  }
  for (const [name, content] of Object.entries(all)) {
    mkdirSync(dirname(join(cwd, name)), { recursive: true })
    writeFileSync(join(cwd, name), content)
  }
  const env = { PATH: process.env.PATH, HOME: root, ...MANAGERS[manager].env }
  const { install, node } = MANAGERS[manager]
  await promisify(execFile)(install[0], install.slice(1), { cwd, env }).catch((error) => {
    throw new Error(`${error.message}\n${error.stdout}`)
  })
  return {
    cwd,
    node: (args, more) => start(node[0], [...node.slice(1), ...args], { cwd, env: { ...env, ...more } }).ended,
  }
}
