import type { MessagePort } from 'node:worker_threads'
import { builtin } from '../../platform/builtin.js'
import type { Consumer, Delivered } from '../outlets/consumer.js'
import { type Ring, Slot, State } from '../ring.js'
import { causeAndPlaceOf, warn } from '../warn.js'

type Open = (delivered: Delivered, fail: (error: unknown) => void) => Consumer | Promise<Consumer>

/** After the ring has run empty, more lines are likely: waiting for them spares the caller a wake-up message. */
const LINGER_MS = 1
/** After a consumer has closed, what it still has under way gets this long. */
const GRACE_MS = 1000

function hasFileWork(): boolean {
  return process.getActiveResourcesInfo?.().some((kind) => kind.startsWith('FSReq')) ?? false
}

/** Feeds a ring to a socket or a module until the ring is closed or the consumer fails. */
export async function relay(ring: Ring, name: string, open: Open): Promise<void> {
  const port = builtin('worker_threads').parentPort as MessagePort
  let wake = (): void => {}
  const sleep = (ms?: number): Promise<void> =>
    new Promise((resolve) => {
      const timer = ms === undefined ? undefined : setTimeout(resolve, ms)
      wake = () => {
        clearTimeout(timer)
        resolve()
      }
    })

  const fail = (error: unknown): void => {
    if (ring.isOver) return
    const state = ring.get(Slot.State)
    const result =
      state === State.Starting ? 'cannot start, so its records go to stderr' : 'failed, and gets no more records'
    warn(`${name} ${result}: ${causeAndPlaceOf(error)}`)
    ring.set(Slot.State, state === State.Starting ? State.Refused : State.Ended)
    process.exit()
  }
  const delivered: Delivered = (count) => {
    ring.set(Slot.Delivered, (ring.get(Slot.Delivered) + count) | 0)
    wake()
  }
  let closed = false
  port.on('message', () => wake())
  process.on('uncaughtException', fail)
  process.on('unhandledRejection', fail)
  process.on('exit', () => (closed ? ring.set(Slot.State, State.Ended) : fail('it ended its thread')))

  try {
    const consumer = await open(delivered, fail)
    ring.set(Slot.State, State.Running)
    let crowded = false
    // The flag is read first: no line follows it, so a ring that is empty after that stays empty.
    while (!ring.get(Slot.Closing) || ring.used > 0) {
      if (ring.used > 0) {
        crowded ||= ring.isCrowded
        const lines = ring.peek(consumer.batch)
        await consumer.send(lines)
        ring.release(lines.length)
        continue
      }
      // The caller may have dropped records, and can now say how many.
      if (crowded) port.postMessage(0)
      crowded = false
      ring.set(Slot.Emptied, 1)
      await sleep(LINGER_MS)
      if (ring.used > 0 || hasFileWork()) continue
      ring.set(Slot.Settled, ring.get(Slot.Delivered))
      ring.set(Slot.Asleep, 1)
      if (ring.used === 0 && !ring.get(Slot.Closing)) await sleep()
    }
    await consumer.close()
    closed = true
    port.unref()
    setTimeout(() => process.exit(), GRACE_MS).unref()
  } catch (error) {
    fail(error)
  }
}
