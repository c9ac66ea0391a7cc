// Small stand-ins for what surrounds a ring.
import { vi } from 'vitest'
import type { Outlet } from '../../../src/platform/descriptor.js'
import { files } from '../../../src/platform/files.js'
import { type Line, lineIn, lineOf } from '../../../src/platform/line.js'
import { Ring, ringMemory } from '../../../src/sink/ring.js'
import type { Policy } from '../../../src/sink/sink.js'

export const smallRing = (capacity = 64): Ring => new Ring(ringMemory(0, capacity))

/** `text` and a newline, in memory of its own. */
export const line = (text: string): Line => lineIn(Buffer.from(`${text}\n`))

export function policyWith(changes: Partial<Policy> = {}): Policy {
  const dropNotice = (count: number): Line => lineOf(`dropped ${count}`)
  return { sync: false, overflow: undefined, maxBytes: 4096, dropNotice, fallback() {}, ...changes }
}

/** Takes the oldest lines out of a ring: as many as fit in `limit` bytes. */
export function take(ring: Ring, limit: number): string {
  const chunk = ring.peek(limit)
  const text = chunk.toString()
  ring.release(chunk.length)
  return text
}

export function takeAll(ring: Ring): string {
  let text = ''
  while (ring.used > 0) text += take(ring, ring.capacity)
  return text
}

/** Collects what is written to stderr, until the mocks are restored. */
export function notices(): string[] {
  const texts: string[] = []
  vi.spyOn(files, 'writeSync').mockImplementation((_, bytes) => {
    texts.push(String(bytes))
    return Buffer.byteLength(bytes)
  })
  return texts
}

export const systemError = (code: string): Error => Object.assign(new Error(code), { code })

/** An outlet whose first writes follow `script`: take at most so many bytes, or throw. Later ones take all. */
export function scriptedOutlet(script: (number | Error)[] = [], batch = 1024): Outlet & { writes: string[] } {
  const writes: string[] = []
  return {
    batch,
    writes,
    write(bytes, length) {
      const step = script.shift() ?? length
      if (step instanceof Error) throw step
      const taken = Math.min(step, length)
      if (taken) writes.push(bytes.toString('utf8', 0, taken))
      return taken
    },
  }
}
