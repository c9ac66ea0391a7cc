// Builds the declarations, and beside each entry point a file that leads to its own.
import { execFileSync } from 'node:child_process'
import { readdirSync, readFileSync, rmSync } from 'node:fs'
import { createRequire } from 'node:module'
import { dirname, join, posix } from 'node:path'
import { isCallable, LAZY_ENTRIES, LITE_ENTRY, pathFrom, TESTING_ENTRY, TOOL_ENTRIES, writeToDist } from './entries.js'

const ROOT = 'dist/types'
/** Every build of an entry has the types of the one for Node. */
const ENTRIES = { ...LAZY_ENTRIES, ...TOOL_ENTRIES, ...TESTING_ENTRY, ...LITE_ENTRY }

/** Removes the declarations that no entry point refers to. */
function prune() {
  const wanted = new Set(Object.values(ENTRIES).map((entry) => join(ROOT, entry.replace(/ts$/, 'd.ts'))))
  for (const file of wanted) {
    for (const [, path] of readFileSync(file, 'utf8').matchAll(/['"](\.[^'"]+)\.js['"]/g)) {
      wanted.add(join(dirname(file), `${path}.d.ts`))
    }
  }
  for (const file of readdirSync(ROOT, { recursive: true })) {
    if (file.endsWith('.d.ts') && !wanted.has(join(ROOT, file))) rmSync(join(ROOT, file))
  }
}

/** What `require` returns: the default export, with the named exports and the types as its members. */
function callableDeclaration(from, entry) {
  const exported = readFileSync(entry, 'utf8').matchAll(/^export (?:type \{(.*?)\}|interface (\w+) \{)/gms)
  const types = [...exported].flatMap(([, names, name]) => name ?? names.match(/\w+/g))
  return [
    `import type * as entry from '${from}'`,
    'declare const main: typeof entry.default & Omit<typeof entry, keyof typeof entry.default>',
    `declare namespace main {${types.map((type) => `\n  type ${type} = entry.${type}`).join('')}\n}`,
    'export = main',
  ]
}

/** An entry point's declarations as an ES module. What they refer to is the same for both formats. */
function moduleDeclaration(name, entry) {
  const declarations = readFileSync(join(ROOT, entry.replace(/ts$/, 'd.ts')), 'utf8')
  const moved = (_, path) => `'${pathFrom(name, posix.join('types', posix.dirname(entry), path))}'`
  return [declarations.replace(/['"](\.[^'"]+\.js)['"]/g, moved).trimEnd()]
}

export function buildTypes() {
  const tsc = join(dirname(createRequire(import.meta.url).resolve('typescript/package.json')), 'bin/tsc')
  const flags = [
    '--noEmit',
    'false',
    '--noCheck',
    '--declaration',
    '--emitDeclarationOnly',
    '--stripInternal',
    '--outDir',
    ROOT,
  ]
  execFileSync(process.execPath, [tsc, ...flags], { stdio: 'inherit' })
  prune()
  // ES modules can import CommonJS declarations, but not the other way round.
  writeToDist('types/package.json', ['{ "type": "commonjs" }'])

  for (const [name, entry] of Object.entries(ENTRIES)) {
    const from = pathFrom(name, `types/${entry.replace(/ts$/, 'js')}`)
    writeToDist(`${name}.d.ts`, moduleDeclaration(name, entry))
    writeToDist(`${name}.d.cts`, isCallable(name) ? callableDeclaration(from, entry) : [`export * from '${from}'`])
  }
}
