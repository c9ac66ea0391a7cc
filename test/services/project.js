// A project made of the code blocks of docs/recipes.md and the application in ./app, with the packed package.
import { cpSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { transformSync } from 'esbuild'
import { folder, runtime, start, until } from '../support/child.js'

const page = readFileSync('docs/recipes.md', 'utf8')
const TYPESCRIPT = { loader: 'ts', tsconfigRaw: { compilerOptions: { experimentalDecorators: true } } }

/** The page's examples, under the file names in their first lines. */
export const RECIPES = Object.fromEntries(
  [...page.matchAll(/^```[jt]s\n(\/\/ (\S+)\n.*?)^```/gms)].map(([, code, name]) => [name, code]),
)

/** The variables that the page's shell block with `word` sets. */
export function variablesOf(word) {
  const [, block] = [...page.matchAll(/^```sh\n(.*?)^```/gms)].find(([, code]) => code.includes(word))
  return Object.fromEntries([...block.matchAll(/([A-Z_]+)='?([^\s']+)/g)].map(([, name, value]) => [name, value]))
}

export function project(files) {
  const cwd = folder({ 'package.json': '{ "type": "module" }', ...RECIPES, ...files })
  cpSync('test/services/app', cwd, { recursive: true })
  symlinkSync(resolve('test/services/node_modules'), join(cwd, 'node_modules'))
  for (const name of ['nest-app', 'app.module']) {
    const source = readFileSync(join(cwd, `${name}.ts`), 'utf8')
    writeFileSync(join(cwd, `${name}.js`), transformSync(source, TYPESCRIPT).code)
  }
  return cwd
}

/** Starts a program of the project. It can connect only to `ports` on loopback, whatever an SDK's defaults are. */
export function launch(cwd, args, { env, ports = [] } = {}) {
  return start(runtime, ['--import', './only-our-ports.mjs', ...args], {
    cwd,
    env: { DEBUG: '', OUR_PORTS: ports.join(), ...env },
  })
}

/** Starts a server of the project, and waits until it listens. */
export async function serve(cwd, args, options) {
  const run = launch(cwd, args, options)
  const portOf = () => /^port (\d+)$/m.exec(run.stdout)?.[1]
  await until(() => portOf() || run.child.exitCode !== null)
  if (!portOf()) throw new Error(`the server did not start:\n${run.stderr}`)
  return Object.assign(run, { port: portOf(), url: `http://127.0.0.1:${portOf()}` })
}
