// Files of a few lines, which lead a runtime or a bundler to the build that it can use.
import { basename } from 'node:path'
import {
  exportsOf,
  isCallable,
  LAZY_ENTRIES,
  STAND_INS,
  TOOL_ENTRIES,
  WITH_MEMBERS,
  writeLines,
  writeToDist,
} from './entries.js'

/** Gives `import` the CommonJS build. For the main entry and compat, that is the only way to load the engine later. */
async function writeImportStub([name, entry]) {
  const names = (await exportsOf(entry)).filter((name) => name !== 'default')
  const from = `'./${basename(name)}.cjs'`
  const list = `{ ${names.join(', ')} }`
  const named = names.length > 0 ? [`export const ${list} = main`] : []
  const callable = [`import main from ${from}`, '', 'export default main', ...named]
  writeToDist(
    `${name}.js`,
    isCallable(name) ? callable : [names.length > 0 ? `export ${list} from ${from}` : `import ${from}`],
  )
}

/**
 * A bundler's `require` gets the ES modules, so that a page which uses both formats has the library once.
 * `imports` in package.json tells bundlers from the others, such as Jest, by the `module` condition.
 */
function writeRequireStub(name) {
  writeToDist(`${name}-require.cjs`, [
    WITH_MEMBERS,
    '',
    `const entry = require('#${name}')`,
    'module.exports = withMembers(entry.default, entry)',
  ])
}

/** For resolvers that do not read `exports`, `debugprint/lite` has to be a folder. */
const FOLDERS = {
  lite: { main: '../dist/lite.cjs' },
  compat: { main: '../dist/compat.cjs', browser: '../dist/compat-browser.cjs' },
  transport: { main: '../dist/transport.cjs', browser: '../dist/transport-browser.js' },
}

export async function writeStubs() {
  await Promise.all(Object.entries({ ...LAZY_ENTRIES, ...STAND_INS, ...TOOL_ENTRIES }).map(writeImportStub))
  for (const name of ['browser', 'compat-browser']) writeRequireStub(name)
  for (const [name, fields] of Object.entries(FOLDERS)) {
    writeLines(`${name}/package.json`, [JSON.stringify(fields, null, 2)])
  }
}
