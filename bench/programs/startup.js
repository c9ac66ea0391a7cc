// Loads a library, creates a logger and calls it, switched off: node startup.js <package> <import|require>
import { createRequire } from 'node:module'
import { report } from './report.js'

const [name, how] = process.argv.slice(2)
const require = createRequire(import.meta.url)

const start = performance.now()
const create = how === 'import' ? (await import(name)).default : require(name)
create('app')('ready')
report({ wall: performance.now() - start })
