import { codeOf, descriptorOutlet, NEWLINE, type Outlet } from '../platform/descriptor.js'
import type { Place } from './job.js'
import { Device } from './outlets/device.js'
import { LogFile } from './outlets/file.js'
import { type Ring, Slot, State } from './ring.js'
import { causeOf, warn } from './warn.js'

/** The values of `Slot.Lock`. */
export const Holder = { Nobody: 0, Caller: 1, Thread: 2 } as const

/** The outlet of a thread. Throws if a file cannot be opened. */
export function openOutlet(place: Place): Outlet {
  if ('device' in place) return new Device(place.device, true)
  return 'fd' in place ? descriptorOutlet(place.fd, place.pipe) : new LogFile(place.path)
}

/** Whether a write failed because nobody reads any more, which is an ending and not a fault. */
export function readerHasGone(error: unknown): boolean {
  return ['EPIPE', 'ECONNRESET', 'ENOTCONN', 'EOF'].includes(codeOf(error) ?? '')
}

export function warnOfLoss(name: string, error: unknown): void {
  warn(`cannot write to ${name}, so records are being lost: ${causeOf(error)}`)
}

/** Writes as much of `chunk`, the oldest bytes of the ring, as may go now. Returns how many bytes that were. */
function writeChunk(ring: Ring, outlet: Outlet, chunk: Buffer): number {
  // A line that is partly written is finished before anything else.
  if (!ring.get(Slot.Midline)) {
    if (ring.get(Slot.Hold)) return 0
    if (ring.get(Slot.NeedsNewline)) {
      if (!outlet.write(Buffer.of(NEWLINE), 1)) return 0
      ring.set(Slot.NeedsNewline, 0)
    }
  }
  const taken = outlet.write(chunk, chunk.length)
  if (taken) ring.set(Slot.Midline, chunk[taken - 1] === NEWLINE ? 0 : 1)
  return taken
}

/** Deals with a failed write of `chunk`. Returns how many bytes to discard. */
function handleFailure(ring: Ring, name: string, chunk: Buffer, error: unknown): number {
  // An error without a code is not the destination's. It is a full stack, and the lines can wait.
  if (!codeOf(error)) throw error
  if (ring.swap(Slot.Midline, 1, 0)) ring.set(Slot.NeedsNewline, 1)
  if (readerHasGone(error)) {
    ring.set(Slot.State, State.Ended)
    return ring.used
  }
  if (ring.swap(Slot.Reported, 0, 1)) warnOfLoss(name, error)
  return chunk.length
}

/**
 * Moves lines from the ring to the outlet until the ring is empty, the outlet is full, or a hold begins. It does
 * nothing while the other thread pumps. Returns whether any bytes left the ring. Those whose write fails are discarded.
 */
export function pump(ring: Ring, outlet: Outlet, name: string, holder: number = Holder.Caller): boolean {
  // A lock that is ours already was left behind by a stack overflow.
  if (!ring.swap(Slot.Lock, Holder.Nobody, holder) && ring.get(Slot.Lock) !== holder) return false
  try {
    // Lines that arrive meanwhile wait for the next call, or a fast producer would get a system call for every few.
    const goal = ring.used
    let moved = 0
    while (moved < goal) {
      const chunk = ring.peek(outlet.batch)
      let length: number
      try {
        length = writeChunk(ring, outlet, chunk)
      } catch (error) {
        length = handleFailure(ring, name, chunk, error)
      }
      if (!length) break
      ring.release(length)
      moved += length
    }
    return moved > 0
  } finally {
    ring.set(Slot.Lock, Holder.Nobody)
  }
}
