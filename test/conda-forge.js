// Node has no npm package from its own makers, so the tests take its other versions from conda-forge.
import { spawnSync } from 'node:child_process'
import { rmSync } from 'node:fs'

/** Makes `folder` afresh, with the packages and flags in `args`. */
export function installFromCondaForge(folder, args) {
  rmSync(folder, { recursive: true, force: true })
  const create = ['create', '--yes', '--quiet', '--prefix', folder, '--override-channels', '--channel', 'conda-forge']
  const { error, status } = spawnSync('micromamba', [...create, ...args], { stdio: 'inherit' })
  if (error) throw new Error('These tests need micromamba on the PATH, to fetch Node from conda-forge.')
  if (status !== 0) throw new Error(`micromamba could not install ${args.join(' ')}`)
}
