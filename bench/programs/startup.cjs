// Loads a library, creates a logger and calls it, switched off: node startup.cjs <package> <import|require>
const { report } = require('./report.cjs')

const [name, how] = process.argv.slice(2)

async function main() {
  // Starting the ES module loader is no library's cost.
  if (how === 'import') await import('./report.js')
  const start = process.hrtime.bigint()
  const create =
    how === 'import' ? await import(name).then((entry) => entry.default ?? entry.createDebug) : require(name)
  create('app')('ready')
  report({ wall: Number(process.hrtime.bigint() - start) / 1e6 })
}

main()
