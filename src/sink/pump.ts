import { codeOf, descriptorOutlet, FILE_BATCH, type Outlet, type Place } from '../platform/descriptor.js'
import { LogFile } from './outlets/file.js'
import { type Ring, Slot, State } from './ring.js'
import { causeOf, warn } from './warn.js'

const NEWLINE = Buffer.from('\n')

/** Throws if a file cannot be opened. */
export function openOutlet(place: Place): Outlet {
  if ('fd' in place) return descriptorOutlet(place.fd, place.pipe)
  const file = new LogFile(place.path, place.loadFrom)
  return {
    batch: FILE_BATCH,
    close: () => file.close(),
    write(bytes, length) {
      file.append(bytes.subarray(0, length))
      return length
    },
  }
}

/** Whether a write failed because nobody reads any more, which is an ending and not a fault. */
export function readerHasGone(error: unknown): boolean {
  return ['EPIPE', 'ECONNRESET', 'ENOTCONN', 'EOF'].includes(codeOf(error) ?? '')
}

export function warnOfWrite(name: string, error: unknown): void {
  warn(`cannot write to ${name}, so records are being lost: ${causeOf(error)}`)
}

/**
 * Moves lines from the ring to the outlet until the ring is empty, the outlet is full, a hold begins, or another thread
 * turns out to be doing the same. Returns whether any bytes moved. What cannot be written is discarded.
 */
export function pump(ring: Ring, outlet: Outlet, name: string, owner = 1): boolean {
  // A lock that is ours already was left behind by a stack overflow.
  if (!ring.swap(Slot.Lock, 0, owner) && ring.get(Slot.Lock) !== owner) return false
  let moved = false
  try {
    // Lines that arrive meanwhile wait for the next call, or a fast producer would get a system call for every few.
    for (let left = ring.used; left > 0; ) {
      const chunk = ring.peek(outlet.batch)
      const midline = ring.get(Slot.Midline)
      if (!midline && ring.get(Slot.Hold)) break
      if (!midline && ring.get(Slot.Fresh)) {
        if (!outlet.write(NEWLINE, 1)) break
        ring.set(Slot.Fresh, 0)
      }
      const taken = outlet.write(chunk, chunk.length)
      if (!taken) break
      ring.set(Slot.Midline, chunk[taken - 1] === 10 ? 0 : 1)
      ring.release(taken)
      left -= taken
      moved = true
    }
  } catch (error) {
    if (!codeOf(error)) throw error
    if (readerHasGone(error)) ring.set(Slot.State, State.Ended)
    else if (ring.swap(Slot.Reported, 0, 1)) warnOfWrite(name, error)
    if (ring.swap(Slot.Midline, 1, 0)) ring.set(Slot.Fresh, 1)
    ring.release(ring.used)
    moved = true
  } finally {
    ring.set(Slot.Lock, 0)
  }
  return moved
}
