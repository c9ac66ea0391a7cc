// Holds the source to the one-way imports of docs/architecture.md.
import { readdirSync, readFileSync } from 'node:fs'
import { posix } from 'node:path'
import { expect, test } from 'vitest'

/** A file imports from its own folder, and from the rows above its own. */
const ROWS = [
  ['record'],
  ['platform'],
  ['render'],
  ['encode'],
  ['core'],
  ['history'],
  ['sink'],
  ['node', 'browser'],
  ['compat', 'cli', 'contract'],
  ['entry point'],
]

const files = ['src', 'transports'].flatMap((root) =>
  readdirSync(root, { recursive: true, encoding: 'utf8' })
    .filter((file) => file.endsWith('.ts'))
    .map((file) => `${root}/${file.replaceAll('\\', '/')}`),
)
const folderOf = (file: string) => /^src\/([^/]+)\//.exec(file)?.[1] ?? 'entry point'
const rowOf = (file: string) => ROWS.findIndex((row) => row.includes(folderOf(file)))
const importsOf = (file: string) =>
  [...readFileSync(file, 'utf8').matchAll(/(?:from |import |import\()'([^']+)'/g)].map(([, path]) => path)

function isAllowed(file: string, target: string): boolean {
  if (folderOf(target) === 'entry point') return false
  return folderOf(target) === folderOf(file) || rowOf(target) < rowOf(file)
}

test('every folder has a row', () => {
  expect(files.length).toBeGreaterThan(50)
  expect(files.filter((file) => rowOf(file) < 0)).toEqual([])
})

test('imports point up, and nothing imports an entry point', () => {
  const forbidden = files.flatMap((file) =>
    importsOf(file)
      .filter((path) => path.startsWith('.') && !isAllowed(file, posix.join(posix.dirname(file), path)))
      .map((path) => `${file} imports ${path}`),
  )
  expect(forbidden).toEqual([])
})

test('the record format uses no platform API', () => {
  const usesPlatform = (file: string) =>
    /'node:|\bprocess\.|\bBuffer\b[.(]|\bglobalThis\b/.test(readFileSync(file, 'utf8'))
  expect(files.filter((file) => folderOf(file) === 'record' && usesPlatform(file))).toEqual([])
})
