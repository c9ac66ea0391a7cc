// Files of a few lines, which lead a runtime or a bundler to the build that it can use.
import { exportsOf, LAZY_ENTRIES, STAND_INS, WITH_MEMBERS, writeLines, writeToDist } from './entries.js'

/** An ES module cannot load the engine later and synchronously, so Node's `import` gets the CommonJS build. */
async function writeImportStub([name, entry]) {
  const names = (await exportsOf(entry)).filter((name) => name !== 'default')
  const named = names.length > 0 ? [`export const { ${names.join(', ')} } = main`] : []
  writeToDist(`${name}.js`, [`import main from './${name}.cjs'`, '', 'export default main', ...named])
}

/** A bundler's `require` gets the ES modules, so that a page which uses both formats has the library once. */
function writeRequireStub(name) {
  writeToDist(`${name}-from-module.cjs`, [
    WITH_MEMBERS,
    '',
    `const entry = require('./${name}.js')`,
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
  await Promise.all(Object.entries({ ...LAZY_ENTRIES, ...STAND_INS }).map(writeImportStub))
  for (const name of ['browser', 'compat-browser']) writeRequireStub(name)
  for (const [name, fields] of Object.entries(FOLDERS)) {
    writeLines(`${name}/package.json`, [JSON.stringify(fields, null, 2)])
  }
}
