import type { Engine, Output } from '../core/engine.js'
import { transportsOutput } from '../core/output.js'
import { currentSettings } from '../core/settings.js'
import { shared } from '../core/shared.js'
import { startRecord } from '../encode/record-start.js'
import type { Accounts } from './accounts.js'
import { type History, UNSENT } from './history.js'
import { emptyCall, hasFields, OWN_NAMESPACE, recordAt, wantedBy } from './select.js'

const MOST_OUTPUTS = 100

/** Says how many records were overwritten, and whose they were. Each loss is only told once. */
function takeLosses(accounts: Accounts): string {
  const { lost, byId } = accounts
  const parts: string[] = []
  for (const account of [...byId.values()].sort((a, b) => b.lost - a.lost)) {
    if (account.lost > 0) parts.push(`${account.lost} of ${account.namespace}`)
    accounts.lost -= account.lost
    account.lost = 0
  }
  if (accounts.lost > 0) parts.push(`${accounts.lost} of other namespaces`)
  accounts.lost = 0
  return `${lost} ${lost === 1 ? 'was' : 'were'} overwritten${lost > 0 && byId.size > 1 ? `: ${parts.join(', ')}` : ''}`
}

/** The loggers may be gone, so the global options apply. A `log` hook can still read the namespace from `this`. */
function outputsByNamespace(engine: Engine): (namespace: string) => Output {
  const settings = currentSettings(engine)
  const outputs = new Map<string, Output>()
  return (namespace) => {
    // Some programs make a namespace for each request.
    if (outputs.size > MOST_OUTPUTS) outputs.clear()
    const channel = { namespace, own: {}, log: undefined, logger: { namespace } }
    const output = outputs.get(namespace) ?? transportsOutput(engine, channel, settings)
    outputs.set(namespace, output)
    return output
  }
}

/** A function transport that dumps for each record would otherwise never stop. */
let isDumping = false

/** Sends the unsent records that have `fields` to the transports, and returns how many those were. */
export function dumpHistory<Place>(engine: Engine, history: History<Place>, fields: object): number {
  const wanted = !isDumping && wantedBy(engine, fields)
  if (wanted === false) return 0
  // Only places are gathered, and records are parsed one at a time: all of them might not fit in the heap.
  const places = history
    .find(wanted)
    .filter((place) => history.stateOf(place) === UNSENT && (!wanted || hasFields(recordAt(history, place), wanted)))
  const count = places.length
  const hasLosses = wanted ? history.mayHaveLost(wanted) : history.accounts.lost > 0
  if (count === 0 && !hasLosses) return 0

  let losses = '0 were overwritten'
  if (!wanted) losses = takeLosses(history.accounts)
  else if (hasLosses) {
    const since = history.completeSince?.()
    losses = `and records with ${JSON.stringify(wanted)} may have been overwritten${since ? `, but none after ${since}` : ''}`
  }
  const msg = `history: ${count} ${count === 1 ? 'record follows' : 'records follow'}, ${losses}`

  const outputOf = outputsByNamespace(engine)
  const call = emptyCall(engine)
  const sendAll = (): void => {
    outputOf(OWN_NAMESPACE)(call, { ...startRecord(engine.source(), OWN_NAMESPACE, call.time, 0), msg })
    for (const place of places) {
      history.markDumped(place)
      const record = recordAt(history, place)
      outputOf(record.namespace)(call, record)
    }
  }
  isDumping = true
  try {
    // What a function transport logs is kept from the functions, but a dump that it asks for is meant for them too.
    if (shared.handling?.getStore()) shared.handling.run(false, sendAll)
    else sendAll()
  } finally {
    isDumping = false
  }
  return count
}
