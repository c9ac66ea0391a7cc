// The option `rate`: each namespace sends at most so many records a second, and one more that counts the others.
import type { Engine } from './engine.js'

/** Tells the transports how many records were left out. */
export type Report = (dropped: number) => void

/** One second of a namespace, from its first record on. */
interface Second {
  start: number
  sent: number
  dropped: number
  report?: Report
}

const SECOND_MS = 1000
// Some programs make a namespace for each request.
const MAX_NAMESPACES = 2000

const seconds = new Map<string, Second>()
let isWaiting = false

function settle(second: Second): void {
  const { dropped, report } = second
  second.dropped = 0
  second.report = undefined
  try {
    report?.(dropped)
  } catch {
    // This runs in a timer and at the program's end, where nothing may be thrown.
  }
}

/** Reports the records that were left out so far. */
export function reportDropped(): void {
  seconds.forEach(settle)
}

/** Whether the transports get this record. If not, `report` is told within a second, or when the program ends. */
export function admits(engine: Engine, namespace: string, time: number, rate: number, report: Report): boolean {
  let second = seconds.get(namespace)
  // The clock may also have been set back.
  if (!second || Math.abs(time - second.start) >= SECOND_MS) {
    // The map is in the order of the starts, so its first namespace is the one that has been quiet for longest.
    const stale = second || seconds.size < MAX_NAMESPACES ? namespace : (seconds.keys().next().value as string)
    const over = seconds.get(stale)
    seconds.delete(stale)
    second = { start: time, sent: 0, dropped: 0 }
    seconds.set(namespace, second)
    if (over) settle(over)
  }
  if (second.sent++ < rate) return true
  second.dropped++
  second.report = report
  if (!isWaiting) {
    isWaiting = true
    const action = (): void => {
      isWaiting = false
      reportDropped()
    }
    if (engine.later) engine.later(action, SECOND_MS)
    else globalThis.setTimeout?.(action, SECOND_MS).unref?.()
  }
  return false
}
