// Replacing npm debug in a whole dependency tree: by a preload, or by a package manager's override.
import { beforeAll, describe, expect, test } from 'vitest'
import { lines, records } from '../support/child.js'
import { PROGRAMS } from '../support/programs.js'
import { installProject, MANAGER_NAMES } from './projects.js'
import { cellUnder, codeUnder } from './recipes.js'

const DEPENDENCIES = { mocha: '*', express: '*', 'socket.io': '*', 'socket.io-client': '*' }
const USERS_OF_DEBUG = PROGRAMS.filter(([name]) => /^(express4|socket-io)/.test(name))
const FILES = {
  ...Object.fromEntries(USERS_OF_DEBUG.map(([name, , source]) => [name, source.replace('express4', 'express')])),
  'mocha.mjs': `import 'mocha/bin/mocha.js'`,
  'test/sum.cjs': `it('adds', () => require('assert').equal(1 + 1, 2))`,
}
const AS_RECORDS = { DEBUG: '*', DEBUG_TRANSPORT: 'ndjson:stderr' }

const withoutNodesWarnings = (text) => lines(text).filter((line) => !/^\((node:\d+\)|Use `node)/.test(line))

/** The namespace of each record. It fails if a line is not a record, as npm debug's are not. */
async function namespacesOf(running) {
  const { stderr, code } = await running
  expect(code, stderr.slice(-2000)).toBe(0)
  return records(withoutNodesWarnings(stderr).join('\n')).map((record) => record.namespace)
}

let unchanged

beforeAll(async () => {
  unchanged = await installProject('npm', { dependencies: { ...DEPENDENCIES, debugprint: '*' } }, FILES)
})

/** The namespace of each line that mocha logs through npm debug. */
async function mochasOwn() {
  const { stderr } = await unchanged.node(['mocha.mjs'], { DEBUG: '*' })
  const namespaces = stderr.match(/(?<=^\S+Z )mocha\S*/gm)
  expect(namespaces.length).toBeGreaterThan(40)
  return namespaces
}

test.each(['--import', '-r'])("%s debugprint/register makes records of all of mocha's lines", async (flag) => {
  expect(await namespacesOf(unchanged.node([flag, 'debugprint/register', 'mocha.mjs'], AS_RECORDS))).toEqual(
    await mochasOwn(),
  )
})

function itReachesTheWholeTree(manager, manifest, files) {
  let project
  beforeAll(async () => {
    project = await installProject(manager, manifest, { ...FILES, ...files })
  })

  // On Node 20, mocha itself does not start under Plug'n'Play: `require()` of an ES module cannot read zip files.
  if (manager !== 'Yarn PnP') {
    test("makes records of all of mocha's lines", async () => {
      expect(await namespacesOf(project.node(['mocha.mjs'], AS_RECORDS))).toEqual(await mochasOwn())
    })
  }

  test.each(USERS_OF_DEBUG)('makes records in %s', async (name, namespace) => {
    expect(await namespacesOf(project.node([name], AS_RECORDS))).toContain(namespace)
  })

  test('is silent while DEBUG is unset', async () => {
    const run = await project.node(['socket-io.cjs'], { DEBUG: undefined })
    expect([withoutNodesWarnings(run.stderr), run.stdout, run.code]).toEqual([[], '', 0])
  })
}

describe.each(MANAGER_NAMES)('the override for %s', (manager) => {
  const [manifest, index] = codeUnder('migrating', 'Overrides')
  const addition = JSON.parse(`{ ${cellUnder('migrating', 'Overrides', manager.split(' ')[0])} }`)
  itReachesTheWholeTree(
    manager,
    { ...addition, dependencies: { ...DEPENDENCIES, ...addition.dependencies } },
    { 'debug-compat/package.json': manifest, 'debug-compat/index.js': index },
  )
})

describe('"overrides": { "debug": "npm:debugprint" }', () => {
  itReachesTheWholeTree('npm', { dependencies: DEPENDENCIES, overrides: { debug: 'npm:debugprint' } })
})

test('register works under Yarn PnP', async () => {
  const project = await installProject('Yarn PnP', { dependencies: { ...DEPENDENCIES, debugprint: '*' } }, FILES)
  for (const [name, namespace] of USERS_OF_DEBUG) {
    expect(await namespacesOf(project.node(['-r', 'debugprint/register', name], AS_RECORDS))).toContain(namespace)
  }
})
