// The entry points, by their name in dist/, and how they become modules.
import { mkdirSync, readdirSync, writeFileSync } from 'node:fs'
import { basename, dirname } from 'node:path'

/** Loaded by every program, so each is one small file. */
export const NODE_ENTRIES = {
  index: 'src/index.ts',
  compat: 'src/compat.ts',
  register: 'src/register.ts',
  testing: 'src/testing.ts',
}
const MODULES = readdirSync(new URL('../../transports', import.meta.url)).filter((file) => file.endsWith('.ts'))
/** For those who write or use transport modules. They share one file. */
export const TRANSPORT_ENTRIES = {
  transport: 'src/transport.ts',
  ...Object.fromEntries(MODULES.map((file) => [`transports/${basename(file, '.ts')}`, `transports/${file}`])),
}
export const BROWSER_ENTRIES = { browser: 'src/browser.ts', 'compat-browser': 'src/compat-browser.ts' }

/** For `require`, these entries are their default export, with the named exports as its properties. */
export const isCallable = (name) => /^(index|compat|browser|edge|compat-browser|transports\/.*)$/.test(name)

/** The source of a function that makes what `require` returns out of a module's exports. */
export const AS_CALLABLE = `(named) => {
  const main = named.default
  for (const key of Object.keys(named)) if (!(key in main)) Object.defineProperty(main, key, { value: named[key], writable: true, configurable: true })
  return main
}`

/** esbuild's options for a CommonJS file whose source is `contents`. */
export const fromCommonJs = (contents) => ({
  stdin: { contents, resolveDir: '.' },
  logOverride: { 'commonjs-variable-in-esm': 'silent' },
})

/** The options for one CommonJS file that holds several entries, each as a function that loads it. */
export function combined(entries) {
  const members = Object.entries(entries).map(
    ([name, entry]) => `'${name}': () => ${isCallable(name) ? 'asCallable' : ''}(require('./${entry}'))`,
  )
  return fromCommonJs(`const asCallable = ${AS_CALLABLE}; module.exports = { ${members.join(', ')} }`)
}

/** The path from the entry `name` to another file in dist/. */
export const pathFrom = (name, file) => (name.includes('/') ? '../' : './') + file

export function writeToDist(file, lines) {
  mkdirSync(dirname(`dist/${file}`), { recursive: true })
  writeFileSync(`dist/${file}`, `${lines.join('\n')}\n`)
}
