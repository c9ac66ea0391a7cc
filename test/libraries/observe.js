// node observe.js <the package's folder> <output file>
// Logs each value of the corpus in every way, and saves the texts for libraries.test.js.
import { writeFileSync } from 'node:fs'
import { setTimeout as sleep } from 'node:timers/promises'
import { inspect } from 'node:util'
import { corpus } from './corpus/index.js'
import { loadShow } from './show.js'

// Long enough for a call that logging made by mistake to cross a message port and be refused.
const SETTLE_MS = 10

const [folder, outputFile] = process.argv.slice(2)
const show = loadShow(folder)

let rejections = []
process.on('unhandledRejection', (reason) => rejections.push(`${reason}`))

/** Every way in which a value can get into a record. */
function logInEveryWay(value) {
  return (debug, { withContext }) => {
    debug.value(value)
    debug('appended', value)
    debug('%s and %o and %j', value, value, value)
    withContext({ value }, () => debug('context'))
  }
}

const observations = []
for await (const { name, facts, redact, value } of corpus()) {
  const logValue = (debug) => debug.value(value)
  const texts = {
    plain: show(logValue),
    redacted: show(logValue, { redact }),
    terminal: show(logValue, { format: 'pretty', terminal: true }),
  }
  const everyFormat = ['plain', 'pretty', 'ndjson'].map((format) => show(logInEveryWay(value), { format, redact }))
  await sleep(SETTLE_MS)
  const patterns = facts.map((fact) => (fact instanceof RegExp ? { source: fact.source, flags: fact.flags } : fact))
  observations.push({ name, facts: patterns, texts, everyFormat, inspected: inspect(value), rejections })
  rejections = []
}
writeFileSync(outputFile, JSON.stringify(observations))
