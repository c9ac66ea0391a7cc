import { sleepBeforeRetry } from '../../platform/descriptor.js'
import { clock } from '../clock.js'
import type { Place } from '../job.js'
import { Holder, openOutlet, pump } from '../pump.js'
import { type Ring, Slot, State } from '../ring.js'

/** Polling this often gathers lines into large writes, and spares the caller a wake-up call for each. */
const POLL_MS = 2
/** After this many polls of an empty ring, the thread sleeps until the caller wakes it. */
const IDLE_POLLS = 50
/** A hold that nobody has renewed for this long means that the main thread hangs. */
const STALE_HOLD_MS = 1000

/** Returns a function to call regularly, which ends a hold that has gone stale. */
function watchHold(ring: Ring): () => void {
  let hold = 0
  let since = 0
  return () => {
    if (ring.get(Slot.Hold) !== hold) since = clock()
    hold = ring.get(Slot.Hold)
    if (!hold || clock() - since <= STALE_HOLD_MS) return
    // The rest of the program's line is not coming, so we go on below it.
    if (ring.used > 0) ring.set(Slot.NeedsNewline, 1)
    ring.set(Slot.Hold, 0)
  }
}

/** Writes a ring to its descriptor or file until the sink closes. Throws if the file cannot be opened. */
export function drain(ring: Ring, name: string, place: Place): void {
  const outlet = openOutlet(place)
  const endStaleHold = watchHold(ring)
  const pause = (): void => ring.wait(Slot.Closing, 0, POLL_MS)
  let idlePolls = 0
  let retries = 0
  ring.swap(Slot.State, State.Starting, State.Running)
  while (!ring.get(Slot.Closing)) {
    endStaleHold()
    if (ring.used > 0) {
      idlePolls = 0
      if (!pump(ring, outlet, name, Holder.Thread)) sleepBeforeRetry(retries++)
      else {
        retries = 0
        if (ring.used < outlet.batch) pause()
      }
    } else if (idlePolls++ < IDLE_POLLS) pause()
    else {
      // The flag is set before the last look at the ring, so a line that comes in between finds it set.
      ring.set(Slot.Asleep, 1)
      if (ring.used === 0 && !ring.get(Slot.Closing)) ring.wait(Slot.Asleep, 1, Infinity)
    }
  }
  outlet.close?.()
}
