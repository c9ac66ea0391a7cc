import { type Place, sleepBeforeRetry } from '../../platform/descriptor.js'
import { openOutlet, pump } from '../pump.js'
import { type Ring, Slot, State } from '../ring.js'

/** Looking this often gathers lines into large writes, and spares the caller a wake-up call for each. */
const NAP_MS = 2
/** Empty looks before the thread sleeps until it is called. */
const NAPS = 50
/** A hold that nobody has renewed for this long means that the main thread hangs. */
const STALE_HOLD_MS = 1000

/** Writes a ring to its descriptor or file for as long as the process lives. */
export function drain(ring: Ring, name: string, place: Place): void {
  const outlet = openOutlet(place)
  let idle = 0
  let refused = 0
  let hold = 0
  let heldSince = 0
  ring.swap(Slot.State, State.Starting, State.Running)
  while (!ring.get(Slot.Closing)) {
    if (ring.get(Slot.Hold) !== hold) heldSince = Date.now()
    hold = ring.get(Slot.Hold)
    if (hold && Date.now() - heldSince > STALE_HOLD_MS) {
      // The rest of the program's line is not coming, so we go on below it.
      if (ring.used > 0) ring.set(Slot.Fresh, 1)
      ring.set(Slot.Hold, 0)
    }

    if (ring.used > 0) {
      idle = 0
      if (!pump(ring, outlet, name, 2)) sleepBeforeRetry(refused++)
      else {
        refused = 0
        if (ring.used < outlet.batch) ring.wait(Slot.Closing, 0, NAP_MS)
      }
    } else if (idle++ < NAPS) ring.wait(Slot.Closing, 0, NAP_MS)
    else {
      ring.set(Slot.Asleep, 1)
      if (ring.used === 0 && !ring.get(Slot.Closing)) ring.wait(Slot.Asleep, 1, Infinity)
    }
  }
  outlet.close?.()
}
