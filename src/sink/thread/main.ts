// The entry point of the thread that writes a flood to a stream or a file. The build turns it into a string.
import { builtin } from '../../platform/builtin.js'
import type { DrainJob } from '../job.js'
import { Ring, Slot, State } from '../ring.js'
import { drain } from './drain.js'

const { memory, name, place } = builtin('worker_threads').workerData as DrainJob
const ring = new Ring(memory)

try {
  drain(ring, name, place)
} finally {
  // The 'error' event says the same, but it only reaches a caller that returns to its event loop.
  ring.swap(Slot.State, State.Starting, State.Refused)
}
