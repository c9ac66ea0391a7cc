// Prints values of the corpus as the build in dist/ shows them, beside console.log's text.
//   npm run build && node test/libraries/compare.js [pattern] [--redact] [--terminal] [--ours] [--counts]
import { fileURLToPath } from 'node:url'
import { inspect, parseArgs } from 'node:util'
import { installLibraries } from './install.js'
import { countLines, loadShow } from './show.js'

const flag = { type: 'boolean' }
const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: { redact: flag, terminal: flag, ours: flag, counts: flag },
})

installLibraries()
// As in the tests: no proxy variable applies, and `process` shows nothing of this shell's.
for (const name of Object.keys(process.env)) if (name !== 'PATH') delete process.env[name]
const { corpus } = await import('./corpus/index.js')
const show = loadShow(fileURLToPath(new URL('../..', import.meta.url)))
const options = {
  format: flags.terminal ? 'pretty' : 'plain',
  terminal: flags.terminal,
}

process.on('unhandledRejection', (reason) => console.log(`UNHANDLED REJECTION: ${reason}`))
for await (const { name, redact, value } of corpus(new RegExp(positionals[0] ?? '.'))) {
  const ours = show((debug) => debug.value(value), { ...options, redact: flags.redact && redact })
  const theirs = inspect(value)
  console.log(`=== ${name}: ${countLines(ours)} lines, console.log ${countLines(theirs)}`)
  if (!flags.counts) console.log(flags.ours ? ours : `${ours}--- console.log\n${theirs}\n`)
}
