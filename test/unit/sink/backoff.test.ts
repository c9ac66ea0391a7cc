import { expect, test } from 'vitest'
import { Backoff } from '../../../src/sink/backoff.js'

test('retries come at once at first, then ever less often, and at least each second', () => {
  const backoff = new Backoff()
  const delays: number[] = []
  for (let now = 0; delays.length < 20; ) {
    const failedAt = now
    backoff.failed(now)
    while (!backoff.isDue(now)) now++
    delays.push(now - failedAt)
  }
  expect(delays).toEqual([0, 0, 0, 0, 0, 0, 0, 0, 2, 4, 8, 16, 32, 64, 128, 256, 512, 1000, 1000, 1000])
  backoff.succeeded()
  backoff.failed(1e6)
  expect(backoff.isDue(1e6)).toBe(true)
})
