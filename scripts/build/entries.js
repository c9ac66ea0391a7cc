// The entry points, by their name in dist/.
import { mkdirSync, readdirSync, writeFileSync } from 'node:fs'
import { basename, dirname } from 'node:path'
import { build } from 'esbuild'

const fromSrc = (...names) => Object.fromEntries(names.map((name) => [name, `src/${name}.ts`]))
const TRANSPORT_FILES = readdirSync(new URL('../../transports', import.meta.url)).filter((file) => file.endsWith('.ts'))

/** They load the engine only when it is needed. */
export const LAZY_ENTRIES = fromSrc('index', 'compat')
/** What `register` gives to those who ask for these packages. Programs do not import them by name. */
export const STAND_INS = fromSrc('obug', 'weald')
/** They work on Node's CommonJS loader, or depend on CommonJS packages, so one CommonJS build serves both formats. */
export const TOOL_ENTRIES = {
  ...fromSrc('register', 'transport'),
  ...Object.fromEntries(TRANSPORT_FILES.map((file) => [`transports/${basename(file, '.ts')}`, `transports/${file}`])),
}
export const BROWSER_ENTRIES = fromSrc('browser', 'edge', 'workerd', 'compat-browser', 'transport-browser')
export const TESTING_ENTRY = fromSrc('testing')
export const LITE_ENTRY = fromSrc('lite')

/** For `require`, these entries are their default export, with the named exports as its properties. */
export const isCallable = (name) => !/^(register|testing|transport|transport-browser|engine)$/.test(name)

/** The source of the function that makes what `require` returns for those. */
export const WITH_MEMBERS = `function withMembers(main, members) {
  for (const name of Object.keys(members)) {
    if (!(name in main)) Object.defineProperty(main, name, { value: members[name], writable: true, configurable: true })
  }
  return main
}`

/** The names that the source `entry` exports. */
export async function exportsOf(entry) {
  const options = { bundle: true, format: 'esm', platform: 'node', packages: 'external', metafile: true, write: false }
  const { metafile } = await build({ ...options, entryPoints: [entry] })
  return Object.values(metafile.outputs)[0].exports
}

/** The path from the entry `name` to another file in dist/. */
export const pathFrom = (name, file) => (name.includes('/') ? '../' : './') + file

export function writeLines(path, lines) {
  mkdirSync(dirname(path), { recursive: true })
  writeFileSync(path, `${lines.join('\n')}\n`)
}

export const writeToDist = (file, lines) => writeLines(`dist/${file}`, lines)
