// npm run bench:quick: shows in under two minutes whether a change has cost speed or memory.
import { number, times } from './format.js'
import { kindsTable } from './sections/programs.js'

const RECORDS = 40_000
const ROUNDS = 3

const cell = ({ debugprint, release }) =>
  `${times(release.wall / debugprint.wall)} / ${number(debugprint.memory - release.memory)}`

console.log(
  `Whole programs of ${number(RECORDS)} records, fastest of ${ROUNDS}. Above 1×, this tree is the faster one.\n`,
)
console.log(await kindsTable('against the last release / MB more', ['debugprint', 'release'], RECORDS, cell, ROUNDS))
