// Time and timers that a test's fake ones do not affect.
import { builtin } from '../platform/builtin.js'
import { isSandboxed } from '../platform/runtime.js'

// Taken before a test can put a fake in its place. In a sandbox such as Jest's, the global one may be fake already.
const { setTimeout: realTimeout } = isSandboxed() ? builtin('timers') : globalThis

/** Milliseconds with fractions, from the one clock that fake timers leave alone. */
export function clock(): number {
  return process.uptime() * 1000
}

/** Runs `action` after `ms`, if the process is still alive for another reason. */
export function later(action: () => void, ms: number): void {
  realTimeout(action, ms).unref?.()
}

/** Resolves once `isDone` says so. The timer keeps the process alive meanwhile, as an awaited `flush` must. */
export function waitUntil(isDone: () => boolean): Promise<void> {
  return new Promise((resolve) => {
    const check = (): unknown => (isDone() ? resolve() : realTimeout(check, 1))
    check()
  })
}
