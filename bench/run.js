// npm run bench [-- section ... --rounds 5 --scale 1 --only <regexp of contenders> --rows <regexp, for work> --write]
import { readFileSync, writeFileSync } from 'node:fs'
import { availableParallelism, cpus, platform } from 'node:os'
import { chart } from './chart.js'
import { flags, wanted } from './measure.js'
import { latency, off, quiet, startup, text } from './sections/calls.js'
import command from './sections/command.js'
import { documents, memory, relays } from './sections/destinations.js'
import history from './sections/history.js'
import lengths from './sections/lengths.js'
import libraries from './sections/libraries.js'
import ndjson from './sections/ndjson.js'
import { kinds, work } from './sections/programs.js'
import service from './sections/service.js'
import watch from './sections/watch.js'

const SECTIONS = {
  kinds,
  work,
  service,
  lengths,
  ndjson,
  off,
  text,
  quiet,
  startup,
  latency,
  relays,
  memory,
  documents,
  libraries,
  history,
  watch,
  command,
}
const PAGE = new URL('../docs/performance.md', import.meta.url)
const major = process.versions.node.split('.')[0]
const machine = `Node ${process.versions.node}, ${availableParallelism()} cores of ${cpus()[0].model.trim()}, ${platform()}`

/** Replaces what stands between `<!-- name -->` and `<!-- end -->`. Tells whether the page has that place. */
function writeToPage(name, content) {
  const page = readFileSync(PAGE, 'utf8')
  const place = new RegExp(`(<!-- ${name} -->\n)[^]*?(<!-- end -->)`)
  writeFileSync(
    PAGE,
    page.replace(place, (_, start, end) => `${start}${content}\n${end}`),
  )
  return place.test(page)
}

const unknown = wanted.find((name) => !(name in SECTIONS))
if (unknown) throw new Error(`${unknown} is not a section: ${Object.keys(SECTIONS).join(', ')}`)

console.log(`${machine}; fastest of ${flags.rounds}`)
for (const name of wanted.length ? wanted : Object.keys(SECTIONS)) {
  const section = await SECTIONS[name]()
  console.log(`\n## ${name}\n\n${section.text}`)
  if (!flags.write) continue
  if (!writeToPage(`node ${major} ${name}`, section.text)) console.log('(docs/performance.md has no place for this)')
  writeToPage(`node ${major} machine`, `${machine}.`)
  if (name === 'lengths' && major === '20') {
    writeFileSync(
      new URL('performance.svg', PAGE),
      chart(section.results, `Time for each flat object, loading included, on Node ${major}; lower is better`),
    )
  }
}
