import { findModule } from '../node/transport-spec.js'
import type { DebugRecord } from '../record/record.js'
import { startTransport, streamConsumer, THREW } from '../sink/outlets/stream-consumer.js'
import { importTransport } from '../sink/thread/import.js'
import { causeOf } from '../sink/warn.js'
import { sampleRecord, sampleRecords } from './samples.js'

const FLOOD = 5000
const FLOOD_BATCH = 100
/** How long the end of a process waits for a module that makes no progress. */
const STALL_MS = 2000

/**
 * Runs a transport module against the contract, in this thread: it starts, takes every kind of record and a flood
 * without failing or stalling for 2 seconds, and closes. `transport` is the module's default export, or its path.
 *
 * Resolves with the records that were sent, to compare with what came out. Rejects with an error that names the step.
 */
export async function checkTransport(transport: unknown, options: object = {}): Promise<DebugRecord[]> {
  const sent: DebugRecord[] = []
  let delivered = 0
  let failure: { cause: unknown } | undefined
  const fail = (cause: unknown): void => {
    failure ??= { cause }
  }

  async function step<Result>(name: string, work: () => Promise<Result>): Promise<Result> {
    let done: { result: Result } | undefined
    work().then((result) => {
      done = { result }
    }, fail)
    for (let seen = delivered, since = Date.now(); !failure; ) {
      await new Promise((resolve) => setTimeout(resolve, 1))
      if (done && delivered >= sent.length && !failure) return done.result
      if (delivered !== seen) [seen, since] = [delivered, Date.now()]
      else if (Date.now() - since > STALL_MS) fail('no progress for 2 s')
    }
    throw new Error(`debugprint: the transport failed at ${name}: ${causeOf(failure.cause)}`, failure)
  }

  const address = typeof transport === 'string' && findModule(transport, options)
  const exported = address ? await importTransport(address) : transport
  const stream = await step('its start', () => startTransport(exported, address ? address.options : options))
  const count = (more: number): void => {
    delivered += more
  }
  const consumer = streamConsumer(stream.on(THREW, fail), count, fail)
  const send = (records: DebugRecord[]): Promise<void> => {
    sent.push(...records)
    return consumer.send(Buffer.from(records.map((record) => `${JSON.stringify(record)}\n`).join('')))
  }

  for (const [name, record] of sampleRecords()) await step(name, () => send([record]))
  await step('a flood', async () => {
    for (let first = 0; first < FLOOD; first += FLOOD_BATCH) {
      await send(Array.from({ length: FLOOD_BATCH }, (_, at) => sampleRecord({ msg: `flood ${first + at}` })))
    }
  })
  await step('closing', () => consumer.close())
  return sent
}
