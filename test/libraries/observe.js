// node observe.js <the package's folder> <the last release's folder> <output file>
// Logs each value of the corpus in every way, and saves the texts for libraries.test.js.
import { writeFileSync } from 'node:fs'
import { setTimeout as sleep } from 'node:timers/promises'
import { inspect } from 'node:util'
import { corpus } from './corpus/index.js'
import { loadShow } from './show.js'
import { runsDuring } from './spies.js'

// Long enough for a call that logging made by mistake to cross a message port and be refused.
const SETTLE_MS = 10

const [folder, releaseFolder, outputFile] = process.argv.slice(2)
const show = loadShow(folder)
const showReleased = loadShow(releaseFolder, true)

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

function runsOf(value, options) {
  let runs
  show((debug) => {
    // The first record opens the output, which reads getters of `process`.
    debug('first')
    runs = runsDuring(() => debug.value(value), value)
  }, options)
  return runs
}

const observations = []
for await (const { name, facts, ownFacts, redact, value } of corpus()) {
  const logValue = (debug) => debug.value(value)
  // This comes first, since a getter may replace itself with its result.
  const runs = runsOf(value, { getters: 'none', useToJSON: false })
  const usualRuns = runsOf(value)
  const texts = {
    plain: show(logValue),
    redacted: show(logValue, { redact }),
    terminal: show(logValue, { format: 'pretty', terminal: true }),
  }
  const everyFormat = ['plain', 'pretty', 'ndjson'].map((format) => show(logInEveryWay(value), { format, redact }))
  const ownText = show(logValue, { useToJSON: false })
  const [json, releasedJson] = [show, showReleased].map((one) => JSON.parse(one(logValue, { format: 'ndjson' })).value)
  await sleep(SETTLE_MS)
  const patterns = facts.map((fact) => (fact instanceof RegExp ? { source: fact.source, flags: fact.flags } : fact))
  const seen = { texts, ownText, everyFormat, json, releasedJson, runs, usualRuns, rejections }
  observations.push({ name, facts: patterns, ownFacts, inspected: inspect(value), ...seen })
  rejections = []
}
writeFileSync(outputFile, JSON.stringify(observations))
