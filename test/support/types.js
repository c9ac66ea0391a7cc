import { join } from 'node:path'
import { folder, home, node } from './child.js'

const compilerOptions = {
  strict: true,
  noEmit: true,
  module: 'nodenext',
  target: 'es2022',
  types: ['node'],
  allowJs: true,
  checkJs: true,
  moduleDetection: 'force',
}

/** What the compiler has to say about `files`, checked against the packed package. */
export async function typeErrors(files) {
  const cwd = folder({ ...files, 'tsconfig.json': JSON.stringify({ compilerOptions }) })
  const run = await node([join(home, 'node_modules/typescript/bin/tsc')], { cwd })
  return run.stdout + run.stderr
}
